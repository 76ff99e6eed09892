import { valueBatch } from '../../columns/batch.js'
import { exportedTable, type ExportChunk, type ExportedTable } from '../../jobs/export.js'
import { writeText } from '../../jobs/exportText.js'
import { tableOf } from '../../table/tableOf.js'
import type { QueryResult } from '../tables/queries.js'
import { printable } from '../terminal.js'

export const FORMATS = ['table', 'csv', 'tsv', 'jsonl', 'parquet'] as const
export type Format = typeof FORMATS[number]

export interface Encoding { format: Format, escapeFormulas: boolean, isTerminal: boolean }

/** A view hands over its table's own batches, so most of its values are never made. */
function exportedRows(result: QueryResult, signal: AbortSignal): ExportedTable {
  if (result.view) return exportedTable(tableOf(result.view), {}, signal)
  return {
    columns: result.columns,
    async* read(names) {
      let rowEnd = 0
      for await (const rows of result.read(names)) {
        if (rows.length > 0) yield { rowStart: rowEnd, rowEnd: rowEnd += rows.length, columns: names.map((_, at) => [valueBatch(rows.map(row => row[at]))]) }
      }
    },
  }
}

/** A chunk holds whole rows. In CSV and TSV, a line break or a delimiter that is a value's own lies within quotes. */
function forTerminal(bytes: Uint8Array, format: Format): Uint8Array<ArrayBuffer> {
  const text = Buffer.from(bytes).toString()
  return Buffer.from(printable(format === 'jsonl' ? text : text.replace(/"[^"]*"/g, field => printable(field)), format === 'tsv' ? '\n\t' : '\n'))
}

/** The bytes of a result. A chunk is made only when it is asked for. */
export async function* encodeResult(result: QueryResult, { format, escapeFormulas, isTerminal }: Encoding, signal: AbortSignal): AsyncGenerator<ExportChunk> {
  if (format === 'table') {
    const { alignedTable } = await import('./alignedTable.js')
    const { stdout } = process
    yield* alignedTable(result, { width: isTerminal && stdout.columns || Infinity, hasColors: isTerminal && stdout.isTTY && stdout.hasColors() }, signal)
  } else if (format === 'parquet') {
    const { writeParquet } = await import('../../formats/parquet/write/writeParquet.js')
    yield* writeParquet(exportedRows(result, signal), signal)
  } else {
    for await (const chunk of writeText(exportedRows(result, signal), signal, { format, escapeFormulas })) {
      yield isTerminal ? { ...chunk, bytes: forTerminal(chunk.bytes, format) } : chunk
    }
  }
}
