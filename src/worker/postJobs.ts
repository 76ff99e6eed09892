import type { OnProgress, Progress } from '../async/progress.js'
import type { CacheStats } from '../table/contract.js'
import type { JobControl, JobWorker, PostedJob } from '../table/table.js'
import type { Channel } from './channel.js'
import type { PageMethods, WorkerMethods } from './protocol.js'

export interface PostedJobs {
  worker: JobWorker
  onProgress(id: number, progress: Progress): void
}

/** Posting a part of an array copies all of it. */
export function trimmed(rows: Uint32Array): Uint32Array {
  return rows.byteLength < rows.buffer.byteLength ? rows.slice() : rows
}

/** The page's side of jobs. */
export function postJobs(channel: Channel<PageMethods, WorkerMethods>, onCacheStats: (stats: CacheStats) => void): PostedJobs {
  const listeners = new Map<number, OnProgress | undefined>()
  let nextId = 0

  async function* worker({ choice, ...job }: PostedJob, { signal, onProgress }: JobControl): AsyncGenerator {
    const id = nextId++
    listeners.set(id, onProgress)
    try {
      for (let first: PostedJob | undefined = { ...job, choice: { ...choice, rows: choice.rows && trimmed(choice.rows) } }; ; first = undefined) {
        const { next, cacheStats } = await channel.call('nextOfJob', { id, job: first }, signal)
        onCacheStats(cacheStats)
        if (next.done) return
        yield next.value
      }
    } finally {
      listeners.delete(id)
      // A worker that is gone has no job to end.
      channel.call('endJob', id).catch(() => undefined)
    }
  }

  return { worker, onProgress: (id, progress) => listeners.get(id)?.(progress) }
}
