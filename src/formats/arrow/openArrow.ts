import type { ColumnBatch } from '../../columns/batch.js'
import type { ColumnRange, SourceColumn } from '../../columns/columnSource.js'
import { lastAtMost } from '../../columns/lastAtMost.js'
import { widenBatch, widening } from '../../columns/widen.js'
import type { ByteSource } from '../../io/byteSource.js'
import type { LoadCodecModule } from '../../io/codecs/loadCodec.js'
import { openBytes, type FileInput } from '../../io/fileInput.js'
import type { OpenWatch } from '../../io/readTally.js'
import type { ColumnType } from '../../values/columnType.js'
import { commonType, NULL_TYPE, typeText } from '../../values/commonType.js'
import type { OpenFile, OpenSettings } from '../openFile.js'
import { withFileName } from '../records/joinReaders.js'
import { SegmentCache } from '../segmentCache.js'
import { arrowIndex, type ArrowIndex } from './arrowIndex.js'
import { damaged, decoding } from './arrowMessage.js'
import { arrowType, fieldNames } from './arrowType.js'
import { ArrowReader } from './arrowValues.js'
import { decodeBatch, decodeFields, type DecodedBatch } from './decodeBatch.js'

const MAX_BLOCK_ROWS = 1024
/** What the blocks of all columns for the same rows should come to, as stored. */
const BLOCK_BYTES = 2 ** 20

interface ArrowFile extends ArrowIndex {
  name: string
  source: ByteSource
  /** By name: its place in a batch, and its type. */
  columns: Map<string, { index: number, type: ColumnType }>
}

async function openOne(input: FileInput, name: string, watch: OpenWatch): Promise<ArrowFile> {
  const source = await openBytes(input, watch)
  const index = await arrowIndex(source, watch.signal)
  const fields = decodeFields(index.schema)
  const columns = decoding(() => fieldNames(fields).map((column, place) => [column, { index: place, type: arrowType(fields[place]) }] as const))
  return { ...index, name, source, columns: new Map(columns) }
}

/** Columns are matched by name, and their types joined as those of Parquet files are. */
function columnsOf(files: ArrowFile[], blockRows: number): SourceColumn[] {
  const types = new Map<string, ColumnType>()
  for (const file of files) {
    for (const [name, { type }] of file.columns) {
      const earlier = types.get(name) ?? type
      const common = commonType(earlier, type)
      if (!common) {
        throw new Error(`The files do not make one table: column ${JSON.stringify(name)} is ${typeText(type)} in ${file.name}, but ${typeText(earlier)} before it.`)
      }
      types.set(name, common)
    }
  }
  return [...types].map(([name, type]) => ({ name, type, blockRows }))
}

/** Reads where the batches lie. A batch is read and decoded when one of its rows is asked for. */
export async function openArrow(inputs: FileInput[], { maxCacheBytes }: OpenSettings, loadModule: LoadCodecModule, watch: OpenWatch): Promise<OpenFile> {
  const files: ArrowFile[] = []
  for (const [index, input] of inputs.entries()) {
    const name = input.path ?? `File ${index + 1}`
    files.push(await (inputs.length > 1 ? withFileName(name, openOne(input, name, watch)) : openOne(input, name, watch)))
  }
  const segments = files.flatMap(file => file.batches.map(batch => ({ file, batch })))
  let numRows = 0
  const segmentStarts = segments.map(({ batch }) => (numRows += batch.rowCount) - batch.rowCount)
  if (!Number.isSafeInteger(numRows)) throw damaged('its row count is impossible')
  const bytes = files.reduce((sum, { source }) => sum + source.byteLength, 0)
  const columns = columnsOf(files, Math.max(1, Math.min(MAX_BLOCK_ROWS, Math.floor(BLOCK_BYTES * numRows / bytes))))
  const warnings = files.flatMap(({ name, warnings }) => warnings.map(warning => files.length > 1 ? `${name}: ${warning}` : warning))
  const cache = new SegmentCache<DecodedBatch>(maxCacheBytes, (segment, signal) => {
    const { file, batch } = segments[segment]
    return decodeBatch(file.source, file.schema, batch, loadModule, signal)
  })

  async function read({ column, rowStart, rowEnd }: ColumnRange, signal: AbortSignal): Promise<ColumnBatch[]> {
    const segment = lastAtMost(segmentStarts, rowStart)
    const { name, type } = columns[column]
    const own = segments[segment].file.columns.get(name)
    const length = rowEnd - rowStart
    if (!own || own.type === NULL_TYPE) return [{ length, type, vector: { layout: 'values', data: Array<null>(length).fill(null) } }]
    const decoded = await cache.get(segment, signal)
    const batch = decoding(() => new ArrowReader().batch(decoded.columns[own.index], rowStart - segmentStarts[segment], length, own.type))
    const widen = widening(own.type, type)
    return [widen ? widenBatch(batch, type, widen) : batch]
  }

  return {
    schema: { numRows, columns, segmentStarts, warnings },
    metadata: {},
    read,
    cacheStats: () => cache.stats(),
    invalidate: () => { cache.clear() },
    close: () => { cache.close() },
  }
}
