import { columnTypeOf } from '../table/checkArguments.js'
import type { Selection } from '../table/contract.js'
import { readToEnd, scanTable, steadily } from '../table/scanTable.js'
import type { JobControl, Slice, Table } from '../table/table.js'
import { View } from '../table/view.js'
import type { ColumnType } from '../values/columnType.js'
import { runJob, type Job } from './job.js'

/** The checked options of an export. */
export interface ExportPlan {
  /** Absent for all that the table has. */
  columns?: readonly string[]
  /** Absent for every row. */
  ranges?: Selection['ranges']
}

/** The next bytes of a file, which may be none, and the number of rows that were taken in since the last chunk. */
export interface ExportChunk {
  bytes: Uint8Array<ArrayBuffer>
  rows: number
  /** The cells of this chunk that the formula guard changed. */
  escaped?: number
}

/** The rows of an export. A writer gets this and not the table, since in a worker it is a script of its own. */
export interface ExportedTable {
  columns: { name: string, type: ColumnType | undefined }[]
  /** Each call is a pass over all the rows. */
  read(columns: string[]): AsyncIterable<Slice>
}

type Writer<Plan> = (table: ExportedTable, signal: AbortSignal | undefined, plan: Plan) => AsyncIterable<ExportChunk>
export type LoadWriter = () => Promise<{ writeParquet: Writer<ExportPlan> }>

/** This many rows are worth reading from the start of a text file alone, and again if its types widen meanwhile. */
export const FEW_ROWS = 10_000
/** Ranges that are shorter than this on average cost more to scan one by one than to list. */
const SHORT_RANGE = 1024

export function noColumnsError(): Error {
  return new RangeError('An export needs at least one column, and this one has none.')
}

/** The rows of many ranges as one view, so that they share their reads. Gives nothing where each is better scanned alone. */
function asOneView(table: Table, ranges: Selection['ranges']): Table | undefined {
  const count = ranges.reduce((rows, { start, end }) => rows + end - start, 0)
  if (ranges.length < 2 || ranges[ranges.length - 1].end > table.numRows || table.ascends && count > SHORT_RANGE * ranges.length) return undefined
  const rows = new Uint32Array(count)
  let at = 0
  for (const { start, end } of ranges) for (let row = start; row < end; row++) rows[at++] = row
  return new View(table, { rows })
}

export function exportedTable(table: Table, { columns = table.header, ranges }: ExportPlan, signal: AbortSignal | undefined): ExportedTable {
  const chosen = ranges && table.numRows < 2 ** 32 ? asOneView(table, ranges) : undefined
  return {
    columns: columns.map(name => ({ name, type: columnTypeOf(table, name) })),
    async* read(columns) {
      if (chosen ?? !ranges) yield* scanTable(chosen ?? table, { columns, signal })
      else for (const { start, end } of ranges) yield* scanTable(table, { columns, rowStart: start, rowEnd: end, signal })
    },
  }
}

/** The job that writes one format. */
export function exportJob<Plan extends ExportPlan>(name: string, write: Writer<Plan>): Job<Plan, ExportChunk> {
  return {
    name,
    run: (table, plan, { signal }) => write(exportedTable(table, plan, signal), signal, plan),
    buffers: ({ bytes }) => [bytes.buffer],
  }
}

export function parquetExportJob(loadWriter: LoadWriter): Job<ExportPlan, ExportChunk> {
  return exportJob('exportParquet', async function* (table, signal, plan) {
    yield* (await loadWriter()).writeParquet(table, signal, plan)
  })
}

/** What has been given out cannot be taken back, so all of it is made with one set of columns and types. */
export async function* runExport<Plan extends ExportPlan>(
  job: Job<Plan, ExportChunk>,
  table: Table,
  plan: Plan,
  { signal, onProgress }: JobControl,
): AsyncGenerator<ExportChunk> {
  const onRows = (): void => onProgress?.({ task: 'export', done: 0 })
  // A file's worker has the whole file, so it is told which columns the table has.
  const chunks = (): AsyncGenerator<ExportChunk> => runJob(job, table, { ...plan, columns: plan.columns ?? table.header }, { signal })
  if (table.unsettled) await readToEnd(table, signal, onRows)
  // A LIMIT ends before its file does.
  const file = table.unsettled
  if (file && table.numRows <= FEW_ROWS) {
    yield* await steadily(table, signal, async () => {
      const all: ExportChunk[] = []
      for await (const chunk of chunks()) all.push(chunk)
      return all
    })
    return
  }
  if (file) await readToEnd(file, signal, onRows)
  yield* chunks()
}
