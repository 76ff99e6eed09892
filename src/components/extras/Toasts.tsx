import type { ReactElement } from 'react'
import { MAX_COPY_CELLS } from '../../grid/fetchedText.js'
import type { Table } from '../input/table.js'
import type { Labels } from '../labels.js'
import { useAllLabels } from './extraLabels.js'
import { copyNow, type CopyStatus } from './copy.js'

function copyMessage(status: CopyStatus, labels: Required<Labels>): string {
  if (status instanceof Error) return labels.copyFailed(status.message)
  if (typeof status === 'object' && 'done' in status) return status.done > 0 ? `${labels.copying} ${labels.rowCount(status.done)}` : labels.copying
  if (typeof status === 'object') return 'text' in status ? labels.copyReady : labels.copiedEscaped(status.escaped)
  return status === 'tooLarge' ? labels.copyTooLarge(MAX_COPY_CELLS) : labels.copied
}

/** Work that is under way, and how it ended. */
export function Toasts({ table: { view, copy, order, returnFocus } }: { table: Table }): ReactElement {
  const labels = useAllLabels()
  const { status } = copy
  const progress = typeof status === 'object' && 'done' in status ? status : undefined

  /** The button goes away, so focus has to go somewhere. */
  function button(label: string, action: () => void): ReactElement {
    return <button type="button" className="hightable-button" onClick={() => { action(); returnFocus() }}>{label}</button>
  }

  return (
    <>
      {view.isSorting && (
        <div role="status" className="hightable-toast hightable-delayed">
          {labels.sorting}
          <progress value={view.sortProgress} aria-label={labels.sorting} />
          {order.offer?.unsorted && button(labels.cancel, () => { order.change(undefined) })}
        </div>
      )}
      {status && (
        <div role="status" className="hightable-toast">
          {copyMessage(status, labels)}
          {progress && <progress value={progress.total < Infinity ? progress.done / progress.total : undefined} aria-label={labels.copying} />}
          {typeof status === 'object' && 'text' in status && button(labels.copy, () => { copyNow(copy.restart(), status) })}
          {status !== 'copied' && button(progress ? labels.cancel : labels.close, copy.restart)}
        </div>
      )}
    </>
  )
}
