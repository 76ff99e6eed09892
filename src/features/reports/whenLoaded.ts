import type { Column } from '../../grid/columns/columnStrip.js'
import type { Call } from '../../grid/commands.js'
import { isChosenAt } from '../../grid/cursor.js'
import type { GridModel } from '../../grid/gridModel.js'
import { drawnRow, factsAt, type CellFacts } from '../../grid/gridView.js'

/** Acts on a cell now, or when it arrives, unless it fails, the reader moves on, or another record has taken its place. */
export function whenLoaded(model: GridModel, { place, view }: Call, act: (facts: CellFacts, column: Column) => void): void {
  const [seen, atHand] = [drawnRow(view.rows, place), factsAt(view.rows, place)]
  if (atHand) {
    act(atHand, view.strip.columns[place.position])
    return
  }
  const stop = model.subscribe(() => {
    const { cursor, failure, rows, strip } = model.view
    const [row, facts, isOnIt] = [drawnRow(rows, place), factsAt(rows, place), isChosenAt(cursor, place)]
    if (!facts && isOnIt && !(failure && row?.cells.every(({ state }) => state !== 'loading'))) return
    stop()
    if (facts && isOnIt && (seen?.id ?? row?.id) === row?.id) act(facts, strip.columns[place.position])
  })
  model.moveCursor(place)
}
