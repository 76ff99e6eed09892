import { useContext, type ReactElement } from 'react'
import { MAX_COPY_CELLS } from '../grid/copyText.js'
import type { GridView } from '../grid/gridView.js'
import type { CopyControl, CopyStatus } from './input/useCopy.js'
import { LabelsContext, type Labels } from './labels.js'

function copyMessage(status: CopyStatus, labels: Labels): string {
  if (status instanceof Error) return labels.copyFailed(status.message)
  if (typeof status === 'object') return labels.copyReady
  return status === 'tooLarge' ? labels.copyTooLarge(MAX_COPY_CELLS) : labels[status]
}

interface ToastsProps {
  view: GridView
  copy: CopyControl
  /** Absent where the reader cannot go back to unsorted rows. */
  onCancelSort: (() => void) | undefined
  onDone: () => void
}

/** Work that is under way, and how it ended. */
export function Toasts({ view, copy, onCancelSort, onDone }: ToastsProps): ReactElement {
  const labels = useContext(LabelsContext)
  const { status } = copy

  /** The button goes away, so focus has to go somewhere. */
  function button(label: string, action: () => void): ReactElement {
    return <button type="button" className="hightable-button" onClick={() => { action(); onDone() }}>{label}</button>
  }

  return (
    <div className="hightable-toasts" aria-live="polite">
      {view.isSorting && (
        <div role="status" className="hightable-toast hightable-delayed">
          {labels.sorting}
          <progress value={view.sortProgress} aria-label={labels.sorting} />
          {onCancelSort && button(labels.cancel, onCancelSort)}
        </div>
      )}
      {status && (
        <div role="status" className="hightable-toast">
          {copyMessage(status, labels)}
          {typeof status === 'object' && 'text' in status && button(labels.copy, () => { copy.write(status.text) })}
          {status !== 'copied' && button(status === 'copying' ? labels.cancel : labels.close, copy.dismiss)}
        </div>
      )}
    </div>
  )
}
