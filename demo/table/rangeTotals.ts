import { aggregateDataFrame, computedDataFrame, type Aggregate, type DataFrame, type OrderBy, type Progress, type ReadableFrame } from 'hightable'
import { added, decimalOf, decimalText, quotientText } from '../ui/decimals.js'
import { isNumberType, typeOf } from '../workspace/filters.js'

/** Cells as the table shows them. */
export interface CellRange { frame: ReadableFrame, orderBy: OrderBy | undefined, rowStart: number, rowEnd: number, columns: string[] }

/** `count` is of the cells that are not null. The others are of those that hold numbers, and absent where none does. */
export interface RangeTotals { count: number, sum?: string, mean?: string }

function rowsOf({ frame, orderBy, rowStart, rowEnd }: CellRange): ReadableFrame {
  // All rows add up to the same in any order, and a file does that in its worker.
  if (rowStart === 0 && rowEnd >= frame.numRows && frame.complete !== false) return frame
  return {
    header: frame.header,
    columnTypes: { ...frame.columnTypes },
    numRows: Math.min(rowEnd, frame.numRows) - rowStart,
    getRowNumber: ({ row }) => ({ value: row }),
    getCell: ({ row, column }) => frame.getCell({ row: rowStart + row, column, orderBy }),
    fetch: async want => frame.fetch?.({ ...want, rowStart: rowStart + want.rowStart, rowEnd: rowStart + want.rowEnd, orderBy }),
  }
}

async function totalsOf(frame: ReadableFrame, ops: Aggregate['op'][], columns: string[], options: Pick<Parameters<typeof aggregateDataFrame>[1], 'signal' | 'onProgress'>): Promise<unknown[][]> {
  if (columns.length === 0) return []
  const aggregates = Object.fromEntries(columns.flatMap(column => ops.map(op => [`${op} ${column}`, { op, column }])))
  const totals: DataFrame & { close(): void } = await aggregateDataFrame(frame, { ...options, aggregates })
  try {
    await totals.fetch({ rowStart: 0, rowEnd: 1, signal: options.signal })
    return columns.map(column => ops.map((op): unknown => totals.getCell({ row: 0, column: `${op} ${column}` })?.value))
  } finally {
    totals.close()
  }
}

/** Over all rows of the range, loaded or not. Integers and decimals add up exactly. */
export async function rangeTotals(range: CellRange, signal: AbortSignal, onProgress?: (progress: Progress) => void): Promise<RangeTotals> {
  const { columns } = range
  const frame = rowsOf(range)
  const options = { signal, onProgress }
  const typed = columns.filter(column => isNumberType(typeOf(frame, column)))
  const mixed = columns.filter(column => [undefined, 'json'].includes(typeOf(frame, column)?.kind))
  const numbersOf = (column: string): [string, { from: string[], value: (record: Record<string, unknown>) => unknown }] =>
    [column, { from: [column], value: record => ['number', 'bigint'].includes(typeof record[column]) ? record[column] : null }]
  const numbers = computedDataFrame(frame, Object.fromEntries(mixed.map(numbersOf)))
  try {
    const ofTyped = await totalsOf(frame, ['count', 'sum'], typed, options)
    const ofOthers = await totalsOf(frame, ['count'], columns.filter(column => !typed.includes(column)), options)
    const summed = [...ofTyped, ...await totalsOf(numbers, ['count', 'sum'], mixed, options)].filter(([count]) => Number(count) > 0)
    const countOf = (totals: unknown[][]): number => totals.reduce((all, [count]) => all + Number(count), 0)
    const count = countOf([...ofTyped, ...ofOthers])
    if (summed.length === 0) return { count }
    const decimals = summed.flatMap(([, sum]) => decimalOf(sum) ?? [])
    // Floats have no more digits than a double, and NaN and the infinities have none.
    if (decimals.length < summed.length || summed.every(([, sum]) => typeof sum === 'number')) {
      const sum = decimals.length < summed.length ? summed.reduce((all, [, sum]) => all + Number(sum), 0) : Number(decimalText(decimals.reduce(added)))
      return { count, sum: String(sum), mean: String(sum / countOf(summed)) }
    }
    const sum = decimals.reduce(added)
    return { count, sum: decimalText(sum), mean: quotientText(sum, countOf(summed)) }
  } finally {
    numbers.close()
  }
}
