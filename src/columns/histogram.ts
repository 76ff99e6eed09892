import type { ColumnType } from '../values/columnType.js'
import type { ColumnBatch } from './batch.js'
import { visitKeys } from './batchKeys.js'
import { lastAtMost } from './lastAtMost.js'
import type { Steps } from './steps.js'
import { axisPosition } from './valueRange.js'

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
