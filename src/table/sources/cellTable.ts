import { inParallel } from '../../async/inParallel.js'
import { isPauseDue, pause, runSteps } from '../../async/pause.js'
import { valueBatch, valueBytes, type ColumnBatch } from '../../columns/batch.js'
import { lastAtMost } from '../../columns/lastAtMost.js'
import { ascendingPositions } from '../../columns/wordSort.js'
import type { ColumnRef, WantedCells } from '../blockCache.js'
import { absentRowError, checkedRowNumbers } from '../checkArguments.js'
import { loadAndRead, MAX_FRUITLESS_LOADS, unreadableError } from '../loadAndRead.js'
import { lookUp, NOWHERE } from '../rowList.js'
import { Table, type Scan, type Slice } from '../table.js'

/** A scan's first load is short, since a search may end there and nothing is known yet of the size of a row. */
const FIRST_LOAD_ROWS = 256
const MAX_LOAD_ROWS = 8192
/** What one load should come to. A table has to keep all of it readable, whatever its budget. */
const LOAD_BYTES = 32 * 2 ** 20
const CELLS_PER_CLOCK_CHECK = 256
/** Scattered rows that are this close share a load. */
const MAX_GAP = 32
/** Their cells have to be copied within one task, before another load pushes them out. */
const MAX_RUN_CELLS = 8192
/** As many as a browser sends to one host. */
export const PARALLEL_REQUESTS = 6
/** Each scattered row may cost a request, so a view takes few beyond its screen. */
const TAKEN_ROWS = 8
/** Rows whose numbers are read at a time. */
const LOCATE_ROWS = 16_384

/** A table that loads ranges of cells, as an API or a user's frame does. Its batches are copied from those. */
export abstract class CellTable extends Table {
  /** Tables with the same one may push out each other's cells. */
  protected get holder(): object { return this.cache }

  takeSize(column: ColumnRef): number {
    return column === null && this.numbersRowsInPlace ? 0 : TAKEN_ROWS
  }

  /** A row's number is its position, and so needs no load. */
  protected get numbersRowsInPlace(): boolean { return false }

  async* scan({ columns, rowStart, rowEnd, signal }: Scan): AsyncIterable<Slice> {
    let loadRows = Math.min(FIRST_LOAD_ROWS, Math.ceil(LOAD_BYTES / 256 / columns.length))
    let loadedEnd = 0
    for (let row = rowStart; row < Math.min(rowEnd, this.numRows);) {
      let read = row < loadedEnd ? this.readLoaded(columns, row, loadedEnd) : undefined
      for (let loads = 0; typeof read !== 'object'; loads++) {
        if (read !== undefined) {
          if (loads === MAX_FRUITLESS_LOADS) throw unreadableError(row, read)
          // Evicted. What is loaded again should be little enough to be read before that happens again.
          loadRows = Math.ceil(loadRows / 16)
        }
        loadedEnd = Math.min(rowEnd, this.numRows, row + loadRows)
        loadRows = Math.min(loadRows * 4, MAX_LOAD_ROWS)
        const end = loadedEnd
        read = await this.loadAndRead({ rowStart: row, rowEnd: end, columns }, signal, loads > 0, () => this.readLoaded(columns, row, end))
      }
      if (read.rowEnd === row) return
      loadRows = Math.min(loadRows, Math.ceil(LOAD_BYTES / read.rowBytes))
      yield { rowStart: row, rowEnd: row = read.rowEnd, columns: read.values.map(values => [valueBatch(values)]) }
    }
  }

