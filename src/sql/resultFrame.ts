import { abortable } from '../async/abort.js'
import { inParallel } from '../async/inParallel.js'
import { isPauseDue, pause } from '../async/pause.js'
import { valueBytes, type ColumnBatch } from '../columns/batch.js'
import { StreamTable } from '../frames/streamDataFrame.js'
import { makeSortable } from '../jobs/sortedRows.js'
import type { ColumnRef, WantedCells } from '../table/blockCache.js'
import type { ResolvedValue } from '../table/contract.js'
import { frameOf, VIEWING } from '../table/frameOf.js'
import { endOf } from '../table/rowList.js'
import { SLICE_CELLS } from '../table/sources/objectTable.js'
import type { Scan, Slice } from '../table/table.js'
import { View } from '../table/view.js'
import type { Result } from './bind/scope.js'
import { LazyCell, PARALLEL_CALLS, type Row } from './expressions/evaluate.js'
import { located } from './queryError.js'
import { LAZY_BYTES, rowsBytes } from './run/memoryBudget.js'
import type { SqlDataFrame } from './run/queryView.js'
import { CHUNK_ROWS, type Run } from './run/relation.js'

/** Cells that settle within this many milliseconds share one event. */
const ANNOUNCE_MILLIS = 16

/** A scan's first slice is short, since it may end there, and each lazy cell of it is worked out. */
const FIRST_SLICE_ROWS = 256
const MAX_SLICE_ROWS = 8192

/** Keeps the rows of a result as they are pulled, and works out a lazy cell when it is asked for. Its columns go by their ids. */
class ResultTable extends StreamTable {
  private settling: ReturnType<typeof setTimeout> | undefined

  constructor({ relation, columns }: Result, run: Run, private readonly query: string, private readonly holding = run.memory.holding()) {
    const ids = [...new Set(columns.map(({ id }) => id))]
    async function* rows(onLength: (length: number | undefined) => void): AsyncGenerator<Row> {
      try {
        for await (const chunk of relation.rows(ids, run, onLength)) {
          holding.add(rowsBytes(chunk))
          yield* chunk
        }
      } catch (error) {
        // A part must not pass for the whole.
        if (!run.signal.aborted) onLength(undefined)
        throw located(error, query)
      }
    }
    const types = Object.fromEntries(columns.flatMap(({ id, type }) => type ? [[id, type] as const] : []))
    super(rows(length => { this.expect(length) }), ids, types)
  }

  override peek(row: number, column: ColumnRef): ResolvedValue | undefined {
    const cell = column === null || row < this.records.length ? super.peek(row, column) : undefined
    return cell?.value instanceof LazyCell ? undefined : cell
  }

  override async load({ rowStart, rowEnd, columns }: WantedCells, signal: AbortSignal | undefined): Promise<void> {
    await this.grow(rowEnd, signal)
    await this.workOut(columns, Math.min(rowEnd, this.numRows) - rowStart, index => rowStart + index, signal)
  }

  override async keep(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<void> {
    await this.grow(endOf(rows), signal)
    await this.workOut(columns, rows.length, index => rows[index], signal)
  }

  override async take(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<ColumnBatch[]> {
    await this.keep(columns, rows, signal)
    return super.take(columns, rows, signal)
  }

  override async* scan({ columns, rowStart, rowEnd, signal }: Scan): AsyncGenerator<Slice> {
    const most = Math.min(MAX_SLICE_ROWS, Math.ceil(SLICE_CELLS / columns.length))
    for (let start = rowStart, size = Math.min(FIRST_SLICE_ROWS, most); start < rowEnd; start += size, size = Math.min(4 * size, most)) {
      const rows = Uint32Array.from({ length: Math.min(size, rowEnd - start) }, (_, index) => start + index)
      yield { rowStart: start, rowEnd: start + rows.length, columns: (await this.take(columns, rows, signal)).map(batch => [batch]) }
    }
  }

  protected override valueAt(row: number, column: string): unknown {
    const cell = super.valueAt(row, column)
    return cell instanceof LazyCell && cell.resolved ? cell.resolved.value : cell ?? null
  }

  /** A cell that fails harms no other. The first failure is thrown once all the rest are there. */
  private workOut(columns: readonly ColumnRef[], count: number, rowAt: (index: number) => number, signal: AbortSignal | undefined): Promise<void> {
    const failures: unknown[] = []
    const readCell = async (cell: LazyCell, signal: AbortSignal): Promise<void> => {
      if (isPauseDue()) await pause(signal)
      const value = await cell.read().catch((error: unknown) => void failures.push(error))
      this.settling ??= setTimeout(() => { this.announceCells() }, ANNOUNCE_MILLIS)
      this.holding.add(Math.max(0, valueBytes(value) - LAZY_BYTES))
    }
    // Each column goes at its own pace, so that a slow function holds up no other.
    const readColumn = async (column: string, signal: AbortSignal): Promise<void> => {
      for (let start = 0; start < count; start += CHUNK_ROWS) {
        await pause(signal)
        const cells = Array.from({ length: Math.min(CHUNK_ROWS, count - start) }, (_, index) => this.valueAt(rowAt(start + index), column))
        await inParallel(cells.filter(cell => cell instanceof LazyCell), PARALLEL_CALLS, signal, readCell)
      }
    }
    return this.lifetime.run(signal, async signal => {
      const reads = columns.filter(column => column !== null).map(column => readColumn(column, signal))
      await abortable(Promise.all(reads), signal).finally(() => { this.announceCells() })
      if (failures.length > 0) throw located(failures[0], this.query)
    })
  }

  private announceCells(): void {
    if (this.settling === undefined) return
    clearTimeout(this.settling)
    this.settling = undefined
    this.send('resolve')
  }
}

/** The frame of any query. The names of its columns have to be unique. */
export function resultFrame(result: Result, run: Run, query: string): SqlDataFrame {
  const table = new ResultTable(result, run, query)
  const view = new View(table, { columns: new Map(result.columns.map(({ name, id }) => [name, id])) }).follow(table)
  view.lifetime.onClose(() => { table.close() })
  return frameOf(makeSortable(view), VIEWING)
}
