import type { ColumnBatch } from '../columns/batch.js'
import type { Predicate } from '../columns/predicate.js'
import type { OrderBy } from './contract.js'
import { closedError, throwIfAborted } from './errors.js'
import type { ColumnProfile, ExportChunk, ExportPlan, FoundCell, Matches, Search, TextPlan } from './jobData.js'
import { listen } from './listen.js'
import type { SortKey } from './orderKeys.js'
import type { OnProgress } from './progress.js'

/** The whole-column work that a frame may have done next to its data. All of it is plain data, so it can move between threads. */
export interface Jobs {
  sort: { takes: SortKey[], gives: Uint32Array }
  take: { takes: string, gives: ColumnBatch }
  find: { takes: Search, gives: FoundCell | undefined }
  profile: { takes: string, gives: ColumnProfile }
  /** These give many results. */
  filter: { takes: { predicate: Predicate, rowStart: number }, gives: Matches }
  export: { takes: TextPlan, gives: ExportChunk }
  exportTable: { takes: ExportPlan, gives: ExportChunk }
}

export interface Job<Name extends keyof Jobs = keyof Jobs> {
  name: Name
  takes: Jobs[Name]['takes']
  /** The job sees these rows, in this order, and no others. Absent for all rows. */
  rows?: Uint32Array
}

export interface JobControl {
  /** The job sees the rows in this order. It is never given together with `rows`. */
  orderBy?: OrderBy
  signal: AbortSignal | undefined
  onProgress?: OnProgress
}

/** Each result is made when it is asked for. A view has its source do the job, on a list of the rows that the view shows. */
export type Delegate = <Name extends keyof Jobs>(job: Job<Name>, control: JobControl) => AsyncGenerator<Jobs[Name]['gives']>

/** The result of a job that gives one. */
export async function onlyResult<Result>(results: AsyncGenerator<Result>): Promise<Result> {
  for await (const result of results) return result
  throw new Error('A job ended without its result.')
}

/** Jobs that `closing` aborts, and refuses afterwards. */
export function untilClosed(delegate: Delegate, closing: AbortSignal): Delegate {
  function checkOpen(): void {
    if (closing.aborted) throw closedError()
  }
  return async function* (job, control) {
    checkOpen()
    throwIfAborted(control.signal)
    const controller = new AbortController()
    const removers = [closing, control.signal].map(signal => listen(signal, 'abort', () => { controller.abort() }))
    try {
      for await (const result of delegate(job, { ...control, signal: controller.signal })) {
        yield result
        // Nobody was waiting, so nobody was aborted.
        checkOpen()
      }
    } finally {
      for (const remove of removers) remove()
    }
  }
}
