import type { Column } from '../../grid/columnStrip.js'
import { isChosenAt, type Place } from '../../grid/cursor.js'
import type { GridModel } from '../../grid/gridModel.js'
import type { CellFacts } from '../../grid/gridView.js'

/** Acts on the cursor's cell once it has arrived, unless it fails or the reader moves on. */
export function awaitCell(model: GridModel, place: Place, act: (facts: CellFacts, column: Column) => void): void {
  function check(): void {
    const { cursor, active, failure, rows, strip } = model.view
    const hasFailed = failure && rows.some(({ row, cells }) => row === place.row && cells.every(({ state }) => state !== 'loading'))
    const isOnIt = isChosenAt(cursor, place)
    if (!active && !hasFailed && isOnIt) return
    stop()
    if (active && isOnIt) act(active, strip.columns[place.position])
  }

  const stop = model.subscribe(check)
  check()
}
