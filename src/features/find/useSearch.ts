import { useEffect, useState } from 'react'
import { throwIfAborted } from '../../async/abort.js'
import { toError } from '../../async/errors.js'
import { progressReporter } from '../../async/progress.js'
import { ROW_NUMBERS } from '../../grid/cursor.js'
import type { GridModel } from '../../grid/gridModel.js'
import { visitRows } from '../../grid/rows/visitRows.js'
import { searchTable, type FoundCell } from '../../jobs/find.js'
import type { Filter } from '../../table/contract.js'
import { tableOf } from '../../table/tableOf.js'

/** `here` takes the cursor's own cell too, so that a match stays put while its text is typed out. */
export type FindStep = 'here' | 'next' | 'previous'

interface Match { rowNumber: number, column: string }

/** Moves the cursor to the nearest cell of the shown columns that holds `text`. It wraps around at either end. */
async function goToMatch(model: GridModel, text: string, step: FindStep, signal: AbortSignal): Promise<Match | undefined> {
  const { cursor, strip, orderBy, records: frame } = model.view
  const { outline } = model.source
  const searched = strip.columns.filter(({ index }) => index >= 0)
  const columns = searched.map(({ name }) => name)
  if (columns.length === 0) return undefined
  const backwards = step === 'previous'
  // Cells are numbered row by row. A search begins beyond cell `from`.
  const isInclusive = !backwards && (step === 'here' || !cursor.isChosen || cursor.position === ROW_NUMBERS)
  const before = searched.filter(({ position }) => position < cursor.position).length
  const isBetween = cursor.position !== ROW_NUMBERS && searched.at(before)?.position !== cursor.position
  const first = (outline?.recordAt(cursor.row) ?? cursor.row) * columns.length
  const within = outline?.isRecord(cursor.row) === false ? backwards ? 0 : -1 : before - Number(isInclusive || isBetween && !backwards)
  const from = cursor.section === 'body' ? first + within : -1
  const after = from < 0 ? undefined : { row: Math.floor(from / columns.length), column: columns[from % columns.length] }

  // Not through findCell: esbuild would load an export of the main entry with the table, and all that it imports.
  const control = { signal, onProgress: progressReporter(frame.eventTarget, undefined) }
  const formats = searched.some(({ localText }) => localText) ? await import('../formats/findLocalText.js') : undefined
  function search(after?: FoundCell): Promise<FoundCell | undefined> {
    const [table, wanted] = [tableOf(frame, orderBy), { text, after, backwards, columns }]
    return formats?.findLocalText(table, wanted, searched, control) ?? searchTable(table, wanted, control)
  }
  const match = await search(after) ?? (after && await search())
  if (!match) return undefined
  let rowNumber = -1
  await visitRows(frame, { ranges: [{ start: match.row, end: match.row + 1 }], columns: [], orderBy, signal }, row => {
    rowNumber = frame.getRowNumber({ row, orderBy })?.value ?? -1
    return rowNumber >= 0
  })
  throwIfAborted(signal)
  const column = model.view.strip.named(match.column)
  const goTo = (row: number): void => { if (column && !signal.aborted) model.goTo({ section: 'body', row, position: column.position }) }
  if (outline) outline.show(match.row, goTo)
  else goTo(match.row)
  return { rowNumber, column: model.columnSet.labelOf(match.column) }
}

/** Milliseconds after a keystroke in which another may follow. */
const TYPING_DELAY = 150

export interface Search { text: string, step: FindStep }
export type FindOutcome = 'searching' | 'none' | Match | Error

/** Runs a search, and puts the cursor on its match. Another search, or none, cancels it. */
export function useSearch(model: GridModel, search: Search | undefined, orderId: string, filter: Filter | undefined): FindOutcome | undefined {
  const [ended, setEnded] = useState<{ model: GridModel, search: Search, orderId: string, outcome: FindOutcome }>()

  useEffect(() => {
    if (!search) return
    const controller = new AbortController()
    const timer = setTimeout(() => {
      void goToMatch(model, search.text, search.step, controller.signal).catch(toError).then(outcome => {
        if (!controller.signal.aborted) setEnded({ model, search, orderId, outcome: outcome ?? 'none' })
      })
    }, search.step === 'here' ? TYPING_DELAY : 0)
    return () => {
      clearTimeout(timer)
      controller.abort()
    }
  }, [model, search, orderId, filter])

  if (!search) return undefined
  return ended?.model === model && ended.search === search && ended.orderId === orderId ? ended.outcome : 'searching'
}
