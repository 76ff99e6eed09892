import { useContext, type ReactElement } from 'react'
import type { GridView } from '../grid/gridView.js'
import { LabelsContext, type Labels } from './labels.js'

interface NoticesProps {
  view: GridView
  onRetry: () => void
  /** Absent unless the reader has hidden every column. */
  onShowAll: (() => void) | undefined
}

function emptyText({ numRows, isComplete, isSorting, strip, failure, problem }: GridView, labels: Labels): string | undefined {
  if (numRows > 0) return strip.columns.length === 0 ? labels.noColumns : undefined
  if (problem ?? failure ?? isSorting) return undefined
  return isComplete ? labels.noRows : labels.loading
}

/** What the cells cannot say: that there are none, or why some failed. */
export function Notices({ view, onRetry, onShowAll }: NoticesProps): ReactElement {
  const labels = useContext(LabelsContext)
  const empty = emptyText(view, labels)
  const error = view.problem ?? view.failure
  return (
    <>
      {empty && (
        <div role="status" className="hightable-empty">
          {empty}
          {onShowAll && <button type="button" className="hightable-button" onClick={onShowAll}>{labels.showAllColumns}</button>}
        </div>
      )}
      {error && (
        <div role="alert" className="hightable-error">
          <span title={error.message}>{error.message}</span>
          {view.failure && <button type="button" className="hightable-button" onClick={onRetry}>{labels.retry}</button>}
        </div>
      )}
    </>
  )
}
