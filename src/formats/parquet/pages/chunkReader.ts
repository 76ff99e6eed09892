import { throwIfAborted } from '../../../async/abort.js'
import type { ColumnBatch, Vector } from '../../../columns/batch.js'
import type { Codec } from '../../../io/codecs/codec.js'
import { readPageStarts, type PageStart } from '../format/pageIndex.js'
import type { ColumnChunk } from '../format/structures.js'
import { leafBatch } from '../logical/leafBatch.js'
import { damaged, LimitError, MAX_NESTED_VALUES } from '../refusals.js'
import type { Leaf } from '../schema/fields.js'
import { openDataPage, type DataPage } from './dataPage.js'
import { DictionaryPage } from './dictionaryPage.js'
import type { ReadContext } from './pageBody.js'
import { chunkRegion, type ChunkBytes } from './pageCache.js'
import { PageDirectory } from './pageDirectory.js'
import { readPageHeader, verifyChecksum, type LocatedHeader } from './pageHeader.js'
import { picksIn, type WantedRows } from './wantedRows.js'

/** A chunk or page up to this size takes less time to read than a further round trip does. */
const SMALL_BYTES = 192 * 1024
/** The most that one read runs ahead while it walks over small pages. */
const MAX_WALK_BYTES = 2 * 2 ** 20
/** The most that is read on a guess of where rows lie, and by how much the guess is stretched. */
const MAX_GUESS_BYTES = 4 * 2 ** 20
const GUESS_ROOM = 1.2
/** Rough cost of a cache entry's objects. */
const ENTRY_BYTES = 512

/** Consecutive entries of one leaf. `batch` has a slot for each; absent levels are as in `Levels`. */
export interface LeafSlice {
  batch: ColumnBatch
  repetition: Uint8Array | undefined
  definition: Uint8Array | undefined
}

export interface ChunkLocation extends ChunkBytes {
  chunk: ColumnChunk
  leaf: Leaf
  codec: Codec
  /** Of the row group. */
  rows: number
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

  constructor(private readonly at: ChunkLocation, private readonly wanted: WantedRows, signal: AbortSignal) {
    const { region, end } = chunkRegion(at)
    this.end = end
    this.context = { region, signal }
    this.directory = at.cache.get(this.key('directory')) as PageDirectory | undefined ?? new PageDirectory(region.start, end)
  }

  async read(): Promise<LeafSlice[]> {
    const { file, chunk, meta, rows } = this.at
    const { rowStart, picks, passEnd } = this.wanted
    try {
      if (picks ? passEnd > 0 : rowStart === 0) this.readAhead(this.context.region.start)
      if (rowStart > 0 && meta.compressedBytes > SMALL_BYTES && !this.directory.triedIndex) {
        this.directory.useIndex(await readPageStarts(file, chunk, rows, this.context.signal), rows)
      }
      const slices = await this.walk() ?? await this.walk()
      if (!slices) throw damaged('the pages of a column overlap')
      return slices
    } finally {
      this.keep(this.key('directory'), this.directory, this.directory)
    }
  }

  /** Gives nothing if the pages proved the offset index wrong. The next walk then does without it. */
  private async walk(): Promise<LeafSlice[] | undefined> {
    const { cache, leaf, meta, rows: groupRows } = this.at
    const { rowStart, rowEnd, picks } = this.wanted
    const { signal } = this.context
    const slices: LeafSlice[] = []
    let start = this.directory.nearest(rowStart)
    let aheadEnd = this.firstReadEnd(start)
    // A row of a list may go on in the next page, so that page has to be seen too.
    while (start.offset < this.end && start.firstRow < rowEnd + Math.sign(leaf.repetition)) {
      throwIfAborted(signal)
      const nextRow = picks ? picksIn(picks, start.firstRow, rowEnd)[0] : rowStart
      const cached = cache.get(this.key(`page:${start.offset}`)) as OpenPage | undefined
      const header = cached?.header ?? await readPageHeader(start.offset, aheadEnd, this.context)
      let rows = header.entries
      if (rows > (leaf.repetition > 0 ? meta.numValues : groupRows)) throw damaged('a page has more values than its column')

      // In a list, only the levels tell how many rows a page has.
      if (rows > 0 && (leaf.repetition > 0 || start.firstRow + rows > nextRow)) rows = await this.readPage(start, header, cached?.page, slices)

      const next = { offset: header.bodyEnd, firstRow: start.firstRow + rows }
      if (!this.directory.add(next)) return undefined
      if (next.firstRow > groupRows) throw damaged(`a column has more rows than its row group of ${groupRows}`)
      aheadEnd = Math.max(aheadEnd, readAheadEnd(start, next, picks ? nextRow + 1 : rowEnd))
      const known = picks && next.firstRow < rowEnd ? this.directory.nearest(picksIn(picks, next.firstRow, rowEnd)[0]) : next
      start = known.offset > next.offset ? known : next
    }
    if (start.firstRow < rowEnd) throw damaged(`a column has ${start.firstRow} rows in a row group of ${groupRows}`)
    return slices
  }

