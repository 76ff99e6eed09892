import type { Progress } from 'hightable'
import type { ReactElement } from 'react'

/** Work that is under way. */
export function Busy({ label, progress, onCancel }: { label: string, progress: Progress | undefined, onCancel: () => void }): ReactElement {
  return (
    <span className="busy">
      <span>{label}</span>
      <progress aria-label={label} value={progress?.total ? progress.done / progress.total : undefined} />
      <button type="button" className="link" onClick={onCancel}>Cancel</button>
    </span>
  )
}
