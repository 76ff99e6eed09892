import type { CacheStats, Progress } from '../dataframe/contract.js'
import type { Delegate, Job, JobControl, Jobs } from '../dataframe/jobs.js'
import type { OnProgress } from '../dataframe/progress.js'
import type { Channel } from './channel.js'
import type { PageMethods, WorkerMethods } from './protocol.js'

export interface PostedJobs {
  delegate: Delegate
  onProgress(id: number, progress: Progress): void
}

/** The page's side of jobs. */
export function postJobs(channel: Channel<PageMethods, WorkerMethods>, onCacheStats: (stats: CacheStats) => void): PostedJobs {
  const listeners = new Map<number, OnProgress | undefined>()
  let nextId = 0

  async function* delegate<Name extends keyof Jobs>(job: Job<Name>, { signal, onProgress }: JobControl): AsyncGenerator<Jobs[Name]['gives']> {
    const id = nextId++
    // Posting a part of an array copies all of it.
    const rows = job.rows && job.rows.byteLength < job.rows.buffer.byteLength ? job.rows.slice() : job.rows
    listeners.set(id, onProgress)
    try {
      for (let first: Job | undefined = { ...job, rows }; ; first = undefined) {
        const { next, cacheStats } = await channel.call('nextOfJob', { id, job: first }, signal)
        onCacheStats(cacheStats)
        if (next.done) return
        yield next.value as Jobs[Name]['gives']
      }
    } finally {
      listeners.delete(id)
      // A worker that is gone has no job to end.
      channel.call('endJob', id).catch(() => undefined)
    }
  }

  return { delegate, onProgress: (id, progress) => listeners.get(id)?.(progress) }
}
