import type { JobControl, Table } from '../table/table.js'
import { frozen } from './live/liveParts.js'

/**
 * Whole-column work. It sees one table, as a rule a view, and reads it by `scanTable` and `take` alone, so it works on every
 * source. Its plan and its results are plain data, so it can run on another thread.
 */
export interface Job<Plan, Result> {
  name: string
  /** Each result is made when it is asked for. */
  run(table: Table, plan: Plan, control: JobControl): AsyncIterable<Result>
  /** Its caller follows the table's changes. Any other job reads a live table as it was when the job began. */
  followsChanges?: boolean
  /** The buffers to hand over when a result is posted to another thread. */
  buffers?(result: Result): ArrayBuffer[]
}

/** Runs a job next to the data: for a file, in its worker, which gets the view's rows and columns with it. */
export async function* runJob<Plan, Result>(job: Job<Plan, Result>, table: Table, plan: Plan, control: JobControl): AsyncGenerator<Result> {
  const { worker } = table.root
  if (worker) yield* worker({ name: job.name, plan, choice: await table.flatten?.(Infinity, control.signal) ?? {} }, control) as AsyncIterable<Result>
  else yield* job.run((table.isLive || table.root.frozenCopy) && !job.followsChanges ? await frozen(table, control.signal) : table, plan, control)
}

/** The same for a job that gives one result. */
export async function resultOf<Plan, Result>(job: Job<Plan, Result>, table: Table, plan: Plan, control: JobControl): Promise<Result> {
  for await (const result of runJob(job, table, plan, control)) return result
  throw new Error('A job ended without its result.')
}
