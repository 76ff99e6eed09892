import { throwIfAborted } from '../async/abort.js'
import { runSteps } from '../async/pause.js'
import { inSteps, LIGHT_STEP } from '../columns/steps.js'
import type { ColumnType } from '../values/columnType.js'
import { own } from '../values/own.js'
import { checkOrderBy, shown, unknownColumnError } from './checkFrame.js'
import type { DataFrame, FetchRange, RowAddress } from './contract.js'

/** The checks that each of our frames makes on what it is asked. */
export interface ArgumentChecks {
  row(at: RowAddress): void
  /** Gives the column's index in the header. */
  column(name: string): number
  /** Gives the indexes of the wanted columns. */
  fetch(want: FetchRange): number[]
}

export type FrameShape = Pick<DataFrame, 'header' | 'numRows' | 'sortable' | 'multiSort' | 'complete'>

export function checkColumns({ header }: Pick<DataFrame, 'header'>, columns: readonly string[]): void {
  if (columns === header) return
  const given: unknown = columns
  if (!Array.isArray(given)) throw new TypeError(`columns has to be an array of column names, not ${shown(given)}.`)
  const names = new Set(header)
  for (const name of columns) if (!names.has(name)) throw unknownColumnError(name)
}

/** Reads the shape anew at each check, so a frame may gain rows and columns. */
export function argumentChecks(shape: FrameShape): ArgumentChecks {
  const indexesOf = (): Map<string, number> => new Map(shape.header.map((name, index) => [name, index]))
  let indexes = indexesOf()

  function column(name: string): number {
    if (!indexes.has(name) && shape.header.includes(name)) indexes = indexesOf()
    const index = indexes.get(name)
    if (index === undefined) throw unknownColumnError(name)
    return index
  }

  return {
    column,
    row({ row, orderBy }) {
      checkOrderBy(shape, orderBy)
      if (!Number.isInteger(row) || row < 0 || row >= shape.numRows) {
        throw new RangeError(`There is no row ${row} in a frame of ${shape.numRows} rows.`)
      }
    },
    fetch({ rowStart, rowEnd, columns = shape.header, orderBy, signal }) {
      throwIfAborted(signal)
      checkOrderBy(shape, orderBy)
      // A frame that grows takes any range, even once it is complete: the caller may not have heard of the end yet.
      checkRange(rowStart, rowEnd, shape.numRows, shape.complete !== undefined)
      return columns.map(column)
    },
  }
}

export function checkRange(rowStart: number, rowEnd: number, numRows: number, mayReachPast: boolean): void {
  if (!Number.isInteger(rowStart) || !Number.isInteger(rowEnd) || rowStart < 0 || rowEnd < rowStart || rowEnd > numRows && !mayReachPast) {
    throw new RangeError(`Rows ${rowStart} to ${rowEnd} are not a range in a frame of ${numRows} rows.`)
  }
}

const DEFAULT_CACHE_BYTES = 64 * 2 ** 20

/** A `maxCacheBytes` option, checked and with its default. */
export function cacheBudget(maxCacheBytes: unknown = DEFAULT_CACHE_BYTES): number {
  if (typeof maxCacheBytes === 'number' && maxCacheBytes >= 0) return maxCacheBytes
  throw new RangeError(`maxCacheBytes has to be 0 or more, not ${shown(maxCacheBytes)}.`)
}

export function absentRowError(rowNumber: unknown): Error {
  return new RangeError(`This frame has no row with the row number ${shown(rowNumber)}.`)
}

/** A copy, and one more than the highest of them. */
export async function checkedRowNumbers(numbers: ArrayLike<number>, signal: AbortSignal | undefined): Promise<{ rows: Uint32Array, end: number }> {
  const rows = new Uint32Array(numbers.length)
  let end = 0
  await runSteps(inSteps(0, rows.length, LIGHT_STEP, (from, to) => {
    for (let at = from; at < to; at++) {
      rows[at] = numbers[at]
      if (rows[at] !== numbers[at]) throw absentRowError(numbers[at])
      end = Math.max(end, rows[at] + 1)
    }
  }), signal)
  return { rows, end }
}

export function columnTypeOf({ columnTypes }: Pick<DataFrame, 'columnTypes'>, column: string): ColumnType | undefined {
  return own(columnTypes, column)
}
