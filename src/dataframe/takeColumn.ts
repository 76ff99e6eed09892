import { valueBatch, type ColumnBatch } from '../columns/batch.js'
import { lastAtMost } from '../columns/lastAtMost.js'
import { inSteps, LIGHT_STEP } from '../columns/steps.js'
import { takeRows } from '../columns/takeRows.js'
import { ascendingPositions } from '../columns/wordSort.js'
import { changedError } from './errors.js'
import { inParallel } from './inParallel.js'
import { pause, runSteps } from './pause.js'
import type { BatchReader, Pickable } from './traits.js'

/** Reading through this many unwanted rows costs about as much as beginning another read. */
const FREE_GAP = 512
/** In a stored part, wider gaps are read through too, so that there are few reads even if each has to decode the part anew. */
const GAPS_PER_STRIDE = 2
/** Enough to hide some latency, and few enough that the pages under way stay in the source's cache. */
const PARALLEL_SEGMENTS = 2

/** `list[rows[0]]`, `list[rows[1]]` and so on. */
export async function lookUp(list: Uint32Array, rows: Uint32Array, signal: AbortSignal | undefined): Promise<Uint32Array> {
  const found = new Uint32Array(rows.length)
  await runSteps(inSteps(0, rows.length, LIGHT_STEP, (from, to) => {
    for (let at = from; at < to; at++) found[at] = list[rows[at]]
  }), signal)
  return found
}

/** Where each of 0, 1, 2 and so on lies in `permutation`. */
export async function invert(permutation: Uint32Array, signal: AbortSignal | undefined): Promise<Uint32Array> {
  const inverse = new Uint32Array(permutation.length)
  await runSteps(inSteps(0, permutation.length, LIGHT_STEP, (from, to) => {
    for (let at = from; at < to; at++) inverse[permutation[at]] = at
  }), signal)
  return inverse
}

/** Batches of these ascending rows, by reading through each run of them that lie close together. */
async function readRuns(reader: BatchReader, column: string, rows: Uint32Array, signal: AbortSignal): Promise<ColumnBatch[]> {
  const runs: Uint32Array[] = []
  for (let start = 0, end = 1; start < rows.length; start = end++) {
    await pause(signal)
    const limit = reader.sliceEnd(column, rows[start])
    const maxGap = reader.segmentEnd ? Math.max(FREE_GAP, (limit - rows[start]) / GAPS_PER_STRIDE) : FREE_GAP
    while (end < rows.length && rows[end] < limit && rows[end] - rows[end - 1] <= maxGap) end++
    runs.push(rows.subarray(start, end))
  }
  const parts = new Array<ColumnBatch>(runs.length)
  for (let count = 0; count < runs.length; count++) {
    // The last run goes first: see `segmentEnd`.
    const index = (count === 0 ? runs.length : count) - 1
    const run = runs[index]
    parts[index] = await runSteps(takeRows(await reader.read(column, run[0], run[run.length - 1] + 1, signal), run, run[0]), signal)
  }
  return parts
}

/** One batch of these rows of a column, read in one pass from the first of them to the last. */
export async function takeColumn(reader: BatchReader, column: string, rows: Uint32Array, signal: AbortSignal | undefined): Promise<ColumnBatch> {
  if (rows.length === 0) return valueBatch([])
  if (reader.take) return reader.take(column, rows, signal)
  const positions = await runSteps(ascendingPositions(rows), signal)
  const ascending = await lookUp(rows, positions, signal)
  const segments: Uint32Array[] = []
  for (let start = 0, end: number; start < ascending.length; start = end) {
    await pause(signal)
    const segmentEnd = reader.segmentEnd?.(ascending[start]) ?? reader.sliceEnd(column, ascending[start])
    end = lastAtMost(ascending, segmentEnd - 1) + 1
    segments.push(ascending.subarray(start, end))
  }
  const span = ascending[ascending.length - 1] - ascending[0] + 1
  const parts: ColumnBatch[][] = []
  await inParallel(segments, PARALLEL_SEGMENTS, signal, async (rows, signal, segment) => {
    parts[segment] = await reader.pick?.(column, rows, span, signal) ?? await readRuns(reader, column, rows, signal)
  })
  return runSteps(takeRows(parts.flat(), await invert(positions, signal), 0), signal)
}

/** Gives a list of positions in a source that is at least `length` long, if it ever gets so. */
export type RowList = (length: number, signal: AbortSignal | undefined) => Uint32Array | Promise<Uint32Array>

export async function listTo(list: RowList, length: number, signal: AbortSignal | undefined): Promise<Uint32Array> {
  const rows = await list(length, signal)
  if (rows.length < length) throw changedError()
  return rows
}

/** Reads the rows of `source` that `list` names, as if they were all there is. */
export function listReader(source: Pickable, list: RowList, isAscending: boolean): Pickable {
  const { blockRows } = source
  // Only stored rows cost more out of order than in it.
  const scatters = source.scatters === true || !isAscending && source.hasSmallSegments !== undefined
  return {
    scatters,
    blockRows,
    hasSmallSegments: source.hasSmallSegments,
    sliceEnd: (column, rowStart) => scatters ? Infinity : rowStart + 16 * blockRows(column),
    async read(column, rowStart, rowEnd, signal) {
      return [await takeColumn(source, column, (await listTo(list, rowEnd, signal)).subarray(rowStart, rowEnd), signal)]
    },
    async take(column, rows, signal) {
      const all = await listTo(list, rows.reduce((most, row) => Math.max(most, row + 1), 0), signal)
      return takeColumn(source, column, await lookUp(all, rows, signal), signal)
    },
  }
}
