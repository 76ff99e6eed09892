import { isAbortError } from '../async/errors.js'

const MAX_REMEMBERED = 1000
/** Milliseconds after a report within which a new frame is taken to be its consequence. */
const ECHO_DELAY = 250

/** Holds errors until they can be reported, which is never during a render. Each message is reported once. */
export class ErrorLog {
  readonly #seen: Set<string>
  readonly #unreported: Error[] = []
  #reportedAt: number

  /** A parent that makes its frame while rendering makes a new one on each report. That must not be reported again. */
  constructor(previous?: ErrorLog) {
    this.#reportedAt = previous ? previous.#reportedAt : -Infinity
    this.#seen = new Set(previous && Date.now() - this.#reportedAt < ECHO_DELAY ? previous.#seen : [])
  }

  add(error: Error): void {
    if (isAbortError(error) || this.#seen.has(error.message)) return
    if (this.#seen.size === MAX_REMEMBERED) this.forget()
    this.#seen.add(error.message)
    this.#unreported.push(error)
  }

  takeNew(): Error[] {
    if (this.#unreported.length > 0) this.#reportedAt = Date.now()
    return this.#unreported.splice(0)
  }

  forget(): void {
    this.#seen.clear()
  }
}
