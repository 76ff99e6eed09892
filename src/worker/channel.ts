import { abortable, throwIfAborted } from '../async/abort.js'
import { toError } from '../async/errors.js'

/** A Worker, or a worker's own global scope. */
export interface Port {
  postMessage(message: unknown, transfer: Transferable[]): void
  addEventListener(type: 'message', listener: (event: MessageEvent) => void): void
}

/** By method: what it takes and what it gives. */
type Methods<M> = { [Name in keyof M]: { takes: unknown, gives: unknown } }

export interface Answer<T> { value: T, transfer?: Transferable[] }
export type Handlers<M extends Methods<M>> = {
  [Name in keyof M]: (argument: M[Name]['takes'], signal: AbortSignal) => Answer<M[Name]['gives']> | Promise<Answer<M[Name]['gives']>>
}

type Message =
  | { kind: 'call', id: number, method: PropertyKey, argument: unknown }
  | { kind: 'abort', id: number }
  | { kind: 'value', id: number, value: unknown }
  | { kind: 'error', id: number, name: string, message: string }

interface Pending { resolve(value: unknown): void, reject(error: Error): void }

/** Calls between two threads, in both directions, with aborts. This end serves `Own` and calls `Other`. */
export class Channel<Own extends Methods<Own>, Other extends Methods<Other>> {
  private readonly pending = new Map<number, Pending>()
  private readonly serving = new Map<number, AbortController>()
  private outbox: Message[] = []
  private transfer: Transferable[] = []
  private nextId = 0
  private failure: Error | undefined

  constructor(private readonly port: Port, private readonly handlers: Handlers<Own>) {
    port.addEventListener('message', ({ data }) => {
      for (const message of (data as { hightable?: Message[] } | null)?.hightable ?? []) this.receive(message)
    })
  }

  async call<Name extends keyof Other>(method: Name, argument: Other[Name]['takes'], signal?: AbortSignal): Promise<Other[Name]['gives']> {
    if (this.failure) throw this.failure
    throwIfAborted(signal)
    const id = this.nextId++
    this.send({ kind: 'call', id, method, argument })
    try {
      return await abortable(new Promise((resolve, reject) => this.pending.set(id, { resolve, reject })), signal)
    } finally {
      this.pending.delete(id)
      if (signal?.aborted) this.send({ kind: 'abort', id })
    }
  }

  /** Rejects every call, now and later, and aborts what this end is serving. */
  fail(error: Error): void {
    this.failure ??= error
    for (const pending of this.pending.values()) pending.reject(this.failure)
    for (const controller of this.serving.values()) controller.abort()
  }

  /** What is sent together arrives in one task, which lets the other end merge its reads. */
  private send(message: Message, transfer: Transferable[] = []): void {
    this.transfer.push(...transfer)
    if (this.outbox.push(message) > 1) return
    queueMicrotask(() => {
      const { outbox, transfer } = this
      this.outbox = []
      this.transfer = []
      try {
        if (!this.failure) this.port.postMessage({ hightable: outbox }, transfer)
      } catch (error) {
        // Something could not be cloned. Nobody may be left waiting for it.
        for (const { kind, id } of outbox) {
          if (kind === 'call') this.pending.get(id)?.reject(toError(error))
          else if (kind === 'value') this.sendError(id, error)
        }
      }
    })
  }

  private sendError(id: number, error: unknown): void {
    const { name, message } = toError(error)
    this.send({ kind: 'error', id, name, message })
  }

  private receive(message: Message): void {
    const { id } = message
    if (message.kind === 'call') void this.serve(id, message.method as keyof Own, message.argument)
    else if (message.kind === 'abort') this.serving.get(id)?.abort()
    else if (message.kind === 'value') this.pending.get(id)?.resolve(message.value)
    else this.pending.get(id)?.reject(Object.assign(new Error(message.message), { name: message.name }))
  }

  private async serve(id: number, method: keyof Own, argument: unknown): Promise<void> {
    const controller = new AbortController()
    this.serving.set(id, controller)
    try {
      const { value, transfer } = await this.handlers[method](argument, controller.signal)
      if (!controller.signal.aborted) this.send({ kind: 'value', id, value }, transfer)
    } catch (error) {
      if (!controller.signal.aborted) this.sendError(id, error)
    } finally {
      this.serving.delete(id)
    }
  }
}
