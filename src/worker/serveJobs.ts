import type { Progress } from '../dataframe/contract.js'
import { jobRunner, resultBuffers } from '../dataframe/jobRunner.js'
import type { Job } from '../dataframe/jobs.js'
import { progressReporter } from '../dataframe/progress.js'
import type { OpenFile } from '../formats/openFile.js'
import type { Handlers } from './channel.js'
import type { LoadOnDemand } from './onDemand.js'
import type { WorkerMethods } from './protocol.js'

type JobHandlers = Handlers<Pick<WorkerMethods, 'nextOfJob' | 'endJob'>>

interface Running { job: Job, results: AsyncGenerator, controller: AbortController }

/** The worker's side of jobs. The page asks for one result at a time, so a slow reader holds the work back. */
export function serveJobs(file: OpenFile, loadModule: LoadOnDemand, onProgress: (id: number, progress: Progress) => void): JobHandlers {
  const run = jobRunner(file, () => loadModule('parquetWriter'))
  const running = new Map<number, Running>()

  function start(id: number, job: Job): void {
    const controller = new AbortController()
    const report = progressReporter(undefined, progress => { onProgress(id, progress) })
    running.set(id, { job, controller, results: run(job, { signal: controller.signal, onProgress: report }) })
  }

  return {
    async nextOfJob({ id, job }) {
      if (job) start(id, job)
      const entry = running.get(id)
      if (!entry) throw new Error('This job has ended.')
      const next = await entry.results.next()
      return { value: { next, cacheStats: file.cacheStats() }, transfer: next.done ? [] : resultBuffers(entry.job, next.value) }
    },
    endJob(id) {
      const entry = running.get(id)
      running.delete(id)
      entry?.controller.abort()
      void entry?.results.return(undefined)
      return { value: undefined }
    },
  }
}
