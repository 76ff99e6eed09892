import { exportDataFrame, type ColumnLayout, type DataFrame, type ExportOptions } from 'hightable'
import { withFiltered, type ColumnFilter } from '../workspace/filters.js'
import { messageOf, type Workspace } from '../workspace/workspace.js'
import { shownColumns } from './shownColumns.js'
import { countRows } from './StatusLine.js'

export const FORMATS = {
  csv: { name: 'CSV', mediaType: 'text/csv' },
  jsonl: { name: 'JSON Lines', mediaType: 'application/jsonl' },
  parquet: { name: 'Parquet', mediaType: 'application/vnd.apache.parquet' },
}

export interface ExportRequest extends Pick<ExportOptions, 'orderBy' | 'selection' | 'escapeFormulas'> {
  format: keyof typeof FORMATS
  filters: ColumnFilter[]
  layout: ColumnLayout | undefined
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

export function saveExport(workspace: Workspace, source: DataFrame, tableName: string, { format, filters, layout, ...request }: ExportRequest): void {
  const fileName = `${tableName.replace(/\.\w{1,8}(\.gz)?$/i, '')}.${format}`
  const task = workspace.run(`Exporting ${fileName}…`, `Could not export ${fileName}`, async (signal, onProgress) => {
    try {
      // Only at its end is it known which columns a text file has.
      if ('readStats' in source) await countRows(source, signal)
      const onEscape = (cells: number): void => { workspace.setEscaped({ cells, fileName }) }
      const options = { ...request, columns: shownColumns(source.header, layout), signal, onProgress, onEscape }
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
