import type { ColumnType } from '../values/columnType.js'
import { KeyWriter, readDouble } from '../values/keyWriter.js'
import { MILLIS_PER_DAY, NANOS_PER_DAY } from '../values/moment.js'
import { RANK } from '../values/order.js'
import { Bins, MAX_BIN } from './aggregate/bins.js'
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

  get isOfNumbers(): boolean {
    return this.hasAxis && this.min?.key[0] === RANK.number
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
/** Milliseconds from a second to half a day that a clock shows as round. */
const CLOCK_WIDTHS = [1e3, 2e3, 5e3, 1e4, 15e3, 3e4, 6e4, 12e4, 3e5, 6e5, 9e5, 18e5, 36e5, 72e5, 108e5, 216e5, 432e5]

/** A few round widths, ascending, from about `least` on. */
function roundWidths(least: number, isMoment: boolean): number[] {
  const decimal = (least: number): number[] => [1, 2, 5, 10, 20].map(digit => Number(`${digit}e${Math.floor(Math.log10(least))}`))
  if (!isMoment || least <= 100) return decimal(least)
  return [200, 500, ...CLOCK_WIDTHS, ...decimal(Math.max(1, least / MILLIS_PER_DAY)).map(days => days * MILLIS_PER_DAY)]
}

/** Nothing where doubles are too coarse, or too far apart, for round edges. */
function roundEdges(low: number, high: number, isMoment: boolean, type: ColumnType | undefined): number[] | undefined {
  const least = (high - low) / BINS
  if (!(least >= 1e-18 && least <= 1e18)) return undefined
  for (const width of roundWidths(least, isMoment)) {
    const bins = new Bins(width, type?.kind === 'float' && type.bits === 32 ? type : undefined)
    const [first, last] = [low, high].map(value => Math.round(bins.edgeBelow(value) / width))
    // The last bin includes its end.
    const count = last - first + (asStored(bins.edge(last), type) === high ? 0 : 1)
    if (count > BINS) continue
    return Math.max(-first, last) < MAX_BIN && count > 0 ? Array.from({ length: count + 1 }, (_, bin) => bins.edge(first + bin) + 0) : undefined
  }
  return undefined
}

function evenEdges(low: number, high: number): number[] {
  // The span itself may be more than a double holds. In a very narrow one, neighbouring edges are the same double.
  const fits = Number.isFinite((high - low) * BINS)
  const edges = Array.from({ length: BINS }, (_, bin) => fits ? low + (high - low) * bin / BINS : low * (1 - bin / BINS) + high * (bin / BINS))
  return [...new Set(edges.filter(edge => edge === low || edge < high)), high]
}

/** The 32-bit float that shows as 0.7 is a little less, and yet lies on that edge. */
function asStored(edge: number, type: ColumnType | undefined): number {
  return type?.kind === 'float' && type.bits === 32 ? Math.fround(edge) : edge
}

/** Bins of one round width, from the one with the least finite value to the one with the greatest. */
export class Histogram {
  readonly bins: HistogramBin[]
  private readonly starts: number[]

  constructor(private readonly type: ColumnType | undefined, { low, high, isOfNumbers }: ValueRange) {
    const edges = roundEdges(low, high, !isOfNumbers, type) ?? evenEdges(low, high)
    this.starts = edges.slice(0, -1).map(edge => asStored(edge, type))
    this.bins = edges.slice(1).map((end, bin) => ({ start: edges[bin], end, count: 0 }))
  }

  add(batch: ColumnBatch): Steps {
    return visitKeys(batch, this.type, writer => {
      const position = axisPosition(writer)
      if (Number.isFinite(position)) this.bins[lastAtMost(this.starts, position)].count++
    })
  }
}
