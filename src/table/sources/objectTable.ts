import { pause, runSteps } from '../../async/pause.js'
import { valueBatch, type ColumnBatch } from '../../columns/batch.js'
import { inSteps } from '../../columns/steps.js'
import type { ColumnType } from '../../values/columnType.js'
import type { ColumnRef, WantedCells } from '../blockCache.js'
import type { ResolvedValue } from '../contract.js'
import { Table, type Scan, type Slice } from '../table.js'

/** Rows that a scan takes in one go, and cells, so that a wide table costs no more memory than a narrow one. */
const SLICE_ROWS = 8192
export const SLICE_CELLS = 262_144

/** A cell of a row object. What the object inherits, such as `constructor`, is not its data. */
export function recordCell(record: object, column: string): unknown {
  return Object.hasOwn(record, column) ? (record as Record<string, unknown>)[column] : undefined
}

/** `origin` names what gave the row, for the message. */
export function checkRecord(record: unknown, row: number, origin: string): asserts record is object {
  if (typeof record === 'object' && record !== null && !Array.isArray(record)) return
  const found = record === null ? 'null' : Array.isArray(record) ? 'an array' : `of type ${typeof record}`
  throw new TypeError(`${origin} has to give objects with the column names as keys, but row ${row} is ${found}.`)
}

/** A table whose rows are objects in an array, which it does not copy. */
export class ObjectTable extends Table {
  private readonly length: number

  constructor(protected readonly records: readonly object[], public header: string[], readonly columnTypes: Record<string, ColumnType> | undefined) {
    super()
    this.length = records.length
  }

  get numRows(): number { return this.length }
  get complete(): boolean | undefined { return undefined }

  async* scan({ columns, rowStart, rowEnd, signal }: Scan): AsyncGenerator<Slice> {
    const rows = Math.min(SLICE_ROWS, Math.ceil(SLICE_CELLS / columns.length))
    for (let start = rowStart; start < rowEnd; start += rows) {
      const end = Math.min(start + rows, rowEnd)
      const batches: ColumnBatch[][] = []
      for (const column of columns) {
        await pause(signal)
        batches.push([valueBatch(this.cellsOf(column, start, end))])
      }
      yield { rowStart: start, rowEnd: end, columns: batches }
    }
  }

  async take(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<ColumnBatch[]> {
    const batches: ColumnBatch[] = []
    for (const column of columns) {
      const values = new Array<unknown>(rows.length)
      await runSteps(inSteps(0, rows.length, SLICE_ROWS / 2, (from, to) => {
        for (let at = from; at < to; at++) values[at] = column === null ? rows[at] : this.valueAt(rows[at], column)
      }), signal)
      batches.push(valueBatch(values))
    }
    return batches
  }

  takeSize(): number {
    return 0
  }

  peek(row: number, column: ColumnRef): ResolvedValue | undefined {
    return { value: column === null ? row : this.valueAt(row, column) }
  }

  load({ rowEnd }: WantedCells, signal: AbortSignal | undefined): Promise<void> {
    return this.lifetime.run(signal, async signal => this.grow?.(rowEnd, signal))
  }

  protected valueAt(row: number, column: string): unknown {
    return recordCell(this.records[row], column)
  }

  protected cellsOf(column: string, start: number, end: number): unknown[] {
    const { records } = this
    const values = new Array<unknown>(end - start)
    for (let row = start; row < end; row++) values[row - start] = recordCell(records[row], column)
    return values
  }
}
