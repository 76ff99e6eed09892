import type { ReactElement, ReactNode } from 'react'
import { FilePicker } from './FilePicker.js'
import type { ViewerSource } from './useSource.js'

/** The ways to open a file, under a message. */
export function OpenPanel({ children, onOpen }: { children: ReactNode, onOpen: (source: ViewerSource) => void }): ReactElement {
  return (
    <div className="panel">
      {children}
      <div className="actions">
        <FilePicker label="Choose a file" primary onFile={onOpen} />
        <button type="button" className="button" onClick={() => { onOpen('sample.parquet') }}>Try a million rows</button>
      </div>
    </div>
  )
}
