import { delimitedField } from '../values/delimited.js'
import { exactJson } from '../values/formatValue.js'
import type { OrderBy, ReadableFrame } from './contract.js'
import { columnTypeOf } from './readBatches.js'
import { readSlices } from './readSlices.js'

/** Checked options. Plain data, so it can move between threads. */
export interface TextPlan {
  format: 'csv' | 'tsv' | 'jsonl'
  columns: readonly string[]
  escapeFormulas: boolean
  /** A range with no end goes to the last row. */
  ranges: { start: number, end?: number }[]
  orderBy?: OrderBy
}

/** Whole lines as UTF-8, and the number of rows among them. */
export interface TextChunk { bytes: Uint8Array<ArrayBuffer>, rows: number }

function lineWriter(frame: ReadableFrame, { format, columns, escapeFormulas }: TextPlan): (values: unknown[]) => string {
  const types = columns.map(column => columnTypeOf(frame, column))
  if (format === 'jsonl') {
    const names = columns.map(column => `${JSON.stringify(column)}:`)
    return values => `{${values.map((value, index) => names[index] + exactJson(value, types[index])).join()}}\n`
  }
  const delimiter = format === 'csv' ? ',' : '\t'
  return values => `${values.map((value, index) => delimitedField(value, types[index], delimiter, escapeFormulas)).join(delimiter)}\n`
}

/** A chunk is made only when it is asked for. */
export async function* exportText(frame: ReadableFrame, plan: TextPlan, signal: AbortSignal | undefined): AsyncGenerator<TextChunk> {
  const { format, columns, escapeFormulas, ranges, orderBy } = plan
  const encoder = new TextEncoder()
  if (format !== 'jsonl' && columns.length > 0) {
    const delimiter = format === 'csv' ? ',' : '\t'
    yield { bytes: encoder.encode(`${columns.map(name => delimitedField(name, undefined, delimiter, escapeFormulas)).join(delimiter)}\n`), rows: 0 }
  }
  for (const { start, end } of ranges) {
    for await (const rows of readSlices(frame, { columns, rowStart: start, rowEnd: end, orderBy, signal })) {
      // The types of a file that is still being read may widen.
      yield { bytes: encoder.encode(rows.map(lineWriter(frame, plan)).join('')), rows: rows.length }
    }
  }
}
