import { useEffect, useState } from 'react'
import { toError } from '../../async/errors.js'
import { listen } from '../../async/listen.js'
import type { RowView } from '../../grid/rows/rowView.js'
import { visitRows } from '../../grid/rows/visitRows.js'
import type { Key } from '../../table/contract.js'
import { sameValue } from '../../values/sameValue.js'
import { idAt, type Rows } from '../followRecords/findRecords.js'

type Fields = Record<string, unknown>

/** Gives nothing unless all are loaded. */
function fieldsAt({ frame, orderBy }: Rows, row: number): Fields | undefined {
  const entries: [string, unknown][] = []
  for (const column of frame.header) {
    const cell = frame.getCell({ row, column, orderBy })
    if (!cell) return undefined
    entries.push([column, cell.value])
  }
  return Object.fromEntries(entries)
}

function holds(rows: Rows, row: number, id: Key | undefined): boolean {
  return row < rows.frame.numRows && (idAt(rows, row) ?? id) === id
}

export interface RecordState { record?: Fields, error?: Error }

/** All the fields of a drawn row, through updates. They stay as they were while the row is outdated. A change of `attempt` reads them again. */
export function useRecord(rows: Rows, { row, id, isOutdated }: RowView, attempt: number): RecordState {
  const { frame, orderBy } = rows
  // Where the row is at hand, its panel has its height from the first.
  const [state, setState] = useState<RecordState>(() => {
    try {
      return { record: holds(rows, row, id) ? fieldsAt(rows, row) : undefined }
    } catch {
      // The effect meets the same failure.
      return {}
    }
  })

  useEffect(() => {
    if (isOutdated) return
    const controller = new AbortController()
    const lookup = { frame, orderBy, signal: controller.signal }
    let [isDue, isLoading] = [false, false]

    function read(): boolean {
      // A record that has moved gets another `row`.
      if (!holds(lookup, row, id)) return true
      const record = fieldsAt(lookup, row)
      if (record) setState(old => !old.error && sameValue(old.record, record) ? old : { record })
      return record !== undefined
    }

    /** A load goes on through an update, or a frame that changes often would never be read. */
    async function load(): Promise<void> {
      isDue = true
      if (isLoading) return
      isLoading = true
      try {
        while (isDue) {
          isDue = false
          if (!read()) await visitRows(frame, { ...lookup, ranges: [{ start: row, end: row + 1 }], columns: [...frame.header] }, read)
        }
      } catch (thrown) {
        if (!lookup.signal.aborted && row < frame.numRows) setState({ error: toError(thrown) })
      }
      isLoading = false
    }

    listen(lookup.signal, 'abort', listen(frame.eventTarget, 'update', () => void load()))
    void load()
    return () => { controller.abort() }
  }, [frame, orderBy, row, id, isOutdated, attempt])

  return state
}
