import { lastAtMost } from '../../columns/lastAtMost.js'
import { RowAxis, type RowAnchor } from '../../grid/rows/rowAxis.js'

/** In whole pixels. `panel` is the part of `height` that lies under the cells. */
export interface RowSize { height: number, panel: number }

/** How high the rows with no size of their own are taken to be: those before the row `pivot`, and the others. */
export interface Guess { pivot: number, above: number, below: number }

/** An axis on which a few rows have sizes of their own. Its cost follows their number, and never the count. */
export class MeasuredAxis extends RowAxis {
  readonly #rows: Float64Array
  /** The height of all of `#rows` before each index. */
  readonly #sums: Float64Array
  readonly #pivot: number
  /** Rows with no size before the pivot. */
  readonly #guessedAbove: number

  /** `estimate` is the height of a typical row. `sizes` may have rows past the count, for when that grows. */
  constructor(
    count: number,
    rowHeight: number,
    readonly estimate = rowHeight,
    readonly sizes: ReadonlyMap<number, RowSize> = new Map(),
    readonly guess: Guess = { pivot: 0, above: estimate, below: estimate },
  ) {
    super(count, rowHeight)
    this.#rows = Float64Array.from(sizes.keys()).sort()
    this.#sums = new Float64Array(this.#rows.length + 1)
    this.#rows.forEach((row, index) => { this.#sums[index + 1] = this.#sums[index] + (sizes.get(row)?.height ?? 0) })
    this.#pivot = Math.min(guess.pivot, count)
    this.#guessedAbove = this.#pivot - this.#indexOf(this.#pivot)
  }

  /** The rows with no size before this one, and the height of the others. */
  before(row: number): { guessed: number, measured: number } {
    const index = this.#indexOf(row)
    return { guessed: row - index, measured: this.#sums[index] }
  }

  /** In whole pixels, which keeps text sharp. */
  override offsetOf(row: number): number {
    const index = this.#indexOf(row)
    const above = Math.min(row - index, this.#guessedAbove)
    return this.#sums[index] + Math.round(above * this.guess.above) + Math.round((row - index - above) * this.guess.below)
  }

  override resized(count: number, rowHeight: number): RowAxis {
    if (rowHeight !== this.rowHeight) return new MeasuredAxis(count, rowHeight)
    return new MeasuredAxis(count, rowHeight, this.estimate, this.sizes, { pivot: this.#pivot, above: this.guess.above, below: this.estimate })
  }

  /** Cells that are taller than the viewport stay where they are while they fill it. */
  override offsetToShow(row: number, offset: number, height: number): number {
    const isFilled = offset >= this.offsetOf(row) && offset + height <= this.offsetOf(row + 1) - (this.sizes.get(row)?.panel ?? 0)
    return isFilled ? offset : super.offsetToShow(row, offset, height)
  }

  override rowAt(offset: number): number {
    let [low, high] = [0, this.count]
    while (low < high) {
      const middle = Math.ceil((low + high) / 2)
      if (this.offsetOf(middle) <= offset) low = middle
      else high = middle - 1
    }
    return low
  }

  override rowAfter(offset: number): number {
    const row = this.rowAt(offset)
    return Math.min(this.count, this.offsetOf(row) < offset ? row + 1 : row)
  }

  override rowsIn(height: number, after = -1): number {
    return Math.max(0, this.rowAfter(this.offsetOf(after + 1) + height) - after - 1)
  }

  override offsetAt({ row, within }: RowAnchor): number {
    return this.offsetOf(row) + (within < this.distance(row, row + 1) ? within : 0)
  }

  /** How many of `#rows` lie before a row. */
  #indexOf(row: number): number {
    return this.#rows.length === 0 || row <= this.#rows[0] ? 0 : lastAtMost(this.#rows, row - 1) + 1
  }
}
