import type { ColumnBatch } from '../../columns/batch.js'
import type { ByteCache } from '../../dataframe/byteCache.js'
import { abortable, throwIfAborted } from '../../dataframe/errors.js'
import type { ByteSource } from '../bytes/byteSource.js'
import { mergeReads } from '../bytes/mergeReads.js'
import type { Codec } from '../codecs/codec.js'
import { damaged } from './damage.js'
import type { Footer } from './format/footer.js'
import type { ColumnMetadata } from './format/structures.js'
import { isWrittenBefore } from './format/writer.js'
import { assemble } from './logical/assemble.js'
import { ChunkReader, type LeafSlice } from './pages/chunkReader.js'
import { topLevelFields, type Field, type Leaf } from './schema/fields.js'
import { schemaTree, type SchemaNode } from './schema/schemaTree.js'

/** parquet-mr before 1.2.9 leaves the header of a dictionary page out of its chunk's size. None is longer than this. */
const DICTIONARY_HEADER_BYTES = 100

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
  async read(field: Field, group: number, rowStart: number, rowEnd: number, signal: AbortSignal): Promise<ColumnBatch[]> {
    if (field.failure) throw field.failure
    const readLeaf = (leaf: Leaf, signal: AbortSignal): Promise<LeafSlice[]> => this.readLeaf(leaf, group, rowStart, rowEnd, signal)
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

  private async readLeaf(leaf: Leaf, group: number, rowStart: number, rowEnd: number, signal: AbortSignal): Promise<LeafSlice[]> {
    const { bytes: file, turns, slackBytes, reading: { cache, verifyChecksums } } = this
    const { columns, numRows: rows } = this.footer.rowGroups[group]
    const chunk = columns.at(leaf.index)
    if (chunk?.encryption) throw new Error('It is encrypted, which is not supported.')
    if (chunk?.filePath) throw new Error(`Its data is in another file, ${chunk.filePath}.`)
    const meta = chunk?.meta
    if (!meta) throw damaged('a row group lacks this column')
    const cacheName = `${this.name.index}:${group}:${leaf.index}`
    const slices = Promise.all([this.reading.codec(meta.codec), turns.get(cacheName)]).then(([codec]) => {
      throwIfAborted(signal)
      return new ChunkReader({ file, cache, cacheName, chunk, meta, leaf, codec, rows, slackBytes, verifyChecksums }, signal).read(rowStart, rowEnd)
    })
    const turn = slices.catch(() => undefined).then(() => {
      if (turns.get(cacheName) === turn) turns.delete(cacheName)
    })
    turns.set(cacheName, turn)
    return slices
  }
}
