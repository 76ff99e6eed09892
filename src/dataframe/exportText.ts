import { batchValue } from '../columns/batchValue.js'
import type { ColumnType } from '../values/columnType.js'
import { delimitedField } from '../values/delimited.js'
import { exactJson } from '../values/formatValue.js'
import type { BatchSlice } from './cellReader.js'
import type { ReadableFrame } from './contract.js'
import { noColumnsError } from './errors.js'
import { ExportBuffer } from './exportBuffer.js'
import { exportedTable, withColumns, type ExportedTable } from './exportTable.js'
import { readToEnd } from './growth.js'
import type { ExportChunk, TextPlan } from './jobData.js'
import type { JobControl } from './jobs.js'
import { isPauseDue, pause } from './pause.js'
import { traitsOf } from './traits.js'

/** A chunk ends with the row that reaches this. Each one from a worker costs the page a task. */
const CHUNK_BYTES = 2 ** 19
/** Written between two looks at the clock. */
const STEP_BYTES = 2 ** 13

type TextStyle = Pick<TextPlan, 'format' | 'escapeFormulas'>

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
function rowWriter(slice: BatchSlice, types: (ColumnType | undefined)[], { leads, end, quote, field }: LineSyntax, out: ExportBuffer): () => void {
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
export async function* exportText(frame: ReadableFrame, plan: TextPlan, { orderBy, signal }: JobControl): AsyncGenerator<ExportChunk> {
  const { delegate } = traitsOf(frame)
  if (delegate) {
    // Only at its end is it known which columns a file has, and of what types.
    await readToEnd(frame, signal)
    yield* delegate({ name: 'export', takes: withColumns(plan, frame) }, { orderBy, signal })
    return
  }
  yield* writeText(exportedTable(frame, plan, { orderBy, signal }), plan, signal)
}

export async function* writeText(table: ExportedTable, style: TextStyle, signal: AbortSignal | undefined): AsyncGenerator<ExportChunk> {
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
