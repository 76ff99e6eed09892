import { lastAtMost } from '../../../columns/lastAtMost.js'
import type { PageStart } from '../format/pageIndex.js'

/** The page starts of one chunk that are known so far: from its offset index, or from walking its headers. */
export class PageDirectory {
  /** Whether the offset index was looked for. It is used once at most. */
  triedIndex = false
  private offsets: number[]
  private firstRows = [0]

  constructor(private readonly chunkStart: number, private readonly chunkEnd: number) {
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

  /** Notes where a walk found a page. Gives false if the index says otherwise, and then forgets the index. */
  add({ offset, firstRow }: PageStart): boolean {
    const index = lastAtMost(this.offsets, offset)
    if (offset > this.offsets[this.offsets.length - 1]) {
      this.offsets.push(offset)
      this.firstRows.push(firstRow)
    } else if (this.offsets[index] === offset && this.firstRows[index] !== firstRow) {
      this.offsets = [this.chunkStart]
      this.firstRows = [0]
      return false
    }
    return true
  }

  /** The end of the chunk is noted too, so that the index is checked on its last page as on the others. */
  useIndex(pages: PageStart[] | undefined, rows: number): void {
    this.triedIndex = true
    if (!pages?.every(({ offset }) => offset >= this.chunkStart && offset < this.chunkEnd)) return
    this.offsets = [...pages.map(({ offset }) => offset), this.chunkEnd]
    this.firstRows = [...pages.map(({ firstRow }) => firstRow), rows]
  }
}
