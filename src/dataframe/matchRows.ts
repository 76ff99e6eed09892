import type { RowBounds } from '../columns/columnSource.js'
import { evaluate, possibleTruths, testsOf, TRUE, trueRows, type Predicate } from '../columns/predicate.js'
import type { ReadableFrame } from './contract.js'
import type { Matches } from './jobData.js'
import { pause, runSteps } from './pause.js'
import { readBatches } from './readBatches.js'
import { traitsOf, type BatchReader } from './traits.js'

/** Positions are kept in 32 bits. */
const MAX_FILTER_ROWS = 2 ** 32 - 1

export function checkFilterSize(numRows: number): void {
  if (numRows > MAX_FILTER_ROWS) throw new RangeError(`A filter takes at most 4,294,967,295 rows, and this frame has ${numRows.toLocaleString('en-US')}.`)
}

/** Each stretch that is read may join this many times as many segments as the one before. */
const JOIN_GROWTH = 8

interface Stretch { rowStart: number, rowEnd?: number, goesFar?: boolean }

/** Of the rows that these bounds cover, from `rowStart` on, the stretches where some row may match. */
function openStretches(predicate: Predicate, bounds: Map<string, RowBounds[]>, rowStart: number, segmentEnd: number): Stretch[] {
  const stretches: Stretch[] = []
  const cursors = new Map([...bounds].map(([column, parts]) => [column, { parts, at: 0 }]))
  for (let row = rowStart; row < segmentEnd;) {
    const current = new Map<string, RowBounds>()
    let rowEnd = segmentEnd
    for (const [column, cursor] of cursors) {
      while (cursor.parts[cursor.at].rowEnd <= row) cursor.at++
      current.set(column, cursor.parts[cursor.at])
      rowEnd = Math.min(rowEnd, cursor.parts[cursor.at].rowEnd)
    }
    if (possibleTruths(predicate, column => current.get(column) ?? { rowStart: row, rowEnd }).includes(TRUE)) {
      const last = stretches.at(-1)
      if (last?.rowEnd === row) last.rowEnd = rowEnd
      else stretches.push({ rowStart: row, rowEnd })
    }
    row = rowEnd
  }
  return stretches
}

/** The stretches from `rowStart` on that statistics do not rule out. Those of pages cost a read, so those of the segment go first. */
async function* stretchesToRead(
  frame: ReadableFrame,
  bounds: NonNullable<BatchReader['bounds']>,
  predicate: Predicate,
  rowStart: number,
  signal: AbortSignal | undefined,
): AsyncGenerator<Stretch> {
  const columns = columnsOf(predicate)
  const boundsAt = async (row: number, per: 'segment' | 'page'): Promise<Map<string, RowBounds[]>> =>
    new Map(await Promise.all(columns.map(async column => [column, await bounds(column, row, per, signal)] as const)))
  // A source reads ahead only within a stretch, so neighbours are joined. The first wait for few, since the scan may end early.
  let held: Stretch | undefined
  for (let row = rowStart, joined = 0, most = 1; row < frame.numRows;) {
    await pause(signal)
    const whole = await boundsAt(row, 'segment')
    const [[{ rowEnd }]] = whole.values()
    const isOpen = openStretches(predicate, whole, row, rowEnd).length > 0
    for (const stretch of isOpen ? openStretches(predicate, await boundsAt(row, 'page'), row, rowEnd) : []) {
      if (held && held.rowEnd !== stretch.rowStart) yield held
      held = held?.rowEnd === stretch.rowStart ? { ...held, rowEnd: stretch.rowEnd } : { ...stretch, goesFar: most > 1 }
    }
    row = rowEnd
    if (!held || held.rowEnd === row && row < frame.numRows && ++joined < most) continue
    yield held
    held = undefined
    joined = 0
    most = Math.min(most * JOIN_GROWTH, JOIN_GROWTH ** 2)
  }
}

function columnsOf(predicate: Predicate): string[] {
  return [...new Set(testsOf(predicate).map(({ column }) => column))]
}

/** Scans a frame from `rowStart` to its end, a slice at a time. */
export async function* matchRows(frame: ReadableFrame, predicate: Predicate, rowStart: number, signal: AbortSignal | undefined): AsyncGenerator<Matches> {
  const { delegate, batches } = traitsOf(frame)
  if (delegate) {
    yield* delegate({ name: 'filter', takes: { predicate, rowStart } }, { signal })
    return
  }
  const columns = columnsOf(predicate)
  const bounds = columns.length > 0 && frame.complete !== false ? batches?.bounds : undefined
  for await (const stretch of bounds ? stretchesToRead(frame, bounds, predicate, rowStart, signal) : [{ rowStart }]) {
    for await (const slice of readBatches(frame, { ...stretch, columns, borrows: true, signal })) {
      checkFilterSize(slice.rowEnd)
      const byColumn = new Map(columns.map((column, index) => [column, slice.columns[index]]))
      const truths = await runSteps(evaluate(predicate, byColumn, slice.rowEnd - slice.rowStart), signal)
      yield { rows: trueRows(truths, slice.rowStart), rowEnd: slice.rowEnd }
    }
  }
  if (bounds) yield { rows: new Uint32Array(0), rowEnd: frame.numRows }
}
