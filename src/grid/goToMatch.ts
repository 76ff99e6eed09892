import { throwIfAborted } from '../async/abort.js'
import { progressReporter } from '../async/progress.js'
import { searchTable, type FoundCell } from '../jobs/find.js'
import { tableOf } from '../table/tableOf.js'
import { MARGIN } from './cursor.js'
import type { GridModel } from './gridModel.js'
import { visitRows } from './visitRows.js'

/** `here` takes the cursor's own cell too, so that a match stays put while its text is typed out. */
export type FindStep = 'here' | 'next' | 'previous'

export interface Match { rowNumber: number, column: string }

/** Moves the cursor to the nearest cell of the shown columns that holds `text`. It wraps around at either end. */
export async function goToMatch(model: GridModel, text: string, step: FindStep, signal: AbortSignal): Promise<Match | undefined> {
  const { cursor, strip, orderBy } = model.view
  const columns = strip.columns.map(({ name }) => name)
  if (columns.length === 0) return undefined
  const backwards = step === 'previous'
  // Cells are numbered row by row. A search begins beyond cell `from`.
  const isInclusive = !backwards && (step === 'here' || !cursor.isChosen || cursor.position === MARGIN)
  const from = cursor.row === MARGIN ? -1 : cursor.row * columns.length + Math.max(cursor.position, 0) - Number(isInclusive)
  const after = from < 0 ? undefined : { row: Math.floor(from / columns.length), column: columns[from % columns.length] }

  // Not through findCell: esbuild would load an export of the main entry with the table, and all that it imports.
  const control = { signal, onProgress: progressReporter(model.frame.eventTarget, undefined) }
  const search = (after?: FoundCell): Promise<FoundCell | undefined> => searchTable(tableOf(model.frame, orderBy), { text, after, backwards, columns }, control)
  const match = await search(after) ?? (after && await search())
  if (!match) return undefined
  let rowNumber = -1
  await visitRows(model.frame, { ranges: [{ start: match.row, end: match.row + 1 }], columns: [], orderBy, signal }, row => {
    rowNumber = model.frame.getRowNumber({ row, orderBy })?.value ?? -1
    return rowNumber >= 0
  })
  throwIfAborted(signal)
  const column = model.view.strip.named(match.column)
  if (column) model.goTo({ row: match.row, position: column.position })
  return { rowNumber, column: match.column }
}
