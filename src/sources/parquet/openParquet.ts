import type { CompressionCodec, RowGroup } from 'hyparquet'
import type { ColumnBatch } from '../../columns/batch.js'
import type { ColumnRange, SourceSchema } from '../../columns/columnSource.js'
import { lastAtMost } from '../../columns/lastAtMost.js'
import { ByteCache } from '../../dataframe/byteCache.js'
import { abortable, throwIfAborted, toError } from '../../dataframe/errors.js'
import { openBytes, type FileInput } from '../bytes/fileInput.js'
import { mergeReads } from '../bytes/mergeReads.js'
import type { Codec } from '../codecs/codec.js'
import type { LoadModule } from '../onDemand.js'
import type { OpenFile, OpenSettings, OpenWatch } from '../openFile.js'
import { assemble } from './assemble.js'
import { ChunkReader, type LeafSlice } from './chunkReader.js'
import { damaged } from './damage.js'
import { topLevelFields, type Field, type Leaf, type NamedField } from './fields.js'
import { readFooter } from './footer.js'
import { loadCodec } from './loadCodec.js'

const MAX_BLOCK_ROWS = 1024
/** What a block of one column should come to, decompressed. */
const BLOCK_BYTES = 128 * 1024

function blockRows({ leaves }: Field, groups: RowGroup[], numRows: number): number {
  let bytes = 0
  let entries = 0
  for (const { columns } of groups) {
    for (const { index } of leaves) {
      const meta = columns.at(index)?.meta_data
      bytes += Number(meta?.total_uncompressed_size ?? 0)
      entries += Number(meta?.num_values ?? 0)
    }
  }
  // However well a list is encoded, each of its items takes a slot.
  return Math.max(1, Math.min(MAX_BLOCK_ROWS, Math.floor(BLOCK_BYTES * numRows / Math.max(bytes, 16 * entries)) || 1))
}

function schemaOf(fields: NamedField[], groups: RowGroup[]): SourceSchema {
  let numRows = 0
  const segmentStarts = groups.map(group => (numRows += Number(group.num_rows)) - Number(group.num_rows))
  if (!Number.isSafeInteger(numRows) || groups.some(group => group.num_rows < 0)) throw damaged('its row count is impossible')
  const columns = fields.map(field => ({ name: field.name, type: field.type, blockRows: blockRows(field, groups, numRows) }))
  return { numRows, columns, segmentStarts }
}

/** Reads the footer. Pages are read and decoded as rows are asked for, on the calling thread. */
export async function openParquet(inputs: FileInput[], { maxCacheBytes }: OpenSettings, loadModule: LoadModule, watch: OpenWatch): Promise<OpenFile> {
  if (inputs.length > 1) throw new Error('Several files cannot be opened as one table.')
  const bytes = await openBytes(inputs[0], watch)
  const footer = await readFooter(bytes, watch.signal)
  const fields = topLevelFields(footer)
  const groups = footer.row_groups.filter(group => Number(group.num_rows) !== 0)
  const schema = schemaOf(fields, groups)
  const file = mergeReads(bytes)
  const cache = new ByteCache<unknown>(maxCacheBytes)
  const codecs = new Map<CompressionCodec, Promise<Codec>>()
  /** The latest read of each chunk. Reads take turns, so that each finds what the one before it decompressed. */
  const turns = new Map<object, Promise<unknown>>()
  let closed = false

  function codecOf(name: CompressionCodec): Promise<Codec> {
    const codec = codecs.get(name) ?? loadCodec(name, loadModule)
    codecs.set(name, codec)
    codec.catch(() => codecs.delete(name))
    return codec
  }

  async function readLeaf(group: RowGroup, leaf: Leaf, rowStart: number, rowEnd: number, signal: AbortSignal): Promise<LeafSlice[]> {
    const chunk = group.columns.at(leaf.index)
    if (chunk?.crypto_metadata) throw new Error('It is encrypted, which is not supported.')
    if (chunk?.file_path) throw new Error(`Its data is in another file, ${chunk.file_path}.`)
    const meta = chunk?.meta_data
    if (!meta) throw damaged('a row group lacks this column')
    const reading = Promise.all([codecOf(meta.codec), turns.get(chunk)]).then(([codec]) => {
      throwIfAborted(signal)
      return new ChunkReader({ file, cache, chunk, meta, leaf, codec, rows: Number(group.num_rows) }, signal).read(rowStart, rowEnd)
    })
    const turn = reading.catch(() => undefined).then(() => {
      if (turns.get(chunk) === turn) turns.delete(chunk)
      if (closed) cache.clear()
    })
    turns.set(chunk, turn)
    return abortable(reading, signal)
  }

  async function read({ column, rowStart, rowEnd }: ColumnRange, signal: AbortSignal): Promise<ColumnBatch[]> {
    const field = fields[column]
    const segment = lastAtMost(schema.segmentStarts, rowStart)
    const firstRow = schema.segmentStarts[segment]
    try {
      const slices = await Promise.all(field.leaves.map(leaf => readLeaf(groups[segment], leaf, rowStart - firstRow, rowEnd - firstRow, signal)))
      if (field.children.length === 0 && slices.length === 1) return slices[0].map(({ batch }) => batch)
      const data = assemble(field, slices, rowEnd - rowStart)
      return [{ length: data.length, type: field.type, vector: { layout: 'values', data } }]
    } catch (cause) {
      throwIfAborted(signal)
      throw new Error(`Column ${JSON.stringify(field.name)} cannot be read. ${toError(cause).message}`, { cause })
    }
  }

  return {
    schema,
    read,
    metadata: { files: [{ path: inputs[0].path, bytes: bytes.byteLength, createdBy: footer.created_by }] },
    columnChunks: column => Promise.resolve(groups.flatMap(({ columns }) => fields[column].leaves.flatMap(({ index }) => {
      const meta = columns.at(index)?.meta_data
      if (!meta) return []
      const { codec, encodings } = meta
      return { codec, encodings, compressedBytes: Number(meta.total_compressed_size), uncompressedBytes: Number(meta.total_uncompressed_size) }
    }))),
    cacheStats: () => cache.stats(),
    invalidate: () => { cache.clear() },
    close() {
      closed = true
      cache.clear()
    },
  }
}
