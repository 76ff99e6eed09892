import { abortable, throwIfAborted } from '../../async/abort.js'
import type { ColumnBatch } from '../../columns/batch.js'
import type { Pass } from '../../columns/columnSource.js'
import type { ByteSource } from '../../io/byteSource.js'
import type { Codec } from '../../io/codecs/codec.js'
import { mergeReads } from '../../io/mergeReads.js'
import type { ByteCache } from '../../table/byteCache.js'
import { isWrittenBefore, type Footer } from './format/footer.js'
import type { ColumnMetadata } from './format/structures.js'
import { assemble } from './logical/assemble.js'
import { ChunkReader, type ChunkLocation, type LeafSlice } from './pages/chunkReader.js'
import { aheadBytes, chunkRegion } from './pages/pageCache.js'
import { wantedPicks, wantedRange, type WantedRows } from './pages/wantedRows.js'
import { damaged } from './refusals.js'
import { schemaTree, topLevelFields, type Field, type Leaf, type SchemaNode } from './schema/fields.js'

/** parquet-mr before 1.2.9 leaves the header of a dictionary page out of its chunk's size. None is longer than this. */
const DICTIONARY_HEADER_BYTES = 100

/** Each column of a sorted screen is picked on its own. About this many chunks are under way at a time. */
const PICKED_CHUNKS = 6

/** What the files of one table share. */
export interface Reading {
  cache: ByteCache<unknown>
  codec(name: ColumnMetadata['codec']): Promise<Codec>
  verifyChecksums: boolean
}

/** Which of a table's inputs a file is. */
export interface FileName { index: number, path: string | undefined }

/** How a message names one file among several. */
export function fileLabel({ index, path }: FileName): string {
  return path ? `file ${index + 1} (${path})` : `file ${index + 1}`
}

/** One Parquet file whose footer is read. */
export class StoredFile {
  readonly bytes: ByteSource
  readonly nodes: SchemaNode[]
  readonly fields: Field[]
  private readonly slackBytes: number
  /** The latest read of each chunk. Reads take turns, so that each finds what the one before it decompressed. */
  private readonly turns = new Map<string, Promise<unknown>>()

  constructor(readonly name: FileName, bytes: ByteSource, readonly footer: Footer, private readonly reading: Reading) {
    this.bytes = mergeReads(bytes)
    this.nodes = schemaTree(footer.schema)
    this.fields = topLevelFields(this.nodes, footer)
    if (footer.rowGroups.some(({ numRows }) => numRows < 0 || !Number.isSafeInteger(numRows))) throw damaged('its row count is impossible')
    this.slackBytes = isWrittenBefore(footer, 'parquet-mr', [1, 2, 9]) ? DICTIONARY_HEADER_BYTES : 0
  }

  /** Rows count from the start of the row group at that index. */
  async read(field: Field, group: number, rowStart: number, rowEnd: number, signal: AbortSignal, pass?: Pass): Promise<ColumnBatch[]> {
    if (field.failure) throw field.failure
    const wanted = wantedRange(rowStart, rowEnd, pass, pass ? this.aheadBytes(field, pass) : 0)
    const readLeaf = (leaf: Leaf, signal: AbortSignal): Promise<LeafSlice[]> => this.readLeaf(leaf, group, () => wanted, signal)
    if (field.shape === 'leaf') return (await abortable(readLeaf(field.leaves[0], signal), signal)).map(({ batch }) => batch)
    // Each leaf has a signal of its own: one that fails ends the others, and Node warns of a signal with many listeners.
    const controllers = field.leaves.map(() => new AbortController())
    const slices = await abortable(Promise.all(field.leaves.map((leaf, index) => readLeaf(leaf, controllers[index].signal))), signal)
      .catch((error: unknown) => {
        for (const controller of controllers) controller.abort()
        throw error
      })
    const data = assemble(field, slices, rowEnd - rowStart)
    return [{ length: data.length, type: field.type, vector: { layout: 'values', data } }]
  }

  /** Scattered rows of a field that is one leaf. */
  async pick(field: Field, group: number, rows: Uint32Array, span: number, signal: AbortSignal): Promise<ColumnBatch[]> {
    if (field.failure) throw field.failure
    const ahead = aheadBytes(this.reading.cache, PICKED_CHUNKS)
    const slices = this.readLeaf(field.leaves[0], group, at => wantedPicks(rows, span, { rows: at.rows, bytes: at.meta.compressedBytes }, ahead), signal)
    return (await abortable(slices, signal)).map(({ batch }) => batch)
  }

  /** Begins to read a row group that a pass will come to. `share` is the part of the pass's allowance that is left, and so is the result. */
  readAhead(field: Field, group: number, pass: Pass, share: number, signal: AbortSignal): number {
    const allowance = this.aheadBytes(field, pass)
    let used = 0
    try {
      for (const leaf of field.leaves) {
        const { region } = chunkRegion(this.locate(leaf, group))
        region.readAhead(region.start, region.start + Math.sign(allowance), allowance, region.end, signal)
        used = Math.max(used, region.end - region.start)
      }
    } catch {
      // The read that needs this chunk says what is wrong with it.
      return 0
    }
    return share - used / allowance
  }

  private aheadBytes(field: Field, { columns }: Pass): number {
    return aheadBytes(this.reading.cache, columns * field.leaves.length)
  }

  private locate(leaf: Leaf, group: number): Omit<ChunkLocation, 'codec'> {
    const { bytes: file, slackBytes, reading: { cache, verifyChecksums } } = this
    const { columns, numRows: rows } = this.footer.rowGroups[group]
    const chunk = columns.at(leaf.index)
    if (chunk?.encryption) throw new Error('It is encrypted, which is not supported.')
    if (chunk?.filePath) throw new Error(`Its data is in another file, ${chunk.filePath}.`)
    const meta = chunk?.meta
    if (!meta) throw damaged('a row group lacks this column')
    return { file, cache, cacheName: `${this.name.index}:${group}:${leaf.index}`, chunk, meta, leaf, rows, slackBytes, verifyChecksums }
  }

  private async readLeaf(leaf: Leaf, group: number, wanted: (at: Omit<ChunkLocation, 'codec'>) => WantedRows, signal: AbortSignal): Promise<LeafSlice[]> {
    const { turns } = this
    const at = this.locate(leaf, group)
    const { cacheName } = at
    const slices = Promise.all([this.reading.codec(at.meta.codec), turns.get(cacheName)]).then(([codec]) => {
      throwIfAborted(signal)
      return new ChunkReader({ ...at, codec }, wanted(at), signal).read()
    })
    const turn = slices.catch(() => undefined).then(() => {
      if (turns.get(cacheName) === turn) turns.delete(cacheName)
    })
    turns.set(cacheName, turn)
    return slices
  }
}