  async take(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<ColumnBatch[]> {
    return (await this.gather(columns, rows, signal)).map(valueBatch)
  }

  override async locate(rowNumbers: ArrayLike<number>, signal: AbortSignal | undefined): Promise<ArrayLike<number>> {
    if (this.numbersRowsInPlace) return super.locate(rowNumbers, signal)
    const { rows: wanted, end } = await checkedRowNumbers(rowNumbers, signal)
    await this.grow?.(end, signal)
    // Nearly every frame numbers its unsorted rows from 0, which a look at the wanted rows proves for those.
    let areInPlace = end <= this.numRows
    for (let start = 0; areInPlace && start < wanted.length; start += LOCATE_ROWS) {
      const rows = wanted.subarray(start, start + LOCATE_ROWS)
      const [found] = await this.gather([null], rows, signal)
      areInPlace = rows.every((row, index) => found[index] === row)
    }
    return areInPlace ? wanted : this.search(wanted, signal)
  }

  /** Reads what is loaded of a range, as far as fits in this task. Gives the name of the missing column if not even one row is readable. */
  private readLoaded(columns: readonly string[], rowStart: number, loadedEnd: number): { rowEnd: number, values: unknown[][], rowBytes: number } | string {
    const rowEnd = Math.min(loadedEnd, this.numRows)
    const values = columns.map((): unknown[] => [])
    const rowsPerCheck = Math.ceil(CELLS_PER_CLOCK_CHECK / columns.length)
    let sampledBytes = 0
    let sampledRows = 0
    let row = rowStart
    rows: while (row < rowEnd) {
      for (let index = 0; index < columns.length; index++) {
        const cell = this.peek(row, columns[index])
        if (!cell && row === rowStart) return columns[index]
        if (!cell) break rows
        values[index].push(cell.value)
      }
      if ((row++ - rowStart) % rowsPerCheck !== 0) continue
      sampledRows++
      for (const column of values) sampledBytes += valueBytes(column.at(-1))
      if (sampledRows > 1 && isPauseDue()) break
    }
    // A row that was only partly readable has left values behind.
    for (const column of values) column.length = row - rowStart
    return { rowEnd: row, values, rowBytes: sampledBytes / sampledRows }
  }

  /** Copies the cells of scattered rows, and loads those that are missing. */
  private async gather(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<unknown[][]> {
    const values = columns.map(() => new Array<unknown>(rows.length))
    /** Gives the index of the first column that is not readable, or -1. */
    const copy = (position: number): number => columns.findIndex((column, index) => {
      if (rows[position] >= this.numRows) throw new Error(`The frame shrank to ${this.numRows} rows while it was being read.`)
      const cell = this.peek(rows[position], column)
      values[index][position] = cell?.value
      return !cell
    })

    let missing: Iterable<number> = await runSteps(ascendingPositions(rows), signal)
    for (let round = 0; ; round++) {
      const runs: number[][] = []
      let count = 0
      for (const position of missing) {
        if (++count % Math.ceil(CELLS_PER_CLOCK_CHECK / columns.length) === 0 && isPauseDue()) await pause(signal)
        const lacking = copy(position)
        if (lacking < 0) continue
        if (round === MAX_FRUITLESS_LOADS) throw unreadableError(rows[position], columns[lacking])
        const run = runs.at(-1)
        const fits = run && rows[position] - rows[run[run.length - 1]] <= MAX_GAP && (rows[position] - rows[run[0]]) * columns.length < MAX_RUN_CELLS
        if (fits) run.push(position)
        else runs.push([position])
      }
      if (runs.length === 0) return values
      const left: number[][] = []
      await inParallel(runs, round === 0 ? PARALLEL_REQUESTS : 1, signal, async (run, signal, index) => {
        await pause(signal)
        const range = { rowStart: rows[run[0]], rowEnd: rows[run[run.length - 1]] + 1, columns }
        left[index] = await this.loadAndRead(range, signal, round > 0, () => run.filter(position => copy(position) >= 0))
      })
      missing = left.flat()
    }
  }

  private async search(rowNumbers: Uint32Array, signal: AbortSignal | undefined): Promise<Uint32Array> {
    const positions = await runSteps(ascendingPositions(rowNumbers), signal)
    const wanted = await lookUp(rowNumbers, positions, signal)
    const located = new Uint32Array(wanted.length).fill(NOWHERE)
    for (let start = 0; start < this.numRows; start += LOCATE_ROWS) {
      const rows = Uint32Array.from({ length: Math.min(LOCATE_ROWS, this.numRows - start) }, (_, index) => start + index)
      const [found] = await this.gather([null], rows, signal) as number[][]
      for (const [index, rowNumber] of found.entries()) {
        for (let at = lastAtMost(wanted, rowNumber); at >= 0 && wanted[at] === rowNumber; at--) located[positions[at]] = start + index
      }
    }
    if (located.includes(NOWHERE)) throw absentRowError(rowNumbers[located.indexOf(NOWHERE)])
    return located
  }

  private loadAndRead<Result>(range: WantedCells, signal: AbortSignal | undefined, alone: boolean, read: () => Result): Promise<Result> {
    return loadAndRead(this.holder, { load: () => this.load(range, signal), read, alone, signal })
  }
}
