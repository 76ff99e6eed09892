import { throwIfAborted } from '../async/abort.js'
import { listen } from '../async/listen.js'
import { nextEvent } from '../async/nextEvent.js'
import { pause } from '../async/pause.js'
import { batchBuffers, valueBytes, type ColumnBatch } from '../columns/batch.js'
import { batchValue } from '../columns/batchValue.js'
import { giveBack } from '../columns/spareBytes.js'
import { catchUp } from './catchUp.js'
import { ChangedError } from './change.js'
import { checkColumns, checkRange } from './checkArguments.js'
import type { Scan, Slice, Table } from './table.js'

/** A scan that begins at row 0 by default. With no `rowEnd` it goes to the last row, and has a table that grows read to its end. */
export type OpenScan = Omit<Scan, 'rowStart' | 'rowEnd'> & Partial<Pick<Scan, 'rowStart' | 'rowEnd'>>

/** Rows that a scan first asks a growing table for. Each later request is for twice as many, up to the most. */
const FIRST_GROWTH = 256
const MOST_GROWTH = 8192
/** Rows in a slice of no columns. */
const BLANK_ROWS = 65_536
/** A scan that has given nothing yet begins again when rows move, this often. */
const MAX_FALSE_STARTS = 3

/** Asks a growing table for more rows, on behalf of one scan. */
class Growth {
  private readonly controller = new AbortController()
  private request: Promise<void> | undefined
  private rows = FIRST_GROWTH

  constructor(private readonly table: Table) {}

  /** Resolves once the table has `row`, to true, or has ended without it, to false. */
  async reach(row: number, signal: AbortSignal | undefined): Promise<boolean> {
    const { table } = this
    while (row >= table.numRows && table.complete === false) {
      // Rows that trickle in are used as they come, while the request for the rest goes on.
      await nextEvent(table.events, 'numrowschange', signal, () => this.request ??= this.ask())
      await pause(signal)
    }
    return row < table.numRows
  }

  /** Aborts the request that is still running, if one is. */
  stop(): void {
    this.controller.abort()
  }

  /** A request that fails stays in place, so that the next wait meets its error. */
  private async ask(): Promise<void> {
    const { table, rows } = this
    this.rows = Math.min(rows * 2, MOST_GROWTH)
    await table.grow?.(table.numRows + rows, this.controller.signal)
    this.request = undefined
  }
}

/** The way that all whole-column work reads a table: slices of batches in order, with pauses for the event loop. It fails if rows move midway. */
export async function* scanTable(table: Table, scan: OpenScan): AsyncGenerator<Slice> {
  const { columns, rowStart = 0, rowEnd, signal } = scan
  throwIfAborted(signal)
  checkColumns(table, columns)
  await table.grow?.(0, signal)
  checkRange(rowStart, rowEnd ?? rowStart, table.numRows, table.complete === false)
  const growth = new Growth(table)
  const seen = { move: false }
  const unwatch = table.watch(({ moves = false }) => { seen.move ||= moves })
  try {
    for (let row = rowStart, falseStarts = 0; row !== rowEnd;) {
      await pause(signal)
      const hasRow = await growth.reach(row, signal)
      if (seen.move && (row > rowStart || falseStarts++ === MAX_FALSE_STARTS)) throw new ChangedError()
      seen.move = false
      if (!hasRow && rowEnd === undefined) return
      if (!hasRow) throw new Error(`The frame shrank to ${table.numRows} rows while it was being read.`)
      const end = Math.min(rowEnd ?? Infinity, table.numRows)
      const blank = [{ rowStart: row, rowEnd: Math.min(end, row + BLANK_ROWS), columns: [] }]
      for await (const slice of columns.length === 0 ? blank : table.scan({ ...scan, rowStart: row, rowEnd: end })) {
        if (hasMoved(seen)) break
        row = slice.rowEnd
        yield slice
        if (scan.borrows) for (const buffer of slice.columns.flat().flatMap(batchBuffers)) giveBack(buffer)
        await pause(signal)
      }
    }
  } finally {
    growth.stop()
    unwatch()
  }
}

/** A function, because the checker takes the flag for one that no listener sets. */
const hasMoved = ({ move }: { move: boolean }): boolean => move

/** Has a table read to its end, or to `most` rows. `onRows` hears of each advance. */
export async function readToEnd(table: Table, signal: AbortSignal | undefined, onRows?: (numRows: number) => void, most = Infinity): Promise<void> {
  const unlisten = onRows && listen(table.events, 'numrowschange', () => { onRows(table.numRows) })
  try {
    await table.grow?.(most, signal)
  } finally {
    unlisten?.()
  }
}

/**
 * Runs work that gives one answer, and so can begin again: when the types of the text file under the table have widened meanwhile, and
 * when rows have moved under it. A user's frame cannot be made to hold still, so there a move is an error.
 */
export async function steadily<Result>(table: Table, signal: AbortSignal | undefined, work: () => Promise<Result>): Promise<Result> {
  for (;;) {
    const file = table.unsettled
    const types = file?.columnTypes
    const attempt = work().catch((error: unknown) => {
      if (error instanceof ChangedError && table.upstream) return catchUp(table, signal, work)
      throw error
    })
    await attempt.catch(() => undefined)
    if (file?.columnTypes === types) return attempt
    throwIfAborted(signal)
  }
}

/** Few enough that the caller can turn a chunk into text within one task. */
const CHUNK_CELLS = 2048
const CHUNK_BYTES = 2 ** 19

/** A function that gives the next value of a column at each call. */
function valueCursor(batches: ColumnBatch[]): () => unknown {
  let batch = 0
  let index = 0
  return () => {
    for (; index === batches[batch].length; index = 0) batch++
    return batchValue(batches[batch], index++)
  }
}

/** `scanTable` for whoever needs values: chunks of rows, each row an array in the order of `columns`. */
export async function* scanRows(table: Table, scan: OpenScan): AsyncGenerator<unknown[][]> {
  for await (const { rowStart, rowEnd, columns } of scanTable(table, scan)) {
    const cursors = columns.map(valueCursor)
    for (let row = rowStart; row < rowEnd;) {
      await pause(scan.signal)
      const rows: unknown[][] = []
      for (let bytes = 0; row < rowEnd && rows.length * Math.max(cursors.length, 1) < CHUNK_CELLS && bytes < CHUNK_BYTES; row++) {
        const values = cursors.map(next => next())
        for (const value of values) bytes += valueBytes(value)
        rows.push(values)
      }
      yield rows
    }
  }
}
