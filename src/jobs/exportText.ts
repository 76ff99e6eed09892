import { isPauseDue, pause } from '../async/pause.js'
import { batchValue } from '../columns/batchValue.js'
import type { Slice } from '../table/table.js'
import type { ColumnType } from '../values/columnType.js'
import { delimitedField } from '../values/delimited.js'
import { exactJson } from '../values/formatValue.js'
import { exportJob, noColumnsError, type ExportChunk, type ExportedTable, type ExportPlan } from './export.js'
import { ExportBuffer } from './exportBuffer.js'

/** A chunk ends with the row that reaches this. Each one from a worker costs the page a task. */
const CHUNK_BYTES = 2 ** 19
/** Written between two looks at the clock. */
const STEP_BYTES = 2 ** 13

export interface TextStyle {
  format: 'csv' | 'tsv' | 'jsonl'
  escapeFormulas: boolean
}

/** How a format writes a row. */
interface LineSyntax {
  /** For each column, what precedes its value. */
  leads: string[]
  end: string
  /** Around a string that needs no escape. */
  quote: string
  field: (value: unknown, type: ColumnType | undefined) => string
}

function syntaxOf(columns: readonly string[], { format, escapeFormulas }: TextStyle, onEscape: () => void): LineSyntax {
  if (format === 'jsonl') {
    const leads = columns.map((column, index) => `${index === 0 ? '{' : ','}${JSON.stringify(column)}:`)
    return { leads, end: '}\n', quote: '"', field: exactJson }
  }
  const delimiter = format === 'csv' ? ',' : '\t'
  const leads = columns.map((_, index) => index === 0 ? '' : delimiter)
  return { leads, end: '\n', quote: '', field: (value, type) => delimitedField(value, type, delimiter, escapeFormulas, onEscape) }
}

/** Gives a function that writes the next row of a slice at each call. */
function rowWriter(slice: Slice, types: (ColumnType | undefined)[], { leads, end, quote, field }: LineSyntax, out: ExportBuffer): () => void {
  const cursors = slice.columns.map((batches, at) => ({ batches, lead: leads[at], type: types[at], batch: 0, index: 0 }))
  return () => {
    for (const cursor of cursors) {
      for (; cursor.index === cursor.batches[cursor.batch].length; cursor.index = 0) cursor.batch++
      const batch = cursor.batches[cursor.batch]
      const index = cursor.index++
      out.add(cursor.lead)
      if (!out.addPlainSlot(batch, index, quote)) out.add(field(batchValue(batch, index), cursor.type))
    }
    out.add(end)
  }
}

/** A chunk is made only when it is asked for. */
export async function* writeText(table: ExportedTable, signal: AbortSignal | undefined, style: TextStyle): AsyncGenerator<ExportChunk> {
  const columns = table.columns.map(({ name }) => name)
  const types = table.columns.map(({ type }) => type)
  if (columns.length === 0) throw noColumnsError()
  let escaped = 0
  const syntax = syntaxOf(columns, style, () => { escaped++ })
  const out = new ExportBuffer()
  function drain(rows: number): ExportChunk {
    const chunk = { bytes: out.drain(), rows, escaped }
    escaped = 0
    return chunk
  }
  if (style.format !== 'jsonl') {
    out.add(columns.map((name, index) => syntax.leads[index] + syntax.field(name, undefined)).join('') + syntax.end)
    yield drain(0)
  }
  for await (const slice of table.read(columns)) {
    const writeRow = rowWriter(slice, types, syntax, out)
    for (let left = slice.rowEnd - slice.rowStart; left > 0;) {
      await pause(signal)
      let rows = 0
      while (rows < left && out.length < CHUNK_BYTES) {
        for (const stepEnd = out.length + STEP_BYTES; rows < left && out.length < stepEnd; rows++) writeRow()
        if (isPauseDue()) await pause(signal)
      }
      left -= rows
      yield drain(rows)
    }
  }
}

export const textExportJob = /* @__PURE__ */ exportJob<ExportPlan & TextStyle>('export', writeText)
