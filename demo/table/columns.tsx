import type { ColumnLayout, DataFrame } from 'hightable'
import { useLayoutEffect, useMemo, useState, type ReactElement } from 'react'
import { Paged } from '../ui/Paged.js'
import { typeName } from '../ui/text.js'
import { typeOf } from '../workspace/filters.js'

type ColumnState = NonNullable<NonNullable<ColumnLayout['columns']>[string]>

function stateOf(layout: ColumnLayout | undefined, name: string): ColumnState {
  return (layout?.columns && Object.hasOwn(layout.columns, name) ? layout.columns[name] : undefined) ?? {}
}

/** As the table shows them, from left to right. */
export function shownColumns(header: string[], layout: ColumnLayout | undefined): string[] {
  const known = new Set(header)
  const rank = (name: string): number => ({ start: 0, none: 1, end: 2 })[stateOf(layout, name).pinned ?? 'none']
  return [...new Set([...layout?.order ?? [], ...header])].filter(name => known.has(name) && !stateOf(layout, name).hidden).sort((a, b) => rank(a) - rank(b))
}

export function withHidden(layout: ColumnLayout | undefined, name: string, hidden: boolean): ColumnLayout {
  return { ...layout, columns: { ...layout?.columns, [name]: { ...stateOf(layout, name), hidden } } }
}

/** A text file's columns and types may change as it is read. */
export function useColumns(source: DataFrame): Pick<DataFrame, 'header' | 'columnTypes'> {
  const [updates, setUpdates] = useState(0)
  useLayoutEffect(() => {
    const onUpdate = (): void => { setUpdates(count => count + 1) }
    source.eventTarget?.addEventListener('update', onUpdate)
    return () => source.eventTarget?.removeEventListener('update', onUpdate)
  }, [source])
  return useMemo(() => ({ updates, header: [...source.header], columnTypes: { ...source.columnTypes } }), [source, updates])
}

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
