import { inSteps, LIGHT_STEP, type Steps } from '../../columns/steps.js'
import { ascendingPositions } from '../../columns/wordSort.js'
import type { Overlay } from '../../table/edits/overlay.js'
import type { ColumnType } from '../../values/columnType.js'
import { own } from '../../values/own.js'
import { valueIn, type EditedCell, type EditedRow, type Ledger } from './ledger.js'

/** The values of an overlay. `rows` are the source's, at their `positions`, and `insertedRows` are in the order that they are shown in. */
export function* overlayValues(
  { columnNames }: Ledger,
  { rows, positions, insertedRows }: { rows: EditedRow[], positions: Uint32Array, insertedRows: readonly EditedRow[] },
  types: Record<string, ColumnType> | undefined,
): Steps<Pick<Overlay, 'cells' | 'inserted'>> {
  const columns = columnNames.map(name => ({ name, type: own(types, name), rows: new Array<number>(), values: new Array<unknown>() }))
  const order = yield* ascendingPositions(positions)
  const stride = Math.ceil(LIGHT_STEP / 4 / Math.max(columns.length, 1))
  yield* inSteps(0, order.length, stride, (from, to) => {
    for (let at = from; at < to; at++) {
      const { cells } = rows[order[at]]
      for (let number = 0; number < Math.min(cells.length, columns.length); number++) {
        const cell = cells[number]
        if (!cell) continue
        columns[number].rows.push(positions[order[at]])
        columns[number].values.push(valueIn(cell, columns[number].type))
      }
    }
  })
  const cells = new Map(columns.filter(({ rows }) => rows.length > 0).map(({ name, rows, values }) => [name, { rows: Uint32Array.from(rows), values }]))
  const inserted = new Map<string, unknown[]>()
  for (const [number, { name, type }] of columns.entries()) {
    const valueOf = (cell: EditedCell | undefined): unknown => cell ? valueIn(cell, type) : null
    if (insertedRows.length > 0) inserted.set(name, insertedRows.map(row => valueOf(row.cells[number])))
    yield
  }
  return { cells, inserted }
}
