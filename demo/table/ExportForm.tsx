import { useId, useState, type ReactElement } from 'react'
import { counted } from '../ui/text.js'
import { FORMATS, type ExportRequest } from './saveExport.js'

export interface ExportChoice { format: ExportRequest['format'], isSelection: boolean, escapeFormulas: boolean }

export function ExportForm({ selectedRows, onExport }: { selectedRows: number, onExport: (choice: ExportChoice) => void }): ReactElement {
  const id = useId()
  const [choice, setChoice] = useState<ExportChoice>({ format: 'csv', isSelection: selectedRows > 0, escapeFormulas: true })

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
        {radio('isSelection', true, selectedRows > 0 ? counted(selectedRows, 'selected row') : 'Selected rows', selectedRows === 0)}
      </fieldset>
      {choice.format === 'csv' && (
        <label className="inline">
          <input type="checkbox" checked={choice.escapeFormulas} onChange={({ target }) => { setChoice({ ...choice, escapeFormulas: target.checked }) }} />
          Keep spreadsheets from running text as a formula
        </label>
      )}
      <button className="button primary">Download</button>
    </form>
  )
}
