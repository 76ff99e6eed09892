import HighTable, { useDataFrame } from 'hightable'
import { parquetDataFrame } from 'hightable/parquet'
import type { ReactElement } from 'react'
import { OpenPanel } from './OpenPanel.js'
import { Page } from './Page.js'
import { sourceName, type ViewerSource } from './useSource.js'

function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`
}

export function FileView({ source, onOpen }: { source: ViewerSource, onOpen: (source: ViewerSource) => void }): ReactElement {
  const { data, error, loading } = useDataFrame(signal => parquetDataFrame(source, { signal }), [source])
  const name = sourceName(source)
  return (
    <Page name={name} summary={data && `${counted(data.numRows, 'row')}, ${counted(data.header.length, 'column')}`} onOpen={onOpen}>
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
