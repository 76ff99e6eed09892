import { throwIfAborted } from '../../async/abort.js'
import { isAbortError, toError } from '../../async/errors.js'
import { listen } from '../../async/listen.js'
import type { SqlError } from '../../sql/queryError.js'
import type { FetchRange } from '../../table/contract.js'
import { readToEnd } from '../../table/scanTable.js'
import { tableOf } from '../../table/tableOf.js'
import { watchedFrame, type ResultFrame } from './watchedFrame.js'

/** Adds up the time during which at least one piece of work is going on. */
class Stopwatch {
  private pieces = 0
  private startedAt = 0
  private before = 0

  get isRunning(): boolean {
    return this.pieces > 0
  }

  milliseconds(): number {
    return this.before + (this.isRunning ? performance.now() - this.startedAt : 0)
  }

  start(): void {
    if (this.pieces++ === 0) this.startedAt = performance.now()
  }

  stop(): void {
    if (--this.pieces === 0) this.before += performance.now() - this.startedAt
  }
}

export interface RunState {
  /** Absent until the query has opened, and after it has failed with no row. */
  frame?: ResultFrame
  numRows: number
  isComplete: boolean
  /** Somebody is waiting for the query. A result that grows only as it is read is idle in between. */
  isWorking: boolean
  isCounting: boolean
  error?: SqlError
}

export const OPENING: RunState = { numRows: 0, isComplete: false, isWorking: true, isCounting: false }

/** One run of one query, from its start until `stop`. */
export class QueryRun {
  readonly stopwatch = new Stopwatch()
  private readonly controller = new AbortController()
  private state: RunState | undefined
  private frame: ResultFrame | undefined
  private error: Error | undefined
  private counting: AbortController | undefined
  /** A result may know its length at once, and do its work when the first cells are asked for. */
  private hasGivenCells = false

  constructor(private readonly onChange: (state: RunState) => void) {}

  async start(open: (signal: AbortSignal) => Promise<ResultFrame>): Promise<void> {
    const { signal } = this.controller
    this.stopwatch.start()
    this.publish()
    try {
      // StrictMode stops its first run before this goes on.
      await Promise.resolve()
      throwIfAborted(signal)
      const opened = await open(signal)
      if (signal.aborted) {
        opened.close()
        return
      }
      const unlisten = listen(opened.eventTarget, 'numrowschange', () => { this.publish() })
      listen(signal, 'abort', () => {
        unlisten()
        opened.close()
      })
      this.frame = watchedFrame(opened, (want, read) => this.watch(opened, want, read))
      // The query starts, and its errors show, even if what draws the result asks for nothing.
      if (opened.complete === false) await this.frame.fetch({ rowStart: 0, rowEnd: 1, columns: [], signal })
    } catch (thrown) {
      this.error ??= toError(thrown)
    } finally {
      this.stopwatch.stop()
      this.publish()
    }
  }

  /** Reads a result that grows to its end. */
  async count(): Promise<void> {
    if (!this.frame || this.counting) return
    this.counting = new AbortController()
    this.stopwatch.start()
    this.publish()
    try {
      await readToEnd(tableOf(this.frame), this.counting.signal)
    } catch (thrown) {
      if (!isAbortError(thrown)) this.error ??= toError(thrown)
    } finally {
      this.counting = undefined
      this.stopwatch.stop()
      this.publish()
    }
  }

  stopCounting(): void {
    this.counting?.abort()
  }

  stop(): void {
    this.stopCounting()
    this.controller.abort()
  }

  private async watch(frame: ResultFrame, want: FetchRange, read: () => Promise<void>): Promise<void> {
    const lacksRows = (): boolean => frame.complete === false && want.rowEnd > frame.numRows
    const asksForRows = lacksRows()
    const isSortingAll = frame.complete === false && want.orderBy !== undefined
    if (!asksForRows && !isSortingAll && this.hasGivenCells) return read()
    this.stopwatch.start()
    this.publish()
    try {
      await read()
      if (want.columns?.length !== 0) this.hasGivenCells = true
      if (asksForRows) this.error = undefined
    } catch (thrown) {
      // With its rows found, the failure is that of a cell or a sort, and is for the table to show.
      if (!isAbortError(thrown) && lacksRows() && !want.orderBy) this.error ??= toError(thrown)
      throw thrown
    } finally {
      this.stopwatch.stop()
      this.publish()
    }
  }

  private publish(): void {
    if (this.controller.signal.aborted) return
    const { frame, error } = this
    const numRows = frame?.numRows ?? 0
    const state: RunState = {
      frame: error && numRows === 0 ? undefined : frame,
      numRows,
      isComplete: frame !== undefined && frame.complete !== false,
      isWorking: this.stopwatch.isRunning,
      isCounting: this.counting !== undefined,
      error,
    }
    if (Object.entries(state).every(([key, value]) => value === this.state?.[key as keyof RunState])) return
    this.state = state
    // A table may fetch while React is committing or rendering it.
    queueMicrotask(() => { if (!this.controller.signal.aborted) this.onChange(state) })
  }
}
