import type { ReactElement, ReactNode } from 'react'
import type { GridView } from '../../grid/gridView.js'
import type { ShownTable } from '../feature.js'
import type { Features } from '../useFeatures.js'

interface NoticesProps {
  table: ShownTable
  loadFailure: Features['failure']
}

function emptyText({ numRows, isComplete, isSorting, strip, failure, problem }: GridView, { labels, props }: ShownTable): ReactNode {
  if (numRows > 0) return strip.columns.length === 0 ? labels.noColumns : undefined
  if (problem ?? failure ?? isSorting) return undefined
  return isComplete ? props.empty ?? labels.noRows : labels.loading
}

/** A button that goes away with its click, so that focus has to go somewhere. */
export function PassingButton({ table, label, action }: { table: ShownTable, label: string, action: () => unknown }): ReactElement {
  return <button type="button" className="hightable-button" onClick={() => { action(); table.returnFocus() }}>{label}</button>
}

/** What the cells cannot say: that there are none, or why some failed. */
export function Notices({ table, loadFailure }: NoticesProps): ReactElement {
  const { model, view, labels, run } = table
  const { hidden } = model.columnSet
  const areAllHidden = hidden.length > 0 && view.strip.columns.length === 0
  const empty = emptyText(view, table)
  const failure = view.failure ? { error: view.failure, retry: model.retry } : loadFailure
  const error = view.problem ?? failure?.error

  return (
    <>
      {empty && (
        <div role="status" className="hightable-empty">
          {empty}
          {areAllHidden && <PassingButton table={table} label={labels.showAllColumns} action={() => { run('arrange.showAll') }} />}
        </div>
      )}
      {error && (
        <div role="alert" className="hightable-error">
          <span title={error.message}>{error.message}</span>
          {failure && <PassingButton table={table} label={labels.retry} action={failure.retry} />}
        </div>
      )}
    </>
  )
}
