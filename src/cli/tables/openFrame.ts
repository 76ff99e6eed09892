import type { OnProgress } from '../../async/progress.js'
import type { Source } from '../../io/fileInput.js'
import type { DataFrame } from '../../table/contract.js'
import { openDataFrame } from '../../worker/openDataFrame.js'
import type { TableContext } from '../access/access.js'
import { fileBuffer } from '../access/localFiles.js'
import { guardedRequests } from '../access/requests.js'
import type { FileLocation, IcebergLocation } from './locateTable.js'

export interface TableFrame extends DataFrame {
  /** What was guessed, or is out of line, in the rows read so far. */
  warnings?: string[]
  close(): void
}

/** A query reads a table from start to end, so a cache need hold little more than the pages at hand. */
const CACHE_BYTES = 64 * 2 ** 20

/** A table that is made of files, as a sortable frame, which the caller has to close. */
export async function openFrame(location: FileLocation | IcebergLocation, context: TableContext, onProgress?: OnProgress): Promise<TableFrame> {
  if (location.kind === 'iceberg') {
    const { openIceberg } = await import('../iceberg/openIceberg.js')
    return openIceberg(location, context, CACHE_BYTES, onProgress ?? (() => undefined))
  }
  const { access, signal } = context
  const sources: Source[] = []
  for (const { name, address } of location.files) sources.push(address instanceof URL ? address : await fileBuffer(name, address))
  const format = location.kind === 'folder' ? 'parquet' : undefined
  return openDataFrame(sources, { format, signal, onProgress, requestInit: guardedRequests(access), maxCacheBytes: CACHE_BYTES, worker: false })
}
