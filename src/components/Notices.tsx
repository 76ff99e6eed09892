import { useContext, type ReactElement } from 'react'
import type { GridView } from '../grid/gridView.js'
import type { Table } from './input/table.js'
import { LabelsContext, type CoreLabels } from './labels.js'

interface NoticesProps {
  table: Table
  /** Why the extras are missing. */
  loadFailure: Error | undefined
}

function emptyText({ numRows, isComplete, isSorting, strip, failure, problem }: GridView, labels: CoreLabels): string | undefined {
  if (numRows > 0) return strip.columns.length === 0 ? labels.noColumns : undefined
  if (problem ?? failure ?? isSorting) return undefined
  return isComplete ? labels.noRows : labels.loading
}

/** What the cells cannot say: that there are none, or why some failed. */
export function Notices({ table, loadFailure }: NoticesProps): ReactElement {
  const { model, view, returnFocus } = table
  const { hidden } = model.columnSet
  const areAllHidden = hidden.length > 0 && view.strip.columns.length === 0
  const labels = useContext(LabelsContext)
  const empty = emptyText(view, labels)
  const failure = view.failure ?? loadFailure
  const error = view.problem ?? failure

  /** The button goes away, so focus has to go somewhere. */
  function button(label: string, action: () => unknown): ReactElement {
    return <button type="button" className="hightable-button" onClick={() => { action(); returnFocus() }}>{label}</button>
  }

  return (
    <>
      {empty && (
        <div role="status" className="hightable-empty">
          {empty}
          {areAllHidden && button(labels.showAllColumns, () => table.withExtras((extras, now) => { extras.showColumns(now, hidden) }))}
        </div>
      )}
      {error && (
        <div role="alert" className="hightable-error">
          <span title={error.message}>{error.message}</span>
          {failure && button(labels.retry, view.failure ? model.retry : () => table.withExtras(() => undefined))}
        </div>
      )}
    </>
  )
}
