import { throwIfAborted, toError } from '../../dataframe/errors.js'
import type { FileInput } from '../bytes/fileInput.js'
import type { OpenFile } from '../openFile.js'
import { Channel } from './channel.js'
import { onDemandScripts } from './onDemandScripts.js'
import type { PageMethods, PostedInput, WorkerMethods } from './protocol.js'

export class WorkerStartError extends Error {}

let inlineUrl: string | undefined

/** A worker made from text needs no file of its own, so no bundler has to know about it. */
export async function inlineWorker(): Promise<Worker> {
  const { default: script } = await import('./inlineEntry.ts?script')
  inlineUrl ??= URL.createObjectURL(new Blob([script], { type: 'text/javascript' }))
  try {
    return new Worker(inlineUrl, { name: 'hightable' })
  } catch (cause) {
    throw new WorkerStartError(`The worker did not start: ${toError(cause).message}`, { cause })
  }
}

/** The page's side: opens a file in `worker`, which it then owns. */
export async function openInWorker(worker: Worker, input: FileInput, maxCacheBytes: number, signal: AbortSignal | undefined): Promise<OpenFile> {
  const channel = new Channel<PageMethods, WorkerMethods>(worker, {
    async bytes({ start, end }, signal) {
      if (input.kind !== 'bytes') throw new Error('The page does not hold this file.')
      // A copy, since the bytes may be a view of the user's own buffer.
      const value = (await input.bytes.read(start, end, signal)).slice()
      return { value, transfer: [value.buffer] }
    },
    script: async name => ({ value: (await onDemandScripts[name]()).default }),
  })
  let started = false
  let cacheStats = { bytes: 0, hits: 0, misses: 0, evictions: 0 }

  function stop(reason: Error): void {
    channel.fail(reason)
    worker.terminate()
    cacheStats = { ...cacheStats, bytes: 0 }
  }

  for (const type of ['error', 'messageerror']) {
    worker.addEventListener(type, (event: Partial<ErrorEvent>) => {
      const detail = event.message ? `: ${event.message}` : '.'
      stop(started ? new Error(`The worker that reads the file stopped${detail}`) : new WorkerStartError(`The worker did not start${detail}`))
    })
  }

  try {
    await channel.call('ping', undefined, signal)
    started = true
    const posted: PostedInput = input.kind === 'bytes' ? { kind: 'page', byteLength: input.bytes.byteLength } : input
    const schema = await channel.call('open', { input: posted, maxCacheBytes }, signal)
    throwIfAborted(signal)
    return {
      schema,
      async read(range, signal) {
        const answer = await channel.call('read', range, signal)
        cacheStats = answer.cacheStats
        return answer.batches
      },
      cacheStats: () => cacheStats,
      invalidate() {
        cacheStats = { ...cacheStats, bytes: 0 }
        // A worker that is gone has no cache, and the next read reports that it is gone.
        channel.call('invalidate', undefined).catch(() => undefined)
      },
      close: () => { stop(new Error('This frame is closed.')) },
    }
  } catch (error) {
    stop(toError(error))
    throw error
  }
}
