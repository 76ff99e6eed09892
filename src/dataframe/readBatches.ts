import { batchBuffers, sampledBytes, type ColumnBatch } from '../columns/batch.js'
import type { Pass } from '../columns/columnSource.js'
import { giveBack } from '../columns/spareBytes.js'
import type { ColumnType } from '../values/columnType.js'
import { own } from '../values/own.js'
import { CellReader, type BatchSlice } from './cellReader.js'
import { checkColumns, checkRange } from './checkArguments.js'
import { checkOrderBy } from './checkFrame.js'
import type { OrderBy, ReadableFrame } from './contract.js'
import { abortable, changedError, throwIfAborted } from './errors.js'
import { Growth } from './growth.js'
import { listen } from './listen.js'
import { pause } from './pause.js'
import { traitsOf, type BatchReader } from './traits.js'
import { WideningEvent } from './widening.js'

export interface Scan {
  columns: readonly string[]
  /** Default: 0. */
  rowStart?: number
  /** When absent, the scan goes to the last row, and has a growing frame read to its end. */
  rowEnd?: number
  orderBy?: OrderBy
  /** It is known from the start that the scan will not end early. */
  goesFar?: boolean
  /** Nothing of a slice is kept once the next is asked for, so its memory may be used again. */
  borrows?: boolean
  signal?: AbortSignal
}

/** The most cells in a slice of batches, so that a wide frame costs no more memory than a narrow one. */
const SLICE_CELLS = 262_144
/** A file's cells are mostly flat, and short slices may have its pages decoded many times. */
const STORED_SLICE_CELLS = 1_048_576
/** Where each slice may cost a pass over the source, slices grow to this, as far as it is known how large a row is. */
const SCATTERED_SLICE_BYTES = 128 * 2 ** 20
/** A scan of a view reads its first rows as the table does: they are often in the cache, or about to be shown. */
const CACHED_ROWS = 1024

export function columnTypeOf({ columnTypes }: ReadableFrame, column: string): ColumnType | undefined {
  return own(columnTypes, column)
}

function sliceRows(reader: BatchReader, columns: readonly string[], last: BatchSlice | undefined): number {
  const rows = Math.ceil((reader.segmentEnd ? STORED_SLICE_CELLS : SLICE_CELLS) / columns.length)
  if (!reader.scatters) return rows
  if (!last) return columns.reduce((least, column) => Math.min(least, 4 * (reader.blockRows?.(column) ?? Infinity)), rows)
  const lastRows = last.rowEnd - last.rowStart
  const lastBytes = last.columns.flat().reduce((bytes, batch) => bytes + sampledBytes(batch), 0)
  return Math.ceil(lastRows * Math.min(64, SCATTERED_SLICE_BYTES / lastBytes))
}

async function readDirectly(reader: BatchReader, scan: Scan, rowStart: number, limit: number, last?: BatchSlice): Promise<BatchSlice> {
  const { columns } = scan
  let rowEnd = Math.min(limit, rowStart + sliceRows(reader, columns, last))
  for (const column of columns) rowEnd = Math.min(rowEnd, reader.sliceEnd(column, rowStart))
  // A scan may end early, so its first slice waits for nothing. Once one goes on, it is likely to go far.
  const pass = last ?? scan.goesFar ? { rowEnd: limit, columns: columns.length, borrows: scan.borrows } : undefined
  return { rowStart, rowEnd, columns: await readColumns(reader, scan, rowStart, rowEnd, pass) }
}

async function readColumns(reader: BatchReader, { columns, signal }: Scan, rowStart: number, rowEnd: number, pass: Pass | undefined): Promise<ColumnBatch[][]> {
  if (reader.readMany) return reader.readMany(columns, rowStart, rowEnd, signal)
  const reads: Promise<ColumnBatch[]>[] = []
  for (const column of columns) {
    await pause(signal)
    const read = reader.read(column, rowStart, rowEnd, signal, pass)
    // It may fail during the next pause, before anything waits for it.
    read.catch(() => undefined)
    reads.push(read)
  }
  return abortable(Promise.all(reads), signal)
}

/** The way that all whole-column work reads a frame: consecutive slices of batches, with pauses for the event loop. */
export async function* readBatches(frame: ReadableFrame, scan: Scan): AsyncGenerator<BatchSlice> {
  const { columns, rowStart = 0, rowEnd, orderBy, signal } = scan
  throwIfAborted(signal)
  checkColumns(frame, columns)
  checkOrderBy(frame, orderBy)
  checkRange(rowStart, rowEnd ?? rowStart, frame.numRows, frame.complete === false)
  const traits = columns.length === 0 ? {} : traitsOf(frame)
  const isView = Boolean(orderBy ?? traits.sparse)
  let direct = isView ? undefined : traits.batches
  let slice: BatchSlice | undefined
  const cells = new CellReader(frame, columns, orderBy)
  const growth = new Growth(frame, orderBy)
  // In a sorted or filtered view, a change moves rows across the point that the scan has reached.
  const change = new AbortController()
  const onUpdate = (event: Event): void => { if (slice && isView && (orderBy || !(event instanceof WideningEvent))) change.abort() }
  const unlisten = listen(frame.eventTarget, 'update', onUpdate)
  try {
    for (let row = rowStart; row !== rowEnd;) {
      await pause(signal)
      if (!await growth.reach(row, signal)) {
        if (change.signal.aborted) throw changedError()
        if (rowEnd === undefined) return
        checkRange(rowStart, rowEnd, frame.numRows, false)
      }
      const limit = Math.min(rowEnd ?? Infinity, frame.numRows)
      if (row - rowStart >= CACHED_ROWS) direct ??= orderBy ? await traits.batchesInOrder?.(orderBy, signal) : traits.batches
      slice = await (direct ? readDirectly(direct, scan, row, limit, slice) : cells.read(row, limit, signal))
      if (change.signal.aborted) throw changedError()
      row = slice.rowEnd
      yield slice
      if (scan.borrows) for (const buffer of slice.columns.flat().flatMap(batchBuffers)) giveBack(buffer)
    }
  } finally {
    growth.stop()
    unlisten()
  }
}
