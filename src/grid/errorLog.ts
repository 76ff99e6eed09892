import { isAbortError } from '../dataframe/errors.js'

const MAX_REMEMBERED = 1000

/** Holds errors until they can be reported, which is never during a render. Each message is reported once. */
export class ErrorLog {
  private readonly seen = new Set<string>()
  private readonly unreported: Error[] = []

  add(error: Error): void {
    if (isAbortError(error) || this.seen.has(error.message)) return
    if (this.seen.size === MAX_REMEMBERED) this.forget()
    this.seen.add(error.message)
    this.unreported.push(error)
  }

  takeNew(): Error[] {
    return this.unreported.splice(0)
  }

  forget(): void {
    this.seen.clear()
  }
}
