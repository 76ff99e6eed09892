import { isPauseDue, pause } from '../../async/pause.js'
import { unknownColumnError } from '../../table/checkFrame.js'
import type { OrderBy } from '../../table/contract.js'
import { orderKeys } from '../../table/orderKeys.js'
import { decodeValue, type SqlColumn } from '../dialect/database.js'

/** Columns of our own, named so that no result has them: a row's number in the result, and its position in a view of that. */
export const ROW_NUMBER = 'hightable_row_number'
export const POSITION = 'hightable_position'

export function columnNamed(columns: SqlColumn[], name: string): SqlColumn {
  const column = columns.find(column => column.name === name)
  if (!column) throw unknownColumnError(name)
  return column
}

export function orderTerms(columns: SqlColumn[], orderBy: OrderBy | undefined): string[] {
  return orderKeys(orderBy).flatMap(({ column, direction }) => {
    const { ordered, isNaN } = columnNamed(columns, column)
    return [...isNaN ? [isNaN] : [], ordered].map(term => `${term} ${direction === 'ascending' ? 'ASC' : 'DESC'} NULLS LAST`)
  })
}

export function withWhere(from: string, conditions: string[]): string {
  return conditions.length > 0 ? `${from} WHERE ${conditions.join(' AND ')}` : from
}

/** Each has a name of its own. Otherwise ORDER BY could take a column's name to mean the text that it was cast to. */
export function outputs(columns: SqlColumn[]): string[] {
  return columns.map(({ output }, index) => `${output} AS hightable_${index}`)
}

/** From rows as the client gives them, which begin with these columns, to the values of each column. */
export async function decodeColumns(rows: unknown[][], columns: SqlColumn[], signal: AbortSignal | undefined): Promise<unknown[][]> {
  const decoded = columns.map(() => new Array<unknown>(rows.length))
  for (const [row, raw] of rows.entries()) {
    if (row % 16 === 0 && isPauseDue()) await pause(signal)
    columns.forEach((column, index) => { decoded[index][row] = decodeValue(column, raw[index]) })
  }
  return decoded
}

/** From rows of two whole numbers. */
export function numberPairs(rows: unknown[][]): Map<number, number> {
  return new Map(rows.map(([first, second]) => [Number(first), Number(second)]))
}
