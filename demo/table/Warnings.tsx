import type { FileDataFrame } from 'hightable/files'
import { useState, type ReactElement } from 'react'
import { Tool } from '../ui/Tool.js'
import { useReadProgress } from '../workspace/reading.js'

/** What was guessed about a file. Once dismissed it is still in the file panel, and it comes back for a new warning. */
export function Warnings({ frame }: { frame: FileDataFrame }): ReactElement | undefined {
  useReadProgress(frame)
  const [dismissed, setDismissed] = useState(0)
  if (frame.warnings.length <= dismissed) return undefined
  return (
    <div className="problem warning">
      <ul aria-label="Warnings" tabIndex={0}>{frame.warnings.map((warning, index) => <li key={index}>{warning}</li>)}</ul>
      <Tool icon="close" label="Dismiss the warnings" isIconOnly onClick={() => { setDismissed(frame.warnings.length) }} />
    </div>
  )
}
