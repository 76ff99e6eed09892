import type { Progress } from '../async/progress.js'
import { batchBuffers } from '../columns/batch.js'
import type { OpenFile } from '../formats/openFile.js'
import type { FileInput } from '../io/fileInput.js'
import type { ReadStats } from '../io/readTally.js'
import { takeStored } from '../table/sources/storedReads.js'
import { Channel, type Port } from './channel.js'
import { holdLock } from './lifeSigns.js'
import type { LoadOnDemand } from './onDemand.js'
import { openTable } from './openTable.js'
import type { PageMethods, PostedInput, WorkerMethods } from './protocol.js'
import { serveJobs } from './serveJobs.js'

export type PageChannel = Channel<WorkerMethods, PageMethods>

/** The worker's side: opens one table and answers reads of it. */
export function serveFile(port: Port, moduleLoader: (page: PageChannel) => LoadOnDemand): void {
  let file: OpenFile
  let jobs: ReturnType<typeof serveJobs>

  function localInput(input: PostedInput, index: number): FileInput {
    if (input.kind !== 'page') return input
    const { path, byteLength } = input
    return { kind: 'bytes', path, bytes: { byteLength, read: (start, end, signal) => page.call('bytes', { input: index, start, end }, signal) } }
  }

  function onProgress(progress: Progress): void {
    // A listener that throws must not fail the work that it watches.
    page.call('progress', progress).catch(() => undefined)
  }

  function onRead(stats: ReadStats): void {
    page.call('readStats', stats).catch(() => undefined)
  }

  const page: PageChannel = new Channel<WorkerMethods, PageMethods>(port, {
    ping: () => ({ value: undefined }),
    holdLock: async () => ({ value: await holdLock() }),
    async open({ inputs, settings }, signal) {
      file = await openTable(inputs.map(localInput), settings, moduleLoader(page), { signal, onProgress, onRead })
      file.watch?.(() => { page.call('schema', { schema: file.schema, cacheStats: file.cacheStats() }).catch(() => undefined) })
      jobs = serveJobs(file, moduleLoader(page), (id, progress) => { page.call('jobProgress', { id, progress }).catch(() => undefined) })
      return { value: { schema: file.schema, metadata: file.metadata } }
    },
    columnChunks: async column => ({ value: await file.columnChunks?.(column) ?? [] }),
    async read(range, signal) {
      const batches = await file.read(range, signal)
      return { value: { batches, cacheStats: file.cacheStats() }, transfer: batches.flatMap(batchBuffers) }
    },
    async take({ column, rows }, signal) {
      const batch = await takeStored(file, column, rows, signal)
      return { value: { batch, cacheStats: file.cacheStats() }, transfer: batchBuffers(batch) }
    },
    nextOfJob: (step, signal) => jobs.nextOfJob(step, signal),
    endJob: (id, signal) => jobs.endJob(id, signal),
    async grow(rowEnd, signal) {
      await file.grow?.(rowEnd, signal)
      return { value: undefined }
    },
    invalidate() {
      file.invalidate()
      return { value: undefined }
    },
  })
}
