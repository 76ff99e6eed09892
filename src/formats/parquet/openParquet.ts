import { closedError, throwIfAborted } from '../../async/abort.js'
import { toError } from '../../async/errors.js'
import { lastAtMost } from '../../columns/lastAtMost.js'
import { codecLoader, type LoadCodecModule } from '../../io/codecs/loadCodec.js'
import type { FileInput } from '../../io/fileInput.js'
import type { OpenWatch } from '../../io/readTally.js'
import type { OpenFile, OpenSettings } from '../openFile.js'
import { PageCache } from './pages/pageCache.js'
import { fileLabel, type StoredFile } from './storedFile.js'
import { columnBounds } from './table/bounds.js'
import { describeChunks, describeTable } from './table/describe.js'
import { openFiles, segmentsOf, type Segment } from './table/openFiles.js'
import { pickColumn, readColumn, readSegmentsAhead } from './table/readColumn.js'
import { tableColumns } from './table/tableColumns.js'

/** With the one at hand, as many requests as a browser sends to one host. */
const SEGMENTS_AHEAD = 5

function tableOf(files: StoredFile[], cache: PageCache): OpenFile {
  const rowGroups = segmentsOf(files)
  const segments = rowGroups.filter(({ numRows }) => numRows > 0)
  const columns = tableColumns(files)
  const segmentStarts = segments.map(({ rowStart }) => rowStart)
  const hasSeveralFiles = files.length > 1
  let closed = false

  function segmentAt(index: number): Segment {
    if (closed) throw closedError()
    return segments[index]
  }

  async function inSegment<T>(column: number, row: number, signal: AbortSignal, read: (segment: Segment, index: number) => Promise<T>): Promise<T> {
    const index = lastAtMost(segmentStarts, row)
    const segment = segmentAt(index)
    try {
      return await read(segment, index)
    } catch (cause) {
      throwIfAborted(signal)
      const where = hasSeveralFiles ? ` of ${fileLabel(segment.file.name)}` : ''
      throw new Error(`Column ${JSON.stringify(columns[column].name)}${where} cannot be read. ${toError(cause).message}`, { cause })
    }
  }

  return {
    schema: { numRows: segments.at(-1)?.rowEnd ?? 0, columns: columns.map(({ name, type, blockRows }) => ({ name, type, blockRows })), segmentStarts },
    metadata: describeTable(files, rowGroups),
    read: (range, signal) => inSegment(range.column, range.rowStart, signal, (segment, index) => {
      const { column, pass } = range
      if (pass) readSegmentsAhead(columns[column], segments.slice(index + 1, index + 1 + SEGMENTS_AHEAD), pass, signal)
      return readColumn(columns[column], segment, range, signal)
    }),
    pick: (want, signal) => inSegment(want.column, want.rows[0], signal, segment => pickColumn(columns[want.column], segment, want, signal)),
    bounds: async ({ column, segment, per }, signal) => columnBounds(columns[column], segmentAt(segment), per, signal),
    columnChunks: column => new Promise(resolve => {
      if (closed) throw closedError()
      resolve(describeChunks(columns[column], rowGroups))
    }),
    cacheStats: () => cache.stats(),
    invalidate: () => { cache.clear() },
    close() {
      closed = true
      // These hold the files, and so their footers and whatever was downloaded whole.
      segments.length = rowGroups.length = 0
      cache.close()
    },
  }
}

/** Reads the footers. Pages are read and decoded as rows are asked for, on the calling thread. */
export async function openParquet(inputs: FileInput[], settings: OpenSettings, loadModule: LoadCodecModule, watch: OpenWatch): Promise<OpenFile> {
  const cache = new PageCache(settings.maxCacheBytes)
  return tableOf(await openFiles(inputs, { cache, codec: codecLoader(loadModule), verifyChecksums: settings.verifyChecksums }, watch), cache)
}
