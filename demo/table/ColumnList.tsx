import type { DataFrame } from 'hightable'
import { useState, type ReactElement } from 'react'
import { Paged } from '../ui/Paged.js'
import { typeName } from '../ui/text.js'
import { typeOf } from '../workspace/filters.js'

interface ColumnListProps {
  source: DataFrame
  shown: string[]
  onToggle: (column: string, isShown: boolean) => void
  onGo: (column: string) => void
}

/** Searches the column names. Enter goes to the first match. */
export function ColumnList({ source, shown, onToggle, onGo }: ColumnListProps): ReactElement {
  const [text, setText] = useState('')
  const matches = source.header.filter(name => name.toLowerCase().includes(text.trim().toLowerCase()))
  const shownNames = new Set(shown)
  return (
    <form onSubmit={event => { event.preventDefault(); if (matches.length > 0) onGo(matches[0]) }}>
      <input type="search" aria-label="Search columns" placeholder="Search columns" value={text} onChange={({ target }) => { setText(target.value) }} />
      {matches.length === 0 && <p role="status" className="muted">No column has that name.</p>}
      <Paged items={matches}>
        {names => (
          <ul className="column-list">
            {names.map(name => (
              <li key={name}>
                <input type="checkbox" aria-label={`Show ${name}`} checked={shownNames.has(name)} onChange={({ target }) => { onToggle(name, target.checked) }} />
                <button type="button" title={`Go to ${name}`} onClick={() => { onGo(name) }}>
                  <span>{name}</span> <span className="muted">{typeName(typeOf(source, name))}</span>
                </button>
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </form>
  )
}