  /** How far the read of a walk's first header goes. If it is the chunk's first, the rows may well lie in the same page, as DuckDB's do. */
  private firstReadEnd({ offset }: PageStart): number {
    const { at: { meta: { compressedBytes }, chunk, rows }, context: { region }, wanted } = this
    if (compressedBytes <= SMALL_BYTES) return region.end
    const bytes = Math.ceil(GUESS_ROOM * compressedBytes * wanted.rowEnd / rows)
    return offset === region.start && !chunk.offsetIndexOffset && bytes <= MAX_GUESS_BYTES ? offset + bytes : 0
  }

  /** Adds what is wanted of a page to `slices`, and gives the number of rows that begin in it. */
  private async readPage({ offset, firstRow }: PageStart, header: LocatedHeader, cached: DataPage | undefined, slices: LeafSlice[]): Promise<number> {
    const { wanted, at: { cache, leaf, codec, verifyChecksums, rows: groupRows } } = this
    const isPassing = wanted.passesOver(firstRow, Math.min(header.entries, groupRows - firstRow))
    const context = { ...this.context, isPassing, borrows: wanted.borrows }
    if (!cached?.isWhole && firstRow + header.entries > wanted.rowStart) this.readAhead(offset)
    if (!cached && verifyChecksums) await verifyChecksum(header, context)
    const page = cached ?? await openDataPage(header, leaf, codec, context)
    if (firstRow === 0 && page.levels.repetition?.[0]) throw damaged('a column starts in the middle of a row')
    const { rows } = page.levels
    const key = this.key(`page:${offset}`)
    try {
      if (wanted.picks) slices.push(await this.pick(page, picksIn(wanted.picks, firstRow, firstRow + rows).map(row => row - firstRow), context))
      else slices.push(...await this.slice(page, wanted.rowStart - firstRow, wanted.rowEnd - firstRow, context))
    } finally {
      const isLeft = isPassing && (wanted.picks !== undefined || wanted.rowEnd >= firstRow + rows)
      if (isLeft && page.release()) cache.remove(key)
      else this.keep(key, { header, page }, page)
    }
    return rows
  }

  /** In a pass, begins to read what lies after `offset`, so that it arrives while the bytes before it are decoded. */
  private readAhead(offset: number): void {
    const { wanted: { passEnd, aheadBytes }, context: { region, signal }, at: { rows } } = this
    const limit = region.start + Math.ceil((region.end - region.start) * Math.min(1, passEnd / rows))
    region.readAhead(offset, offset + aheadBytes, aheadBytes, limit, signal)
  }

  private async openDictionary(): Promise<DictionaryPage> {
    const header = await readPageHeader(this.context.region.start, 0, this.context)
    if (this.at.verifyChecksums) await verifyChecksum(header, this.context)
    return new DictionaryPage(header, this.at.leaf, this.at.codec)
  }

  private async pick(page: DataPage, rows: Uint32Array, context: ReadContext): Promise<LeafSlice> {
    const indexes = page.levels.rowIndexes(rows)
    const validity = indexes.includes(-1) ? Uint8Array.from(indexes, index => Number(index >= 0)) : undefined
    const vector = await page.values(indexes, keys => this.lookup(keys), context)
    return { batch: leafBatch(this.at.leaf, rows.length, vector, validity), definition: undefined, repetition: undefined }
  }

  private async slice(page: DataPage, rowStart: number, rowEnd: number, context: ReadContext): Promise<LeafSlice[]> {
    const { leaf } = this.at
    const { levels } = page
    const start = levels.locate(rowStart)
    const end = levels.locate(rowEnd)
    const entries = end.entry - start.entry
    if (entries === 0) return []
    if (leaf.repetition > 0 && (this.entriesTaken += entries) > MAX_NESTED_VALUES) throw new LimitError('A list', MAX_NESTED_VALUES, 'items')
    const hasNulls = end.value - start.value < entries
    const run = hasNulls ? undefined : await page.run(start.value, end.value, keys => this.lookup(keys), context)
    const vector = run ?? await page.values(levels.valueIndexes(start, end), keys => this.lookup(keys), context)
    const definition = levels.definition?.subarray(start.entry, end.entry)
    const validity = hasNulls ? definition?.map(level => Number(level === leaf.definition)) : undefined
    return [{ batch: leafBatch(leaf, entries, vector, validity), definition, repetition: levels.repetition?.subarray(start.entry, end.entry) }]
  }

  private async lookup(keys: Int32Array): Promise<Vector> {
    const key = this.key('dictionary')
    const dictionary = this.dictionary ??= this.at.cache.get(key) as DictionaryPage | undefined ?? await this.openDictionary()
    try {
      return await dictionary.lookup(keys, this.context, this.wanted.borrows)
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
