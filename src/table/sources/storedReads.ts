// Which rows of a `ColumnSource` to read at a time, for a scan and for a take.
import { inParallel } from '../../async/inParallel.js'
import { pause, runSteps } from '../../async/pause.js'
import type { ColumnBatch } from '../../columns/batch.js'
import type { ColumnSource, RowBounds, SourceSchema } from '../../columns/columnSource.js'
import { lastAtMost } from '../../columns/lastAtMost.js'
import { takeRows } from '../../columns/takeRows.js'
import { ascendingPositions } from '../../columns/wordSort.js'
import { countBefore, invert, lookUp } from '../rowList.js'
import type { Scan } from '../table.js'

/** A scan wants every row, so it takes longer strides than a screen does. */
const BLOCKS_PER_STRIDE = 16
/** A page that is too large for the cache is decoded anew for each read, so a long segment is read in few strides, up to a point. */
const STRIDES_PER_SEGMENT = 8
const MAX_BLOCKS_PER_STRIDE = 256
/** Each stretch that is read may join this many times as many segments as the one before. */
const JOIN_GROWTH = 8
/** Reading through this many unwanted rows costs about as much as beginning another read. */
const FREE_GAP = 512
/** Wider gaps are read through too, so that there are few reads even if each has to decode the segment anew. */
const GAPS_PER_STRIDE = 2
/** Enough to hide some latency, and few enough that the pages under way stay in the source's cache. */
const PARALLEL_SEGMENTS = 2

/** Where the segment that `row` lies in ends. */
export function segmentEndAt({ numRows, segmentStarts }: SourceSchema, row: number): number {
  return segmentStarts.at(lastAtMost(segmentStarts, row) + 1) ?? numRows
}

/** How far one read that begins at `row` may go. */
export function strideEnd(schema: SourceSchema, column: number, row: number): number {
  const { blockRows } = schema.columns[column]
  const end = segmentEndAt(schema, row)
  const blocks = Math.ceil((end - schema.segmentStarts[lastAtMost(schema.segmentStarts, row)]) / blockRows / STRIDES_PER_SEGMENT)
  return Math.min(row + blockRows * Math.min(Math.max(blocks, BLOCKS_PER_STRIDE), MAX_BLOCKS_PER_STRIDE), end)
}

type Stretch = Pick<Scan, 'rowStart' | 'rowEnd' | 'goesFar'>

/** Of some rows that the bounds of each of the scan's columns cover, the stretches where a row may match. */
function openStretches({ columns, mayMatch }: Scan, bounds: RowBounds[][], within: Stretch): Stretch[] {
  const stretches: Stretch[] = []
  const cursors = bounds.map(() => 0)
  for (let row = within.rowStart; row < within.rowEnd;) {
    const current = bounds.map((parts, at) => {
      while (parts[cursors[at]].rowEnd <= row) cursors[at]++
      return parts[cursors[at]]
    })
    const rowEnd = current.reduce((end, part) => Math.min(end, part.rowEnd), within.rowEnd)
    if (mayMatch?.(column => current[columns.indexOf(column)])) {
      const last = stretches.at(-1)
      if (last?.rowEnd === row) last.rowEnd = rowEnd
      else stretches.push({ rowStart: row, rowEnd })
    }
    row = rowEnd
  }
  return stretches
}

/** The stretches of a scan that statistics do not rule out. Those of pages cost a read, so those of the segment go first. */
export async function* stretchesToRead(source: ColumnSource, scan: Scan, columns: number[], signal: AbortSignal): AsyncGenerator<Stretch> {
  // A source reads ahead only within a stretch, so neighbours are joined. The first wait for few, since the scan may end early.
  let held: Stretch | undefined
  for (let row = scan.rowStart, joined = 0, most = 1; row < scan.rowEnd;) {
    await pause(signal)
    const segment = lastAtMost(source.schema.segmentStarts, row)
    const within = { rowStart: row, rowEnd: row = Math.min(segmentEndAt(source.schema, row), scan.rowEnd) }
    const open = async (per: 'segment' | 'page'): Promise<Stretch[]> =>
      openStretches(scan, await Promise.all(columns.map(async column => await source.bounds?.({ column, segment, per }, signal) ?? [within])), within)
    for (const stretch of (await open('segment')).length > 0 ? await open('page') : []) {
      if (held && held.rowEnd !== stretch.rowStart) yield held
      held = held?.rowEnd === stretch.rowStart ? { ...held, rowEnd: stretch.rowEnd } : { ...stretch, goesFar: most > 1 }
    }
    if (!held || held.rowEnd === row && row < scan.rowEnd && ++joined < most) continue
    yield held
    held = undefined
    joined = 0
    most = Math.min(most * JOIN_GROWTH, JOIN_GROWTH ** 2)
  }
}

/** Batches of these ascending rows of one segment, by reading through each run of them that lie close together. */
async function readRuns(source: ColumnSource, column: number, rows: Uint32Array, signal: AbortSignal): Promise<ColumnBatch[]> {
  const runs: Uint32Array[] = []
  for (let start = 0, end = 1; start < rows.length; start = end++) {
    await pause(signal)
    const limit = strideEnd(source.schema, column, rows[start])
    const maxGap = Math.max(FREE_GAP, (limit - rows[start]) / GAPS_PER_STRIDE)
    while (end < rows.length && rows[end] < limit && rows[end] - rows[end - 1] <= maxGap) end++
    runs.push(rows.subarray(start, end))
  }
  const parts = new Array<ColumnBatch>(runs.length)
  for (let count = 0; count < runs.length; count++) {
    // Only as much of a segment is decoded as is asked for, and anew when more is, so the last run goes first.
    const index = (count === 0 ? runs.length : count) - 1
    const run = runs[index]
    const batches = await source.read({ column, rowStart: run[0], rowEnd: run[run.length - 1] + 1 }, signal)
    parts[index] = await runSteps(takeRows(batches, run, run[0]), signal)
  }
  return parts
}

/** One batch of these rows of a column, read in one pass from the first of them to the last. */
export async function takeStored(source: ColumnSource, column: number, rows: Uint32Array, signal: AbortSignal): Promise<ColumnBatch> {
  const positions = await runSteps(ascendingPositions(rows), signal)
  const ascending = await lookUp(rows, positions, signal)
  const segments: Uint32Array[] = []
  for (let start = 0, end: number; start < ascending.length; start = end) {
    await pause(signal)
    end = countBefore(ascending, segmentEndAt(source.schema, ascending[start]))
    segments.push(ascending.subarray(start, end))
  }
  const span = ascending[ascending.length - 1] - ascending[0] + 1
  const parts: ColumnBatch[][] = []
  await inParallel(segments, PARALLEL_SEGMENTS, signal, async (rows, signal, segment) => {
    parts[segment] = await source.pick?.({ column, rows, span }, signal) ?? await readRuns(source, column, rows, signal)
  })
  return runSteps(takeRows(parts.flat(), await invert(positions, signal), 0), signal)
}
