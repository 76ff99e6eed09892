import type { ColumnChunk } from 'hyparquet'
import { readOffsetIndex } from 'hyparquet/src/indexes.js'
import { lastAtMost } from '../../columns/lastAtMost.js'
import type { ByteSource } from '../bytes/byteSource.js'
import type { ReadContext } from './pageBody.js'

/** `firstRow` counts the rows of the chunk that begin before the page at file offset `offset`. */
export interface PageStart { offset: number, firstRow: number }

/** The page starts of one chunk that are known so far: from its offset index, or from walking its headers. */
export class PageDirectory {
  private offsets: number[]
  private firstRows = [0]
  private triedIndex = false

  constructor(chunkStart: number) {
    this.offsets = [chunkStart]
  }

  get heldBytes(): number {
    return 16 * this.offsets.length
  }

  /** The last known page at or before the one in which `row` begins. */
  nearest(row: number): PageStart {
    const index = lastAtMost(this.firstRows, row)
    return { offset: this.offsets[index], firstRow: this.firstRows[index] }
  }

  add({ offset, firstRow }: PageStart): void {
    if (offset <= this.offsets[this.offsets.length - 1]) return
    this.offsets.push(offset)
    this.firstRows.push(firstRow)
  }

  /** The index only saves a walk, so one that makes no sense is passed over. */
  async loadIndex(chunk: ColumnChunk, file: ByteSource, { region, signal }: ReadContext): Promise<void> {
    const start = Number(chunk.offset_index_offset)
    const end = start + Number(chunk.offset_index_length)
    if (this.triedIndex || !(start > 0 && end > start && end <= file.byteLength)) return
    const pages = decodeIndex(await file.read(start, end, signal))
    this.triedIndex = true
    const isSound = pages[0]?.firstRow === 0 && pages.every(({ offset, firstRow }, index) =>
      offset >= region.start && offset < region.end && (index === 0 || offset > pages[index - 1].offset && firstRow >= pages[index - 1].firstRow))
    if (!isSound) return
    this.offsets = pages.map(({ offset }) => offset)
    this.firstRows = pages.map(({ firstRow }) => firstRow)
  }
}

function decodeIndex(bytes: Uint8Array): PageStart[] {
  try {
    const index = readOffsetIndex({ view: new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength), offset: 0 })
    return index.page_locations.map(page => ({ offset: Number(page.offset), firstRow: Number(page.first_row_index) }))
  } catch {
    return []
  }
}
