import { delimitedField } from '../values/delimited.js'
import { exactJson } from '../values/formatValue.js'
import type { ReadableFrame } from './contract.js'
import { readToEnd } from './growth.js'
import type { ExportChunk, TextPlan } from './jobData.js'
import type { JobControl } from './jobs.js'
import { columnTypeOf } from './readBatches.js'
import { readSlices } from './readSlices.js'
import { traitsOf } from './traits.js'

function lineWriter(frame: ReadableFrame, columns: readonly string[], { format, escapeFormulas }: TextPlan): (values: unknown[]) => string {
  const types = columns.map(column => columnTypeOf(frame, column))
  if (format === 'jsonl') {
    const names = columns.map(column => `${JSON.stringify(column)}:`)
    return values => `{${values.map((value, index) => names[index] + exactJson(value, types[index])).join()}}\n`
  }
  const delimiter = format === 'csv' ? ',' : '\t'
  return values => `${values.map((value, index) => delimitedField(value, types[index], delimiter, escapeFormulas)).join(delimiter)}\n`
}

/** A chunk is made only when it is asked for. */
export async function* exportText(frame: ReadableFrame, plan: TextPlan, { orderBy, signal }: JobControl): AsyncGenerator<ExportChunk> {
  const { delegate } = traitsOf(frame)
  if (delegate) {
    // Only at its end is it known which columns a file has, and of what types.
    await readToEnd(frame, signal)
    yield* delegate({ name: 'export', takes: plan }, { orderBy, signal })
    return
  }
  const { format, columns = frame.header, escapeFormulas, ranges = [{ start: 0, end: undefined }] } = plan
  const line = lineWriter(frame, columns, plan)
  const encoder = new TextEncoder()
  if (format !== 'jsonl' && columns.length > 0) {
    const delimiter = format === 'csv' ? ',' : '\t'
    yield { bytes: encoder.encode(`${columns.map(name => delimitedField(name, undefined, delimiter, escapeFormulas)).join(delimiter)}\n`), rows: 0 }
  }
  for (const { start, end } of ranges) {
    for await (const rows of readSlices(frame, { columns, rowStart: start, rowEnd: end, orderBy, signal })) {
      yield { bytes: encoder.encode(rows.map(line).join('')), rows: rows.length }
    }
  }
}
