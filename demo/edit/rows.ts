import type { EditableDataFrame, HighTableHandle } from 'hightable'
import { grouped } from '../ui/text.js'
import { countRows } from '../workspace/reading.js'

const MAX_DELETED_ROWS = 1_000_000
/** Rows whose numbers are read at a time. */
const STRIDE = 8192

/** Gives where the table shows a record, or nothing if its filters leave it out. */
export async function shownRowOf(table: HighTableHandle, rowNumber: number, signal?: AbortSignal): Promise<number | undefined> {
  const { frame, orderBy } = table.view()
  try {
    return (await frame.locateRows?.({ rowNumbers: [rowNumber], orderBy, signal }))?.[0]
  } catch (error) {
    if (error instanceof RangeError) return undefined
    throw error
  }
}

/** A new row follows the file's last, so that has to be found first. Gives its row number. */
export async function addRow(frame: EditableDataFrame, signal: AbortSignal): Promise<number> {
  await countRows(frame, signal)
  frame.insert([{}])
  return frame.changes().inserted.at(-1)?.rowNumber ?? 0
}

/** Those of the ticked rows. */
export async function selectedRowNumbers(table: HighTableHandle, signal: AbortSignal): Promise<number[]> {
  const { frame, orderBy, selection } = table.view()
  const ranges = selection?.ranges ?? []
  if (ranges.reduce((sum, { start, end }) => sum + end - start, 0) > MAX_DELETED_ROWS) throw new Error(`At most ${grouped(MAX_DELETED_ROWS)} rows are deleted at once.`)
  const rowNumbers: number[] = []
  const changed = new AbortController()
  frame.eventTarget?.addEventListener('update', () => { changed.abort() }, { signal: changed.signal })
  try {
    for (const { start, end } of ranges) {
      for (let row = start; row < end; row++) {
        if (rowNumbers.length % STRIDE === STRIDE - 1) await new Promise(resolve => setTimeout(resolve))
        const rowEnd = Math.min(row + STRIDE, frame.numRows)
        if (!frame.getRowNumber({ row, orderBy })) await frame.fetch?.({ rowStart: row, rowEnd, columns: [], orderBy, signal })
        const rowNumber = frame.getRowNumber({ row, orderBy })
        if (!rowNumber || changed.signal.aborted) throw new Error('The table changed meanwhile.')
        rowNumbers.push(rowNumber.value)
      }
    }
  } finally {
    changed.abort()
  }
  signal.throwIfAborted()
  return rowNumbers
}
