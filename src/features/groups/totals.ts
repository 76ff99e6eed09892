import { isAbortError, toError } from '../../async/errors.js'
import { listen } from '../../async/listen.js'
import { aggregatedFrame, type AggregatedDataFrame } from '../../frames/aggregate/aggregatedFrame.js'
import type { Column } from '../../grid/columns/columnStrip.js'
import type { CellView, RowView } from '../../grid/rows/rowView.js'
import { columnTypeOf } from '../../table/checkArguments.js'
import type { ReadableFrame } from '../../table/contract.js'
import { aggregateCell, BLANK, summaryOf, type Ops, type Summary } from './summaries.js'

const LOADING: CellView = { state: 'loading', text: '' }

/** The aggregates of all the rows of a frame. There are none to show until the last row has been read. */
export class Totals {
  readonly summary: Summary
  error: Error | undefined
  #result: AggregatedDataFrame | undefined
  #values: Map<string, unknown> | undefined
  #isOutdated = false
  #isReading = false
  #row: RowView | undefined
  readonly #controller = new AbortController()

  /** `onChange` is called when there is something new to draw. */
  constructor(readonly frame: ReadableFrame, ops: Ops, private readonly onChange: () => void) {
    this.summary = summaryOf([], ops)
  }

  /** Begins the work, or tries it again after a failure. */
  start(): void {
    if (!this.#isReading) void this.#read()
  }

  /** It keeps its identity until it changes. */
  rowOf(columns: Column[]): RowView {
    if (this.#row?.columns === columns) return this.#row
    const cells = columns.map(column => {
      const { name, op } = this.summary.byColumn.get(column.name) ?? {}
      if (name === undefined || !op) return BLANK
      if (this.error) return { state: 'failed', text: '', error: this.error } satisfies CellView
      return this.#values && this.#result ? aggregateCell(this.#values.get(name), columnTypeOf(this.#result, name), op, column) : LOADING
    })
    const isLoaded = this.#values !== undefined
    return this.#row = { key: 0, row: 0, rowNumber: undefined, id: undefined, columns, cells, isLoaded, isOutdated: this.#isOutdated }
  }

  close(): void {
    this.#controller.abort()
    this.#result?.close()
  }

  async #read(): Promise<void> {
    const { signal } = this.#controller
    this.#isReading = true
    this.error = undefined
    try {
      const result = this.#result ??= await this.#open(signal)
      do {
        await result.fetch({ rowStart: 0, rowEnd: 1, signal })
        const cells = result.header.map(column => result.numRows > 0 ? result.getCell({ row: 0, column }) : { value: null })
        if (cells.includes(undefined)) continue
        this.#values = new Map(result.header.map((name, at) => [name, cells[at]?.value]))
        this.#isOutdated = false
      } while (this.#isOutdated || !this.#values)
    } catch (thrown) {
      if (!isAbortError(thrown)) this.error = toError(thrown)
    }
    this.#isReading = false
    this.#changed()
  }

  async #open(signal: AbortSignal): Promise<AggregatedDataFrame> {
    const result = await aggregatedFrame(this.frame, { aggregates: this.summary.aggregates, signal })
    if (signal.aborted) result.close()
    // Changes that come in one task share a read.
    listen(signal, 'abort', listen(result.eventTarget, 'update', () => {
      if (this.#isOutdated) return
      this.#isOutdated = true
      queueMicrotask(() => {
        this.#changed()
        this.start()
      })
    }))
    return result
  }

  #changed(): void {
    this.#row = undefined
    if (!this.#controller.signal.aborted) this.onChange()
  }
}
