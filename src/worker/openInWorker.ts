import { closedError, throwIfAborted } from '../async/abort.js'
import { toError } from '../async/errors.js'
import type { SourceSchema } from '../columns/columnSource.js'
import type { OpenFile, OpenSettings } from '../formats/openFile.js'
import type { FileInput } from '../io/fileInput.js'
import type { OpenWatch } from '../io/readTally.js'
import { Channel } from './channel.js'
import { watchLife } from './lifeSigns.js'
import { onDemandScripts } from './onDemandScripts.js'
import { postJobs, trimmed, type PostedJobs } from './postJobs.js'
import { SCRIPT_REFUSED, type PageMethods, type PostedInput, type WorkerMethods } from './protocol.js'

export class WorkerStartError extends Error {}

const inlineUrls = new Map<string, string>()

/** A worker made from text needs no file of its own, so no bundler has to know about it. */
export async function inlineWorker({ formats }: OpenSettings): Promise<Worker> {
  const { default: script } = await (formats ? import('./filesEntry.ts?script') : import('./parquetEntry.ts?script'))
  const url = inlineUrls.get(script) ?? URL.createObjectURL(new Blob([script], { type: 'text/javascript' }))
  inlineUrls.set(script, url)
  try {
    return new Worker(url, { name: 'hightable' })
  } catch (cause) {
    throw new WorkerStartError(`The worker did not start: ${toError(cause).message}`, { cause })
  }
}

function postedInput(input: FileInput): PostedInput {
  return input.kind === 'bytes' ? { kind: 'page', byteLength: input.bytes.byteLength, path: input.path } : input
}

/** The page's side: opens files in `worker`, which it then owns. */
export async function openInWorker(worker: Worker, inputs: FileInput[], settings: OpenSettings, watch: OpenWatch): Promise<OpenFile> {
  const { signal, onProgress, onRead } = watch
  const channel = new Channel<PageMethods, WorkerMethods>(worker, {
    async bytes({ input: index, start, end }, signal) {
      const input = inputs[index]
      if (input.kind !== 'bytes') throw new Error('The page does not hold this file.')
      // A copy, since the bytes may be a view of the user's own buffer.
      const value = (await input.bytes.read(start, end, signal)).slice()
      return { value, transfer: [value.buffer] }
    },
    progress(progress) {
      onProgress(progress)
      return { value: undefined }
    },
    readStats(stats) {
      onRead?.(stats)
      return { value: undefined }
    },
    jobProgress({ id, progress }) {
      jobs.onProgress(id, progress)
      return { value: undefined }
    },
    script: async name => ({ value: (await onDemandScripts[name]()).default }),
    schema(news) {
      ({ schema, cacheStats } = news)
      for (const listener of listeners) listener()
      return { value: undefined }
    },
  })
  const jobs: PostedJobs = postJobs(channel, stats => { cacheStats = stats })
  const stopped = new AbortController()
  const listeners: (() => void)[] = []
  let schema: SourceSchema
  let started = false
  let cacheStats = { bytes: 0, hits: 0, misses: 0, evictions: 0 }

  function stop(reason: Error): void {
    stopped.abort()
    channel.fail(reason)
    worker.terminate()
    cacheStats = { ...cacheStats, bytes: 0 }
  }

  function onDeath(reason: string | undefined): void {
    const detail = reason ? `: ${reason.replace(/\.$/, '')}.` : '.'
    stop(started ? new Error(`The worker that reads the file stopped${detail} Open it again.`) : new WorkerStartError(`The worker did not start${detail}`))
  }

  for (const type of ['error', 'messageerror']) worker.addEventListener(type, (event: Partial<ErrorEvent>) => { onDeath(event.message) })
  watchLife({ holdLock: () => channel.call('holdLock', undefined), ping: () => channel.call('ping', undefined) }, onDeath, stopped.signal)

  try {
    const [, opened] = await Promise.all([
      channel.call('ping', undefined, signal).then(() => { started = true }),
      channel.call('open', { inputs: inputs.map(postedInput), settings }, signal),
    ])
    throwIfAborted(signal)
    schema = opened.schema
    return {
      get schema() { return schema },
      metadata: opened.metadata,
      grow: (rowEnd, signal) => channel.call('grow', rowEnd, signal),
      watch: listener => { listeners.push(listener) },
      worker: jobs.worker,
      columnChunks: column => channel.call('columnChunks', column),
      async read(range, signal) {
        const answer = await channel.call('read', range, signal)
        cacheStats = answer.cacheStats
        return answer.batches
      },
      async take(column, rows, signal) {
        const answer = await channel.call('take', { column, rows: trimmed(rows) }, signal)
        cacheStats = answer.cacheStats
        return answer.batch
      },
      cacheStats: () => cacheStats,
      invalidate() {
        cacheStats = { ...cacheStats, bytes: 0 }
        // A worker that is gone has no cache, and the next read reports that it is gone.
        channel.call('invalidate', undefined).catch(() => undefined)
      },
      close: () => { stop(closedError()) },
    }
  } catch (error) {
    stop(toError(error))
    throw toError(error).name === SCRIPT_REFUSED ? new WorkerStartError(toError(error).message) : error
  }
}
