import { exportDataFrame, filterDataFrame, type DataFrame, type ExportOptions } from 'hightable'
import { toFilter, type ColumnFilter } from '../workspace/filters.js'
import type { Workspace } from '../workspace/workspace.js'

export const FORMATS = {
  csv: { name: 'CSV', mediaType: 'text/csv' },
  jsonl: { name: 'JSON Lines', mediaType: 'application/jsonl' },
  parquet: { name: 'Parquet', mediaType: 'application/vnd.apache.parquet' },
}

export interface ExportRequest extends Pick<ExportOptions, 'columns' | 'orderBy' | 'selection' | 'escapeFormulas'> {
  format: keyof typeof FORMATS
  filters: ColumnFilter[]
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

export function saveExport(workspace: Workspace, source: DataFrame, tableName: string, { format, filters, ...request }: ExportRequest): void {
  const fileName = `${tableName.replace(/\.\w{1,8}(\.gz)?$/i, '')}.${format}`
  void workspace.run(`Exporting ${fileName}…`, `Could not export ${fileName}`, async (signal, onProgress) => {
    // A view of its own, so that the reader can go on filtering meanwhile.
    const filtered = filters.length > 0 ? filterDataFrame(source, toFilter(filters, source)) : undefined
    const [frame, options] = [filtered ?? source, { ...request, signal, onProgress }]
    try {
      const stream = format === 'parquet' ? (await import('hightable/parquet')).exportParquet(frame, options) : exportDataFrame(frame, { ...options, format })
      const blob = await collect(stream, FORMATS[format].mediaType)
      // It throws if a column has changed its type meanwhile, and a filter its meaning with it.
      toFilter(filters, source)
      save(blob, fileName)
    } catch (error) {
      throw (error as Error).name === 'AbortError' ? new Error('Its table was closed.') : error
    } finally {
      filtered?.close()
    }
  })
}
