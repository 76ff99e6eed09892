import { useState, type ReactElement } from 'react'
import { SAMPLE_URL, urlOrigin, type Origin } from '../workspace/origins.js'
import { servedTables } from '../workspace/servedTables.js'
import { FilePicker } from './FilePicker.js'

export function StartPage({ onOpen }: { onOpen: (origins: Origin[]) => void }): ReactElement {
  const [url, setUrl] = useState('')
  const linkTo = (target: string, label = urlOrigin(target).name): ReactElement => (
    <button type="button" className="link" onClick={() => { onOpen([urlOrigin(target)]) }}>{label}</button>
  )
  return (
    <div className="start">
      <div className="target">
        <h2>Drop a data file here</h2>
        <p>Parquet, CSV, JSON, Arrow or Excel. It stays on your device.</p>
        <div className="actions">
          <FilePicker label="Choose files" isPrimary onOpen={onOpen} />
          <FilePicker label="Choose a folder" isFolder onOpen={onOpen} />
        </div>
      </div>
      <form onSubmit={event => { event.preventDefault(); onOpen([urlOrigin(url.trim())]) }}>
        <input type="url" aria-label="URL of a file" placeholder="Or paste a URL" required value={url} onChange={({ target }) => { setUrl(target.value) }} />
        <button className="button">Open URL</button>
      </form>
      {servedTables
        ? (
            <ul className="served" aria-label="Named on the command line">
              {servedTables.map(({ url }) => <li key={url}>{linkTo(url)}</li>)}
            </ul>
          )
        : <p>No file at hand? {linkTo(SAMPLE_URL, 'Try a million rows')}</p>}
    </div>
  )
}
