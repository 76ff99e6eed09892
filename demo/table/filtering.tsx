import { filterDataFrame, type ColumnType, type DataFrame, type FilteredDataFrame } from 'hightable'
import { useLayoutEffect, useRef, useState, type ReactElement, type SubmitEvent } from 'react'
import { Popover } from '../ui/Popover.js'
import { Tool } from '../ui/Tool.js'
import { asTyped, describe, fromTyped, OPERATORS, operatorsFor, toFilter, typeOf, type ColumnFilter, type Operator } from '../workspace/filters.js'
import { shareProfiler } from '../workspace/profilers.js'
import { messageOf } from '../workspace/workspace.js'

interface Filtered { data?: DataFrame, error?: Error }

/**
 * The rows that pass the filters, or the reason that they do not suit the source. A change of filters takes effect before
 * the next paint, so the rows of other filters never show under these.
 */
export function useFiltered(source: DataFrame, filters: ColumnFilter[]): Filtered {
  const text = JSON.stringify(filters)
  const kinds = filters.map(({ column }) => typeOf(source, column)?.kind).join()
  const [filtered, setFiltered] = useState<Filtered>({})

  useLayoutEffect(() => {
    let view: FilteredDataFrame | undefined
    let error: Error | undefined
    try {
      const wanted = JSON.parse(text) as ColumnFilter[]
      if (wanted.length > 0) {
        const filter = toFilter(wanted, source)
        view = filterDataFrame(source, filter)
        shareProfiler(source, view, filter)
      }
    } catch (thrown) {
      error = thrown as Error
    }
    // eslint-disable-next-line react-hooks/set-state-in-effect -- a view has to be closed, so only an effect may make one
    setFiltered({ data: view, error })
    return () => view?.close()
  }, [source, text, kinds])

  return filters.length === 0 ? { data: source } : filtered
}

const EXAMPLES: Partial<Record<ColumnType['kind'], string>> = {
  timestamp: '2025-01-31 or 2025-01-31T12:00:00',
  time: '12:00:00',
  interval: 'P1DT12H',
  binary: 'Hex, such as 89504e47',
}

interface FilterFormProps {
  source: DataFrame
  /** A filter to change, as it was typed, or the column to begin with. */
  initial: ColumnFilter | string
  onApply: (filter: ColumnFilter) => void
}

function blankFilter(source: DataFrame, column: string): ColumnFilter {
  const type = typeOf(source, column)
  return { column, op: operatorsFor(type)[0], values: type?.kind === 'boolean' ? ['true'] : [] }
}

function FilterForm({ source, initial, onApply }: FilterFormProps): ReactElement {
  const [draft, setDraft] = useState(() => typeof initial === 'string' ? blankFilter(source, initial) : initial)
  const [error, setError] = useState<string>()
  const { column, op } = draft
  const type = typeOf(source, column)
  const values = Array.from({ length: OPERATORS[op][1] }, (_, index) => draft.values.at(index) ?? '')

  function submit(event: SubmitEvent): void {
    event.preventDefault()
    const filter = { column, op, values: type?.kind === 'string' ? values : values.map(value => value.trim()) }
    try {
      // It checks the value against the column's type, and reads nothing.
      filterDataFrame(source, toFilter([filter], source)).close()
      onApply(fromTyped(filter, source))
    } catch (thrown) {
      setError(messageOf(thrown))
    }
  }

  function valueField(value: string, index: number): ReactElement {
    const field = {
      value,
      onChange: ({ target }: { target: { value: string } }) => { setDraft({ ...draft, values: values.map((old, at) => at === index ? target.value : old) }) },
    }
    return (
      <label key={index}>
        {values.length === 1 ? 'Value' : ['From', 'To'][index]}
        {type?.kind === 'boolean'
          ? <select {...field}><option>true</option><option>false</option></select>
          : <input {...field} type={type?.kind === 'date' ? 'date' : 'text'} placeholder={type && EXAMPLES[type.kind]} />}
      </label>
    )
  }

  return (
    <form onSubmit={submit}>
      <label>
        Column
        <select value={column} onChange={({ target }) => { setDraft(blankFilter(source, target.value)); setError(undefined) }}>
          {source.header.map(name => <option key={name} value={name}>{name}</option>)}
        </select>
      </label>
      <label>
        Condition
        <select value={op} onChange={({ target }) => { setDraft({ ...draft, op: target.value as Operator }) }}>
          {[...new Set([...operatorsFor(type), op])].map(name => <option key={name} value={name}>{OPERATORS[name][0]}</option>)}
        </select>
      </label>
      {values.map(valueField)}
      {error && <p role="alert" className="error">{error}</p>}
      <button className="button primary">Apply</button>
    </form>
  )
}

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
