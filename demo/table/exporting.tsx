import { exportDataFrame, type ColumnLayout, type DataFrame, type ExportOptions } from 'hightable'
import { useId, useState, type ReactElement } from 'react'
import { counted } from '../ui/text.js'
import { withFiltered, type ColumnFilter } from '../workspace/filters.js'
import { countRows } from '../workspace/reading.js'
import { messageOf, type Workspace } from '../workspace/workspace.js'
import { shownColumns } from './columns.js'
import type { TickState } from './useTicks.js'

export const FORMATS = {
  csv: { name: 'CSV', mediaType: 'text/csv' },
  jsonl: { name: 'JSON Lines', mediaType: 'application/jsonl' },
  parquet: { name: 'Parquet', mediaType: 'application/vnd.apache.parquet' },
}

interface ExportRequest extends Pick<ExportOptions, 'columns' | 'orderBy' | 'selection' | 'escapeFormulas'> {
  format: keyof typeof FORMATS
  filters: ColumnFilter[]
  layout?: ColumnLayout
  /** Follows the table's name in the file's. */
  suffix?: string
}

/** Milliseconds in which the browser is sure to have begun to save the file. */
const SAVE_DELAY = 60_000

/** The stream goes into a Blob, which the browser keeps outside the page's heap, and on disk once it is large. */
async function collect(stream: ReadableStream<Uint8Array>, mediaType: string): Promise<Blob> {
  // A Response that read the stream itself would hide its error behind "Failed to fetch".
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>()
  const saved = new Response(readable, { headers: { 'content-type': mediaType } }).blob()
  saved.catch(() => undefined)
  await stream.pipeTo(writable)
  return saved
}

function save(blob: Blob, fileName: string): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(blob), download: fileName })
  link.click()
  setTimeout(() => { URL.revokeObjectURL(link.href) }, SAVE_DELAY)
}

const running = new WeakMap<DataFrame, Promise<unknown>>()

/** Resolves when the exports of this frame that have begun are over. */
export function exportsOf(source: DataFrame): Promise<unknown> | undefined {
  return running.get(source)
}

export function saveExport(workspace: Workspace, source: DataFrame, tableName: string, { format, filters, layout, suffix = '', ...request }: ExportRequest): void {
  const fileName = `${tableName.replace(/\.\w{1,8}(\.gz)?$/i, '')}${suffix}.${format}`
  const task = workspace.run(`Exporting ${fileName}…`, `Could not export ${fileName}`, async (signal, onProgress) => {
    try {
      // Only at its end is it known which columns a text file has.
      if ('readStats' in source || 'changes' in source) await countRows(source, signal)
      const onEscape = (cells: number): void => { workspace.setEscaped({ cells, fileName }) }
      const options = { ...request, columns: request.columns ?? shownColumns(source.header, layout), signal, onProgress, onEscape }
      const blob = await withFiltered(source, filters, async frame => {
        const stream = format === 'parquet' ? (await import('hightable/parquet')).exportParquet(frame, options) : exportDataFrame(frame, { ...options, format })
        return collect(stream, FORMATS[format].mediaType)
      })
      save(blob, fileName)
    } catch (error) {
      // A read that is under way is aborted, and a later one refused.
      throw (error as Error).name === 'AbortError' || messageOf(error).includes('frame is closed') ? new Error('Its table was closed.') : error
    }
  })
  running.set(source, Promise.all([running.get(source), task]))
}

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
