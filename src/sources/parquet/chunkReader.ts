import type { ColumnChunk, ColumnMetaData } from 'hyparquet'
import type { ColumnBatch, Vector } from '../../columns/batch.js'
import type { ByteCache } from '../../dataframe/byteCache.js'
import { throwIfAborted } from '../../dataframe/errors.js'
import type { ByteSource } from '../bytes/byteSource.js'
import { CachedRegion } from '../bytes/cachedRegion.js'
import type { Codec } from '../codecs/codec.js'
import { damaged } from './damage.js'
import { openDataPage, type DataPage } from './dataPage.js'
import { DictionaryPage } from './dictionaryPage.js'
import type { Leaf } from './fields.js'
import { leafBatch } from './leafBatch.js'
import type { ReadContext } from './pageBody.js'
import { PageDirectory, type PageStart } from './pageDirectory.js'
import { readPageHeader, type LocatedHeader } from './pageHeader.js'

/** A chunk or page up to this size takes less time to read than a further round trip does. */
const SMALL_BYTES = 192 * 1024
/** The most that one read runs ahead while it walks over small pages. */
const MAX_WALK_BYTES = 2 * 2 ** 20
/** Rough cost of a cache entry's objects. */
const ENTRY_BYTES = 512

/** Consecutive entries of one leaf. `batch` has a slot for each; absent levels are as in `Levels`. */
export interface LeafSlice {
  batch: ColumnBatch
  repetition: Uint8Array | undefined
  definition: Uint8Array | undefined
}

export interface ChunkLocation {
  file: ByteSource
  cache: ByteCache<unknown>
  chunk: ColumnChunk
  meta: ColumnMetaData
  leaf: Leaf
  codec: Codec
  /** Of the row group. */
  rows: number
}

interface Held { heldBytes: number }
interface OpenPage { header: LocatedHeader, page: DataPage }

/** One read of one column chunk. What it learns goes into the cache. Reads of a chunk must not overlap in time. */
export class ChunkReader {
  private readonly context: ReadContext
  private readonly directory: PageDirectory
  /** Held here too, since one that is larger than the cache would be read again for each page. */
  private dictionary: DictionaryPage | undefined

  constructor(private readonly at: ChunkLocation, signal: AbortSignal) {
    const { file, cache, meta } = at
    // Writers leave 0 in either offset to mean that there is no such page.
    const start = Math.min(...[meta.dictionary_page_offset, meta.data_page_offset].map(Number).filter(offset => offset > 0))
    const end = start + Number(meta.total_compressed_size)
    if (!(end >= start && end <= file.byteLength)) throw damaged('a column lies outside the file')
    this.context = { region: new CachedRegion(file, cache, start, end), signal }
    this.directory = cache.get(this.key('directory')) as PageDirectory | undefined ?? new PageDirectory(start)
  }

  /** Rows count from the start of the row group. */
  async read(rowStart: number, rowEnd: number): Promise<LeafSlice[]> {
    const { region } = this.context
    try {
      if (rowStart > 0 && region.end - region.start > SMALL_BYTES) await this.directory.loadIndex(this.at.chunk, this.at.file, this.context)
      return await this.walk(rowStart, rowEnd)
    } finally {
      this.keep(this.key('directory'), this.directory, this.directory)
    }
  }

  private async walk(rowStart: number, rowEnd: number): Promise<LeafSlice[]> {
    const { cache, leaf, codec, meta } = this.at
    const { region, signal } = this.context
    const slices: LeafSlice[] = []
    let start = this.directory.nearest(rowStart)
    let aheadEnd = region.end - region.start <= SMALL_BYTES ? region.end : 0
    // A row of a list may go on in the next page, so that page has to be seen too.
    while (start.offset < region.end && start.firstRow < rowEnd + Math.sign(leaf.repetition)) {
      throwIfAborted(signal)
      const key = this.key(`page:${start.offset}`)
      const cached = cache.get(key) as OpenPage | undefined
      const header = cached?.header ?? await readPageHeader(start.offset, aheadEnd, this.context)
      let rows = (header.data_page_header ?? header.data_page_header_v2)?.num_values ?? 0
      if (rows > Number(meta.num_values)) throw damaged('a page has more values than its column')

      // In a list, only the levels tell how many rows a page has.
      if (rows > 0 && (leaf.repetition > 0 || start.firstRow + rows > rowStart)) {
        const page = cached?.page ?? await openDataPage(header, leaf, codec, this.context)
        rows = page.levels.rows
        try {
          slices.push(...await this.slice(page, rowStart - start.firstRow, rowEnd - start.firstRow))
        } finally {
          this.keep(key, { header, page }, page)
        }
      }

      const next = { offset: header.bodyEnd, firstRow: start.firstRow + rows }
      aheadEnd = Math.max(aheadEnd, readAheadEnd(start, next, rowEnd))
      this.directory.add(next)
      start = next
    }
    if (start.firstRow < rowEnd) throw damaged(`a column has ${start.firstRow} rows in a row group of ${this.at.rows}`)
    return slices
  }

  private async slice(page: DataPage, rowStart: number, rowEnd: number): Promise<LeafSlice[]> {
    const { levels } = page
    const start = levels.locate(rowStart)
    const end = levels.locate(rowEnd)
    if (start.entry === end.entry) return []
    const vector = await page.values(start, end, keys => this.lookup(keys), this.context)
    const definition = levels.definition?.subarray(start.entry, end.entry)
    const hasNulls = end.value - start.value < end.entry - start.entry
    const validity = hasNulls ? definition?.map(level => Number(level === this.at.leaf.definition)) : undefined
    const batch = leafBatch(this.at.leaf, end.entry - start.entry, vector, validity)
    return [{ batch, definition, repetition: levels.repetition?.subarray(start.entry, end.entry) }]
  }

  private async lookup(keys: Int32Array): Promise<Vector> {
    const { cache, leaf, codec } = this.at
    const key = this.key('dictionary')
    const dictionary = this.dictionary ??= cache.get(key) as DictionaryPage | undefined
      ?? new DictionaryPage(await readPageHeader(this.context.region.start, 0, this.context), leaf, codec)
    try {
      return await dictionary.lookup(keys, this.context)
    } finally {
      this.keep(key, dictionary, dictionary)
    }
  }

  private key(name: string): string {
    return `${name}:${this.at.leaf.index}:${this.context.region.start}`
  }

  /** Entries grow as more of them is read, so each use ends by stating the size anew. */
  private keep(key: string, value: unknown, { heldBytes }: Held): void {
    this.at.cache.set(key, value, ENTRY_BYTES + heldBytes)
  }
}

/** Over small pages, one long read towards the wanted row beats a round trip for each header. */
function readAheadEnd(page: PageStart, next: PageStart, rowEnd: number): number {
  const bytes = next.offset - page.offset
  const rows = next.firstRow - page.firstRow
  if (rows === 0 || bytes > SMALL_BYTES) return 0
  return next.offset + Math.min(MAX_WALK_BYTES, Math.ceil(bytes * (rowEnd - next.firstRow) / rows))
}
