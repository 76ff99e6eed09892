import type { ColumnType } from 'hightable'
import { useState, type ReactElement, type SubmitEvent } from 'react'
import { messageOf } from '../workspace/workspace.js'

/** One for each digit key. */
const MAX_CHOICES = 9
const LABEL = 'Label, from a few choices'
const TYPES: Record<string, ColumnType> = {
  [LABEL]: { kind: 'string' },
  Text: { kind: 'string' },
  'Whole number': { kind: 'integer', bits: 64, signed: true },
  Number: { kind: 'float', bits: 64 },
  'True or false': { kind: 'boolean' },
  Date: { kind: 'date' },
  'Date and time': { kind: 'timestamp', unit: 'us', utc: false },
}

/** What `onAdd` throws is shown. */
export function ColumnForm({ onAdd }: { onAdd: (name: string, type: ColumnType, choices: string[] | undefined) => void }): ReactElement {
  const [name, setName] = useState('')
  const [kind, setKind] = useState(LABEL)
  const [list, setList] = useState('')
  const [error, setError] = useState<string>()

  function submit(event: SubmitEvent): void {
    event.preventDefault()
    const choices = kind === LABEL ? [...new Set(list.split(',').map(choice => choice.trim()).filter(Boolean))] : undefined
    try {
      if (name.trim() === '') throw new Error('Give the column a name.')
      if (choices && (choices.length === 0 || choices.length > MAX_CHOICES)) throw new Error(`Give from 1 to ${MAX_CHOICES} choices, with commas between them.`)
      onAdd(name.trim(), TYPES[kind], choices)
    } catch (thrown) {
      setError(messageOf(thrown))
    }
  }

  return (
    <form onSubmit={submit}>
      <label>Name<input value={name} onChange={({ target }) => { setName(target.value) }} /></label>
      <label>
        Type
        <select value={kind} onChange={({ target }) => { setKind(target.value) }}>{Object.keys(TYPES).map(type => <option key={type}>{type}</option>)}</select>
      </label>
      {kind === LABEL && <label>Choices<input value={list} placeholder="good, bad, unsure" onChange={({ target }) => { setList(target.value) }} /></label>}
      {error && <p role="alert" className="error">{error}</p>}
      <button className="button primary">Add</button>
    </form>
  )
}
