import HighTable, { useDataFrame } from 'hightable'
import { openDataFrame, type FileDataFrame } from 'hightable/files'
import type { ReactElement } from 'react'
import { OpenPanel } from './OpenPanel.js'
import { Page } from './Page.js'
import { useReadThrough } from './useReadThrough.js'
import { sourceName, type ViewerSource } from './useSource.js'

function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`
}

function summaryOf({ numRows, header, complete }: FileDataFrame): string {
  return `${counted(numRows, 'row')}${complete ? '' : ' so far'}, ${counted(header.length, 'column')}`
}

export function FileView({ source, onOpen }: { source: ViewerSource, onOpen: (source: ViewerSource) => void }): ReactElement {
  const { data, error, loading } = useDataFrame(signal => openDataFrame(source, { signal }), [source])
  const warnings = useReadThrough(data)
  const name = sourceName(source)
  return (
    <Page name={name} summary={data && summaryOf(data)} warnings={warnings} onOpen={onOpen}>
      {data && <HighTable data={data} aria-label={name} />}
      {loading && <p role="status" className="opening">Opening {name}…</p>}
      {error && (
        <OpenPanel onOpen={onOpen}>
          <div role="alert">
            <h2>Could not open {name}</h2>
            <p className="problem">{error.message}</p>
          </div>
        </OpenPanel>
      )}
    </Page>
  )
}
