import type { ColumnType } from '../values/columnType.js'
import { KeyWriter, readDouble } from '../values/keyWriter.js'
import { NANOS_PER_DAY } from '../values/moment.js'
import { RANK } from '../values/order.js'
import type { ColumnBatch } from './batch.js'
import { visitKeys } from './batchKeys.js'
import { batchValue } from './batchValue.js'
import { lastAtMost } from './lastAtMost.js'
import type { Steps } from './steps.js'

/** Where a key lies on an axis: a number as itself, and a moment in milliseconds. NaN for anything else. */
function axisPosition({ bytes, view, length }: KeyWriter): number {
  if (bytes[0] === RANK.number) return readDouble(view, 1)
  if (bytes[0] !== RANK.moment) return NaN
  return readDouble(view, 1) * (NANOS_PER_DAY / 1e6) + (length > 9 ? readDouble(view, 9) / 1e6 : 0)
}

interface Extreme { key: Uint8Array, value: unknown }

/** The counts and extremes of a column, in the one order. */
export class ValueRange {
  count = 0
  nulls = 0
  min: Extreme | undefined
  max: Extreme | undefined
  /** The least and greatest finite positions on an axis. */
  low = Infinity
  high = -Infinity

  constructor(private readonly type: ColumnType | undefined) {}

  /** Whether the values, nulls aside, are all numbers or all moments. */
  get hasAxis(): boolean {
    const rank = this.min?.key[0]
    return rank === this.max?.key[0] && (rank === RANK.number || rank === RANK.moment)
  }

  * add(batch: ColumnBatch): Steps {
    this.count += batch.length
    // In a sorted column every row is a new extreme, so the values are made only at the end of a batch.
    const least = new KeyWriter()
    const greatest = new KeyWriter()
    let leastIndex = -1
    let greatestIndex = -1
    yield* visitKeys(batch, this.type, (writer, index) => {
      if (writer.bytes[0] === RANK.null) {
        this.nulls++
        return
      }
      if (leastIndex < 0 || writer.compareWith(least) < 0) {
        least.become(writer)
        leastIndex = index
      }
      if (greatestIndex < 0 || writer.compareWith(greatest) > 0) {
        greatest.become(writer)
        greatestIndex = index
      }
      const position = axisPosition(writer)
      if (position < this.low && position !== -Infinity) this.low = position
      if (position > this.high && position !== Infinity) this.high = position
    })
    if (leastIndex < 0) return
    if (!this.min || least.compare(this.min.key) < 0) this.min = { key: least.take(), value: batchValue(batch, leastIndex) }
    if (!this.max || greatest.compare(this.max.key) > 0) this.max = { key: greatest.take(), value: batchValue(batch, greatestIndex) }
  }
}

/** Counts the values from `start` up to `end`. The last bin includes its end. */
export interface HistogramBin { start: number, end: number, count: number }

const BINS = 20

/** Bins of equal width from the least finite value to the greatest. */
export class Histogram {
  readonly bins: HistogramBin[]
  private readonly starts: number[]

  constructor(private readonly type: ColumnType | undefined, low: number, high: number) {
    // The span itself may be more than a double holds. In a very narrow one, neighbouring edges are the same double.
    const fits = Number.isFinite((high - low) * BINS)
    const edgeOf = (bin: number): number => fits ? low + (high - low) * bin / BINS : low * (1 - bin / BINS) + high * (bin / BINS)
    const edges = Array.from({ length: BINS }, (_, bin) => edgeOf(bin))
    this.starts = [...new Set(edges.filter(edge => edge === low || edge < high))]
    this.bins = this.starts.map((start, bin) => ({ start, end: this.starts.at(bin + 1) ?? high, count: 0 }))
  }

  add(batch: ColumnBatch): Steps {
    return visitKeys(batch, this.type, writer => {
      const position = axisPosition(writer)
      if (Number.isFinite(position)) this.bins[lastAtMost(this.starts, position)].count++
    })
  }
}
