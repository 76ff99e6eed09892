/** A position among the rows that a change of their heights does not move: `within` pixels into a row. */
export interface RowAnchor { row: number, within: number }

/**
 * Turns rows into pixels and back. No other code knows how high a row is. An offset counts from the top of the first row.
 * A feature may give the viewport an axis of its own, on which `rowHeight` is only that of one line.
 */
export class RowAxis {
  constructor(readonly count: number, readonly rowHeight: number) {}

  /** Of all rows. */
  get height(): number {
    return this.offsetOf(this.count)
  }

  offsetOf(row: number): number {
    return row * this.rowHeight
  }

  /** An axis of the same kind. */
  resized(count: number, rowHeight: number): RowAxis {
    return new RowAxis(count, rowHeight)
  }

  /** From the top of one row to the top of another. */
  distance(from: number, to: number): number {
    return this.offsetOf(to) - this.offsetOf(from)
  }

  /** The nearest offset at which a viewport of this height shows the row whole, or at least its top. */
  offsetToShow(row: number, offset: number, height: number): number {
    return Math.min(this.offsetOf(row), Math.max(offset, this.offsetOf(row + 1) - height))
  }

  rowAt(offset: number): number {
    return Math.floor(offset / this.rowHeight)
  }

  /** The first row that lies wholly below an offset, or the count. */
  rowAfter(offset: number): number {
    return Math.min(this.count, Math.ceil(offset / this.rowHeight))
  }

  /** How many rows fill a height, with a fraction. Where heights differ, they are those below the row `after`. */
  rowsIn(height: number, after?: number): number
  rowsIn(height: number): number {
    return height / this.rowHeight
  }

  anchorAt(offset: number): RowAnchor {
    const row = this.rowAt(offset)
    return { row, within: offset - this.offsetOf(row) }
  }

  /** The anchor may be from another axis, on which its row was higher. */
  offsetAt({ row, within }: RowAnchor): number {
    return this.offsetOf(row) + (within < this.rowHeight ? within : 0)
  }
}
