import type { ColumnType } from '../../values/columnType.js'
import type { ColumnBatch } from '../batch.js'
import { inSteps, LIGHT_STEP, type Steps } from '../steps.js'
import type { Budget } from './budget.js'
import { GroupIds } from './groupIds.js'
import { PairIds } from './idTables.js'

export const MAX_PIVOT_VALUES = 1000

export function checkPivotSize(count: number, column: string): void {
  if (count <= MAX_PIVOT_VALUES) return
  throw new RangeError(`A pivot takes at most 1,000 different values, and the column ${JSON.stringify(column)} has more. Filter first, or use bins or date parts.`)
}

/** Groups laid out in rows and columns, with no room taken by the cells that have none. */
export interface Pivot {
  /** For each row, a group that lies in it. */
  rows: Uint32Array
  /** The value of each column, in their order. */
  values: ColumnBatch
  /** The group at a place. Negative where there is none. */
  groupAt(row: number, column: number): number
}

/** The last key gives the columns, and the others the rows, which keep their order. `keys` has a row for each group. */
export function* pivot(keys: { column: string, type: ColumnType | undefined, batch: ColumnBatch }[], budget: Budget): Steps<Pivot> {
  const [down, across] = [keys.slice(0, -1), keys.slice(-1)]
  const [{ column, batch: { length } }] = across
  const [rowIds, columnIds] = [down, across].map(part => new GroupIds(part, budget))
  const columnOf = yield* columnIds.assign(length, across.map(({ batch }) => [batch]))
  checkPivotSize(columnIds.count, column)
  const rowOf = yield* rowIds.assign(length, down.map(({ batch }) => [batch]))
  const rows = budget.make(Uint32Array, rowIds.count)
  const places = new PairIds(budget)
  yield* inSteps(0, length, LIGHT_STEP, (from, to) => {
    for (let group = from; group < to; group++) {
      if (places.idOf(rowOf[group], columnOf[group]) !== group) throw new Error('The source gave one group twice.')
      rows[rowOf[group]] = group
    }
  })
  const order = yield* columnIds.order()
  const [values] = yield* columnIds.keys(order)
  return { rows, values, groupAt: (row, column) => places.find(row, order[column]) }
}
