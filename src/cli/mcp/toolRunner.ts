import { once } from 'node:events'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { Worker } from 'node:worker_threads'
import { abortable } from '../../async/abort.js'
import { toError } from '../../async/errors.js'
import { hidePassword } from '../tables/hidePassword.js'
import type { Restrictions } from './restrictedAccess.js'
import type { ToolCall } from './toolSchemas.js'

export interface Job { call: ToolCall, restrictions: Restrictions, databaseUrl: string | undefined }
export type Outcome = { text: string } | { error: string }

/** The build puts it beside this code. */
const WORKER = join(dirname(fileURLToPath(import.meta.url)), 'mcpWorker.js')
/** Each may keep half a gigabyte. */
const MAX_RUNNING = 4
/** For a call that is stopped to cancel its statement, which PostgreSQL would go on with if the connection just closed. */
const GRACE_MILLIS = 1000

/** Runs each call on a thread of its own. Nothing less can be ended in the middle of a regular expression, or keeps the server answering. */
export class ToolRunner {
  /** For each call that has a thread, when that has ended. */
  private readonly running = new Set<Promise<unknown>>()
  private readonly closing = new AbortController()

  constructor(private readonly settings: Omit<Job, 'call'>, private readonly limitSeconds: number) {}

  /** The time limit includes any wait for a turn. Errors show no password. */
  async run(call: ToolCall, cancelled: AbortSignal): Promise<string> {
    const limit = new AbortController()
    const timer = setTimeout(() => { limit.abort() }, 1000 * this.limitSeconds)
    const signal = AbortSignal.any([cancelled, limit.signal, this.closing.signal])
    try {
      while (this.running.size >= MAX_RUNNING) await abortable(Promise.race(this.running), signal)
      return await this.onThread(call, signal)
    } catch (error) {
      if (!limit.signal.aborted) throw hidePassword(toError(error), this.settings.databaseUrl)
      throw new Error(`Stopped at the time limit of ${this.limitSeconds} s. Ask for less, or start the server with a longer --timeout.`, { cause: error })
    } finally {
      clearTimeout(timer)
    }
  }

  /** Stops every call, and resolves once their threads have ended. */
  async close(): Promise<void> {
    this.closing.abort()
    await Promise.all(this.running)
  }

  private async onThread(call: ToolCall, signal: AbortSignal): Promise<string> {
    signal.throwIfAborted()
    const worker = new Worker(WORKER, { workerData: { ...this.settings, call } satisfies Job, stdout: true })
    // Over stdio, the process's own stdout is the protocol's.
    worker.stdout.on('data', (bytes: Buffer) => process.stderr.write(bytes))
    const exited: Promise<unknown> = new Promise(resolve => worker.once('exit', resolve)).then(() => this.running.delete(exited))
    this.running.add(exited)
    const end = (): void => void worker.terminate()
    // The first rejects if the thread fails, as when it runs out of memory.
    const answered = Promise.race([once(worker, 'message'), exited.then(() => [{ error: 'The call ended with no answer.' }])]).finally(end)
    worker.on('error', end)
    try {
      const [outcome] = await abortable(answered, signal) as [Outcome]
      if ('error' in outcome) throw new Error(outcome.error)
      return outcome.text
    } finally {
      if (signal.aborted) {
        worker.postMessage('stop')
        setTimeout(end, GRACE_MILLIS).unref()
      }
    }
  }
}
