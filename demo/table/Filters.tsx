import type { DataFrame } from 'hightable'
import { useRef, type ReactElement } from 'react'
import { Popover } from '../ui/Popover.js'
import { Tool } from '../ui/Tool.js'
import { asTyped, describe, type ColumnFilter } from '../workspace/filters.js'
import { FilterForm } from './FilterForm.js'

interface FiltersProps {
  source: DataFrame
  filters: ColumnFilter[]
  /** A new filter begins with it. */
  activeColumn: string | undefined
  onChange: (filters: ColumnFilter[]) => void
}

/** The button that adds a filter, and a chip for each one there is. */
export function Filters({ source, filters, activeColumn, onChange }: FiltersProps): ReactElement {
  const addRef = useRef<HTMLButtonElement>(null)

  function chip(filter: ColumnFilter, index: number): ReactElement {
    const typed = asTyped(filter, source)
    const text = `${filter.column} ${describe(typed)}`
    return (
      <li key={index} className="chip">
        <Popover label="Change the filter" button={props => <button type="button" title={text} {...props}><b>{filter.column}</b> {describe(typed)}</button>}>
          {close => <FilterForm source={source} initial={typed} onApply={next => { close(); onChange(filters.map(old => old === filter ? next : old)) }} />}
        </Popover>
        <Tool icon="close" label={`Remove ${text}`} isIconOnly onClick={() => { onChange(filters.filter(old => old !== filter)); addRef.current?.focus() }} />
      </li>
    )
  }

  return (
    <>
      <Popover label="Add a filter" button={props => <Tool ref={addRef} icon="filter" label="Filter" disabled={source.header.length === 0} {...props} />}>
        {close => <FilterForm source={source} initial={activeColumn ?? source.header[0]} onApply={filter => { close(); onChange([...filters, filter]) }} />}
      </Popover>
      <ul className="chips" aria-label="Filters">{filters.map(chip)}</ul>
    </>
  )
}
