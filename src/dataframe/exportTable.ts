import type { ColumnType } from '../values/columnType.js'
import type { BatchSlice } from './cellReader.js'
import type { ReadableFrame } from './contract.js'
import { readToEnd } from './growth.js'
import type { ExportChunk, ExportPlan } from './jobData.js'
import type { JobControl } from './jobs.js'
import { columnTypeOf, readBatches } from './readBatches.js'
import { traitsOf } from './traits.js'

/** The rows of an export. A writer gets this and not the frame: in a worker it is a script of its own, which knows no frame's traits. */
export interface ExportedTable {
  columns: { name: string, type: ColumnType | undefined }[]
  /** Each call is a pass over all the rows. */
  read(columns: string[]): AsyncIterable<BatchSlice>
}

export type TableWriter = (table: ExportedTable, signal: AbortSignal | undefined) => AsyncGenerator<ExportChunk>
export type LoadWriter = () => Promise<{ writeParquet: TableWriter }>

export function exportedTable(frame: ReadableFrame, plan: ExportPlan, { orderBy, signal }: JobControl): ExportedTable {
  const { columns = frame.header, ranges = [{ start: 0, end: undefined }] } = plan
  return {
    columns: columns.map(name => ({ name, type: columnTypeOf(frame, name) })),
    async* read(columns) {
      for (const { start, end } of ranges) yield* readBatches(frame, { columns, rowStart: start, rowEnd: end, orderBy, signal })
    },
  }
}

/** A job runs on the whole file, which may have columns that the frame leaves out. */
export function withColumns<Plan extends ExportPlan>(plan: Plan, frame: ReadableFrame): Plan {
  return { ...plan, columns: plan.columns ?? frame.header }
}

/** Writes a frame as Parquet: next to its data if it can have work done there, and else on this thread. */
export async function* exportTable(frame: ReadableFrame, plan: ExportPlan, control: JobControl, loadWriter: LoadWriter): AsyncGenerator<ExportChunk> {
  const { orderBy, signal } = control
  const { delegate } = traitsOf(frame)
  if (delegate) {
    // Only at its end is it known which columns a file has, and of what types.
    await readToEnd(frame, signal)
    yield* delegate({ name: 'exportTable', takes: withColumns(plan, frame) }, { orderBy, signal })
    return
  }
  const { writeParquet } = await loadWriter()
  yield* writeParquet(exportedTable(frame, plan, control), signal)
}
