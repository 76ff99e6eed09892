import type { ReadableFrame } from './contract.js'
import { closedError, throwIfAborted } from './errors.js'

/** A source that changes more often than its view can be made would otherwise be read for ever. */
const MAX_RESTARTS = 8

/** Follows the events of a view's source, and keeps work on the view from outliving what it was begun on. */
export class SourceWatch {
  /** With each, whether a change of the source restarts it. */
  private readonly running = new Map<AbortController, boolean>()
  private readonly listeners: [string, (event: Event) => void][]
  closed = false

  /** The view's own `eventTarget` gets the source's `resolve` and `progress` events. */
  constructor(private readonly source: ReadableFrame, eventTarget: EventTarget, on: Record<'update' | 'numrowschange', () => void>) {
    this.listeners = [
      ...Object.entries(on),
      ['resolve', () => eventTarget.dispatchEvent(new Event('resolve'))],
      ['progress', event => eventTarget.dispatchEvent(new CustomEvent('progress', { detail: (event as CustomEvent<unknown>).detail }))],
    ]
    for (const [type, listener] of this.listeners) source.eventTarget?.addEventListener(type, listener)
  }

  /** Runs work that only `close` ends early. It has to heed its signal. */
  passOn<Result>(signal: AbortSignal | undefined, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    return this.attempt(new AbortController(), false, signal, work)
  }

  /** The same, but the work begins again whenever `restart` is called before it has settled. */
  async run<Result>(signal: AbortSignal | undefined, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    for (let restarts = 0; restarts <= MAX_RESTARTS; restarts++) {
      const controller = new AbortController()
      try {
        return await this.attempt(controller, true, signal, work)
      } catch (error) {
        if (!controller.signal.aborted || signal?.aborted || this.closed) throw error
      }
    }
    throw new Error(`The frame changed ${MAX_RESTARTS + 1} times in a row before it could be read through. Send "update" only when loaded values change.`)
  }

  restart(): void {
    for (const [controller, restarts] of this.running) if (restarts) controller.abort()
  }

  close(): void {
    this.closed = true
    for (const controller of this.running.keys()) controller.abort()
    for (const [type, listener] of this.listeners) this.source.eventTarget?.removeEventListener(type, listener)
  }

  private async attempt<Result>(
    controller: AbortController,
    restarts: boolean,
    signal: AbortSignal | undefined,
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    if (this.closed) throw closedError()
    throwIfAborted(signal)
    const abort = (): void => { controller.abort() }
    signal?.addEventListener('abort', abort)
    this.running.set(controller, restarts)
    try {
      return await work(controller.signal).finally(() => { throwIfAborted(controller.signal) })
    } finally {
      this.running.delete(controller)
      signal?.removeEventListener('abort', abort)
    }
  }
}
