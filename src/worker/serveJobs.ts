import { progressReporter, type Progress } from '../async/progress.js'
import type { OpenFile } from '../formats/openFile.js'
import { allJobs } from '../jobs/allJobs.js'
import type { Job } from '../jobs/job.js'
import { FixedOverlay } from '../table/edits/overlaidTable.js'
import { StoredTable } from '../table/sources/storedTable.js'
import type { PostedJob, Table } from '../table/table.js'
import { View } from '../table/view.js'
import type { Handlers } from './channel.js'
import type { LoadOnDemand } from './onDemand.js'
import type { WorkerMethods } from './protocol.js'

type JobHandlers = Handlers<Pick<WorkerMethods, 'nextOfJob' | 'endJob'>>

interface Running { job: Job<unknown, unknown>, results: AsyncIterator<unknown>, controller: AbortController }

/** The worker's side of jobs. The page asks for one result at a time, so a slow reader holds the work back. */
export function serveJobs(file: OpenFile, loadModule: LoadOnDemand, onProgress: (id: number, progress: Progress) => void): JobHandlers {
  const table = new StoredTable(file, 0)
  const jobs = allJobs(() => loadModule('parquetWriter'))
  const running = new Map<number, Running>()

  function start(id: number, { name, plan, layers = [], choice }: PostedJob): void {
    const job = jobs.find(known => known.name === name)
    if (!job) throw new Error(`The worker has no job named ${name}. Is it of the same version as the page?`)
    const controller = new AbortController()
    const report = progressReporter(undefined, progress => { onProgress(id, progress) })
    const edited = layers.reduce<Table>((under, layer) => new FixedOverlay(new View(under, layer.choice), layer.overlay), table)
    const results = job.run(new View(edited, choice), plan, { signal: controller.signal, onProgress: report })
    running.set(id, { job, controller, results: results[Symbol.asyncIterator]() })
  }

  return {
    async nextOfJob({ id, job }) {
      if (job) start(id, job)
      const entry = running.get(id)
      if (!entry) throw new Error('This job has ended.')
      const next = await entry.results.next()
      return { value: { next, cacheStats: file.cacheStats() }, transfer: next.done ? [] : entry.job.buffers?.(next.value) }
    },
    endJob(id) {
      const entry = running.get(id)
      running.delete(id)
      entry?.controller.abort()
      void entry?.results.return?.(undefined)
      return { value: undefined }
    },
  }
}
