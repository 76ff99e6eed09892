import { textExportJob } from '../jobs/exportText.js'
import { checkFrame, shown } from '../table/checkFrame.js'
import type { ReadableFrame } from '../table/contract.js'
import { exportStream, type ExportScope } from './exportStream.js'

export interface ExportOptions extends ExportScope {
  format: 'csv' | 'tsv' | 'jsonl'
  /** In CSV and TSV, puts `'` before text that a spreadsheet would run. Default: true. */
  escapeFormulas?: boolean
  /** Told how many cells and headers `escapeFormulas` changed, if any: once, when the export is whole and before its stream closes. */
  onEscape?: (count: number) => void
}

/** Every row, loaded or not, as UTF-8 text with exact values. Rows are read only as fast as the stream is; cancelling it ends the work. */
export function exportDataFrame(frame: ReadableFrame, options: ExportOptions): ReadableStream<Uint8Array<ArrayBuffer>> {
  checkFrame(frame)
  const { format, escapeFormulas = true, onEscape } = options
  if (!['csv', 'tsv', 'jsonl'].includes(format)) throw new RangeError(`The format of an export is "csv", "tsv" or "jsonl", not ${shown(format)}.`)
  if (onEscape !== undefined && typeof onEscape !== 'function') throw new TypeError(`onEscape has to be a function, not ${shown(onEscape)}.`)
  return exportStream(frame, options, textExportJob, { format, escapeFormulas }, onEscape)
}
