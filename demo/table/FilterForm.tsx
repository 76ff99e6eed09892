import { filterDataFrame, type ColumnType, type DataFrame } from 'hightable'
import { useState, type ReactElement, type SubmitEvent } from 'react'
import { fromTyped, OPERATORS, operatorsFor, toFilter, typeOf, type ColumnFilter, type Operator } from '../workspace/filters.js'
import { messageOf } from '../workspace/workspace.js'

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

export function FilterForm({ source, initial, onApply }: FilterFormProps): ReactElement {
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
