import { batchBuffers } from '../../columns/batch.js'
import type { FileInput } from '../bytes/fileInput.js'
import type { LoadModule } from '../onDemand.js'
import type { OpenFile } from '../openFile.js'
import { openParquet } from '../parquet/openParquet.js'
import { Channel, type Port } from './channel.js'
import type { PageMethods, PostedInput, WorkerMethods } from './protocol.js'

export type PageChannel = Channel<WorkerMethods, PageMethods>

/** The worker's side: opens one file and answers reads of it. */
export function serveFile(port: Port, moduleLoader: (page: PageChannel) => LoadModule): void {
  let file: OpenFile

  function localInput(input: PostedInput): FileInput {
    if (input.kind !== 'page') return input
    return { kind: 'bytes', bytes: { byteLength: input.byteLength, read: (start, end, signal) => page.call('bytes', { start, end }, signal) } }
  }

  const page: PageChannel = new Channel<WorkerMethods, PageMethods>(port, {
    ping: () => ({ value: undefined }),
    async open({ input, maxCacheBytes }, signal) {
      file = await openParquet(localInput(input), maxCacheBytes, moduleLoader(page), signal)
      return { value: file.schema }
    },
    async read(range, signal) {
      const batches = await file.read(range, signal)
      return { value: { batches, cacheStats: file.cacheStats() }, transfer: batches.flatMap(batchBuffers) }
    },
    invalidate() {
      file.invalidate()
      return { value: undefined }
    },
  })
}
