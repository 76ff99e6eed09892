import { useId, useState, type ReactElement } from 'react'
import { counted } from '../ui/text.js'
import { FORMATS, type ExportRequest } from './saveExport.js'
import type { TickState } from './useTicks.js'

export interface ExportChoice { format: ExportRequest['format'], isSelection: boolean }

interface ExportFormProps {
  ticks: TickState
  hasColumns: boolean
  escapeFormulas: boolean
  onEscapeFormulasChange: (escapeFormulas: boolean) => void
  onExport: (choice: ExportChoice) => void
}

export function ExportForm({ ticks: { count, isFinal }, hasColumns, escapeFormulas, onEscapeFormulasChange, onExport }: ExportFormProps): ReactElement {
  const id = useId()
  const [choice, setChoice] = useState<ExportChoice>({ format: 'csv', isSelection: count > 0 })
  const obstacle = !hasColumns ? 'Every column is hidden. Show one under Columns.' : choice.isSelection && count === 0 ? 'No row is selected.' : undefined

  function radio<Name extends keyof ExportChoice>(name: Name, value: ExportChoice[Name], label: string, disabled = false): ReactElement {
    return (
      <label key={label}>
        <input type="radio" name={id + name} checked={choice[name] === value} disabled={disabled} onChange={() => { setChoice({ ...choice, [name]: value }) }} />
        {label}
      </label>
    )
  }

  return (
    <form onSubmit={event => { event.preventDefault(); onExport(choice) }}>
      <fieldset>
        <legend>Format</legend>
        {Object.entries(FORMATS).map(([format, { name }]) => radio('format', format as ExportChoice['format'], name))}
      </fieldset>
      <fieldset>
        <legend>Rows</legend>
        {radio('isSelection', false, 'All, as sorted and filtered')}
        {radio('isSelection', true, count > 0 && isFinal ? counted(count, 'selected row') : 'Selected rows', count === 0)}
      </fieldset>
      <label className="inline">
        <input type="checkbox" checked={escapeFormulas} onChange={({ target }) => { onEscapeFormulasChange(target.checked) }} />
        Keep spreadsheets from running text as a formula, in exports and copies
      </label>
      {obstacle && <p role="alert" className="error">{obstacle}</p>}
      <button className="button primary" disabled={obstacle !== undefined}>Download</button>
    </form>
  )
}
