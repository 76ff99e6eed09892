import { throwIfAborted } from '../../async/abort.js'
import type { OnProgress } from '../../async/progress.js'
import { PageCache } from '../../formats/parquet/pages/pageCache.js'
import { openFiles } from '../../formats/parquet/table/openFiles.js'
import { codecLoader } from '../../io/codecs/loadCodec.js'
import type { FileInput } from '../../io/fileInput.js'
import { openFileFrame, type FileFrame } from '../../worker/fileDataFrame.js'
import { importModule } from '../../worker/onDemand.js'
import type { TableContext } from '../access/access.js'
import { Deletes } from './deletes.js'
import type { IcebergLocation } from './findMetadata.js'
import { IcebergSource } from './icebergSource.js'
import { listFiles } from './manifests.js'
import { inputAt, parsedFile, placeFinder } from './storage.js'
import { parseTableMetadata } from './tableMetadata.js'

/** The current snapshot of a table. Its manifests, its delete files and the footers of its data files are read now. */
export async function openIceberg(location: IcebergLocation, context: TableContext, cacheBytes: number, onProgress: OnProgress): Promise<FileFrame<object>> {
  const { signal } = context
  const metadata = await parsedFile(location.metadata, context, parseTableMetadata)
  const placeOf = placeFinder(location.metadata, location.root, metadata.location)
  // With the data files first, the reader's number for one is its place among them.
  const listing = (await listFiles(metadata, placeOf, context)).sort((a, b) => Number(a.content !== 'data') - Number(b.content !== 'data'))
  const inputs: FileInput[] = []
  for (const { path } of listing) {
    throwIfAborted(signal)
    inputs.push(await inputAt(placeOf(path), context))
  }
  const cache = new PageCache(cacheBytes)
  const stored = await openFiles(inputs, { cache, codec: codecLoader(importModule), verifyChecksums: true }, { signal, onProgress })
  const files = listing.map((listed, index) => ({ listed, stored: stored[index] }))
  const deletes = new Deletes(metadata)
  for (const file of files) {
    const { path, rows, content } = file.listed
    const found = file.stored.footer.rowGroups.reduce((sum, { numRows }) => sum + numRows, 0)
    if (found !== rows) throw new Error(`${JSON.stringify(path)} has ${found} rows, but its manifest says ${rows}.`)
    if (content !== 'data') await deletes.add(file, signal)
  }
  const source = new IcebergSource(metadata, files.filter(({ listed }) => listed.content === 'data'), deletes, onProgress)
  await source.advance(false)
  return openFileFrame(Object.assign(source, {
    metadata: { format: 'iceberg' },
    cacheStats: () => cache.stats(),
    invalidate: () => { cache.clear() },
    close() {
      source.stop()
      cache.close()
    },
  }), cacheBytes / 8, () => ({ fileBytes: 0, bytesRead: 0 }))
}
