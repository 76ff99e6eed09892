import type { ColumnBatch, Vector } from '../../../columns/batch.js'
import type { ByteCache } from '../../../dataframe/byteCache.js'
import { throwIfAborted } from '../../../dataframe/errors.js'
import type { ByteSource } from '../../bytes/byteSource.js'
import { CachedRegion } from '../../bytes/cachedRegion.js'
import type { Codec } from '../../codecs/codec.js'
import { damaged } from '../damage.js'
import { readPageStarts, type PageStart } from '../format/pageIndex.js'
import type { ColumnChunk, ColumnMetadata } from '../format/structures.js'
import { LimitError, MAX_NESTED_VALUES } from '../limits.js'
import { leafBatch } from '../logical/leafBatch.js'
import type { Leaf } from '../schema/fields.js'
import { verifyChecksum } from './checksum.js'
import { openDataPage, type DataPage } from './dataPage.js'
import { DictionaryPage } from './dictionaryPage.js'
import type { ReadContext } from './pageBody.js'
import { PageDirectory } from './pageDirectory.js'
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
  /** Sets this chunk's entries apart in the cache. */
  cacheName: string
  chunk: ColumnChunk
  meta: ColumnMetadata
  leaf: Leaf
  codec: Codec
  /** Of the row group. */
  rows: number
  /** How far its last page may reach past the end that the footer gives. */
  slackBytes: number
  verifyChecksums: boolean
}

interface Held { heldBytes: number }
interface OpenPage { header: LocatedHeader, page: DataPage }

/** One read of one column chunk. What it learns goes into the cache. Reads of a chunk must not overlap in time. */
export class ChunkReader {
  private readonly context: ReadContext
  private readonly directory: PageDirectory
  /** No page starts at or after this file offset. */
  private readonly end: number
  /** Held here too, since one that is larger than the cache would be read again for each page. */
  private dictionary: DictionaryPage | undefined
  private entriesTaken = 0

  constructor(private readonly at: ChunkLocation, signal: AbortSignal) {
    const { file, cache, cacheName, meta, slackBytes } = at
    // Writers leave 0 in either offset to mean that there is no such page.
    const start = Math.min(...[meta.dictionaryPageOffset ?? 0, meta.dataPageOffset].filter(offset => offset > 0))
    const end = this.end = start + meta.compressedBytes
    if (!(end >= start && end <= file.byteLength)) throw damaged('a column lies outside the file')
    this.context = { region: new CachedRegion(file, cache, start, Math.min(end + slackBytes, file.byteLength), cacheName), signal }
    this.directory = cache.get(this.key('directory')) as PageDirectory | undefined ?? new PageDirectory(start, end)
  }

  /** Rows count from the start of the row group. */
  async read(rowStart: number, rowEnd: number): Promise<LeafSlice[]> {
    const { file, chunk, meta, rows } = this.at
    try {
      if (rowStart > 0 && meta.compressedBytes > SMALL_BYTES && !this.directory.triedIndex) {
        this.directory.useIndex(await readPageStarts(file, chunk, rows, this.context.signal), rows)
      }
      const slices = await this.walk(rowStart, rowEnd) ?? await this.walk(rowStart, rowEnd)
      if (!slices) throw damaged('the pages of a column overlap')
      return slices
    } finally {
      this.keep(this.key('directory'), this.directory, this.directory)
    }
  }

  /** Gives nothing if the pages proved the offset index wrong. The next walk then does without it. */
  private async walk(rowStart: number, rowEnd: number): Promise<LeafSlice[] | undefined> {
    const { cache, leaf, meta, rows: groupRows } = this.at
    const { region, signal } = this.context
    const slices: LeafSlice[] = []
    let start = this.directory.nearest(rowStart)
    let aheadEnd = meta.compressedBytes <= SMALL_BYTES ? region.end : 0
    // A row of a list may go on in the next page, so that page has to be seen too.
    while (start.offset < this.end && start.firstRow < rowEnd + Math.sign(leaf.repetition)) {
      throwIfAborted(signal)
      const key = this.key(`page:${start.offset}`)
      const cached = cache.get(key) as OpenPage | undefined
      const header = cached?.header ?? await readPageHeader(start.offset, aheadEnd, this.context)
      let rows = header.entries
      if (rows > (leaf.repetition > 0 ? meta.numValues : groupRows)) throw damaged('a page has more values than its column')

      // In a list, only the levels tell how many rows a page has.
      if (rows > 0 && (leaf.repetition > 0 || start.firstRow + rows > rowStart)) {
        const page = cached?.page ?? await this.openPage(header)
        if (start.firstRow === 0 && page.levels.repetition?.[0]) throw damaged('a column starts in the middle of a row')
        rows = page.levels.rows
        try {
          slices.push(...await this.slice(page, rowStart - start.firstRow, rowEnd - start.firstRow))
        } finally {
          this.keep(key, { header, page }, page)
        }
      }

      const next = { offset: header.bodyEnd, firstRow: start.firstRow + rows }
      if (!this.directory.add(next)) return undefined
      if (next.firstRow > groupRows) throw damaged(`a column has more rows than its row group of ${groupRows}`)
      aheadEnd = Math.max(aheadEnd, readAheadEnd(start, next, rowEnd))
      start = next
    }
    if (start.firstRow < rowEnd) throw damaged(`a column has ${start.firstRow} rows in a row group of ${groupRows}`)
    return slices
  }

  private async openPage(header: LocatedHeader): Promise<DataPage> {
    if (this.at.verifyChecksums) await verifyChecksum(header, this.context)
    return openDataPage(header, this.at.leaf, this.at.codec, this.context)
  }

  private async openDictionary(): Promise<DictionaryPage> {
    const header = await readPageHeader(this.context.region.start, 0, this.context)
    if (this.at.verifyChecksums) await verifyChecksum(header, this.context)
    return new DictionaryPage(header, this.at.leaf, this.at.codec)
  }

  private async slice(page: DataPage, rowStart: number, rowEnd: number): Promise<LeafSlice[]> {
    const { leaf } = this.at
    const { levels } = page
    const start = levels.locate(rowStart)
    const end = levels.locate(rowEnd)
    const entries = end.entry - start.entry
    if (entries === 0) return []
    if (leaf.repetition > 0 && (this.entriesTaken += entries) > MAX_NESTED_VALUES) throw new LimitError('A list', MAX_NESTED_VALUES, 'items')
    const vector = await page.values(start, end, keys => this.lookup(keys), this.context)
    const definition = levels.definition?.subarray(start.entry, end.entry)
    const validity = end.value - start.value < entries ? definition?.map(level => Number(level === leaf.definition)) : undefined
    return [{ batch: leafBatch(leaf, entries, vector, validity), definition, repetition: levels.repetition?.subarray(start.entry, end.entry) }]
  }

  private async lookup(keys: Int32Array): Promise<Vector> {
    const key = this.key('dictionary')
    const dictionary = this.dictionary ??= this.at.cache.get(key) as DictionaryPage | undefined ?? await this.openDictionary()
    try {
      return await dictionary.lookup(keys, this.context)
    } finally {
      this.keep(key, dictionary, dictionary)
    }
  }

  private key(name: string): string {
    return `${this.at.cacheName}:${name}`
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
