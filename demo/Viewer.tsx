import type { ReactElement } from 'react'
import { FileView } from './FileView.js'
import { OpenPanel } from './OpenPanel.js'
import { Page } from './Page.js'
import { useFileDrop } from './useFileDrop.js'
import { useSource } from './useSource.js'

export function Viewer(): ReactElement {
  const [source, open] = useSource()
  const isDropping = useFileDrop(open)
  return (
    <>
      {source !== undefined && <FileView source={source} onOpen={open} />}
      {source === undefined && (
        <Page onOpen={open}>
          <OpenPanel onOpen={open}>
            <h2>Drop a data file here</h2>
            <p>Parquet, CSV, JSON, Arrow or Excel. The file stays on your device.</p>
          </OpenPanel>
        </Page>
      )}
      {isDropping && <div className="drop">Drop to open</div>}
    </>
  )
}
