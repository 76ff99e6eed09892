import type { ReactElement } from 'react'
import type { GridView } from '../grid/gridModel.js'
import { labels } from './labels.js'

function emptyText({ numRows, isComplete, layout, error }: GridView): string | undefined {
  if (numRows > 0) return layout.columns.length === 0 ? labels.noColumns : undefined
  if (isComplete) return labels.noRows
  return error ? undefined : labels.loading
}

/** What the cells cannot say: that there are none, or why some failed. */
export function Notices({ view, onRetry }: { view: GridView, onRetry: () => void }): ReactElement {
  const empty = emptyText(view)
  return (
    <>
      {empty && <div role="status" className="hightable-empty">{empty}</div>}
      {view.error && (
        <div role="alert" className="hightable-error">
          <span title={view.error.message}>{view.error.message}</span>
          <button type="button" onClick={onRetry}>{labels.retry}</button>
        </div>
      )}
    </>
  )
}
