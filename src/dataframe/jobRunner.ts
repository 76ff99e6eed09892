import { batchBuffers } from '../columns/batch.js'
import type { ColumnSource } from '../columns/columnSource.js'
import { batchDataFrame } from './batchDataFrame.js'
import type { ReadableFrame } from './contract.js'
import { exportTable, type LoadWriter } from './exportTable.js'
import { exportText } from './exportText.js'
import type { ExportPlan } from './jobData.js'
import type { Delegate, Job, JobControl, Jobs } from './jobs.js'
import { joinMatches } from './joinMatches.js'
import { matchRows } from './matchRows.js'
import { profileColumn } from './profileColumn.js'
import { searchList, searchRows } from './searchRows.js'
import { sortRows } from './sortRows.js'
import { sourceReader } from './sourceReader.js'
import { listReader, takeColumn } from './takeColumn.js'
import { withTraits, type Pickable } from './traits.js'

/** Where a sorted screen is cheap to gather, a search tries this many rows before it passes over the whole source. */
const NEARBY_ROWS = 128

interface Scene extends JobControl {
  /** All rows of the source, and their reader. */
  whole: ReadableFrame
  reader: Pickable
  rows: Uint32Array | undefined
  loadWriter: LoadWriter
}

function isAscending(rows: Uint32Array): boolean {
  for (let at = 1; at < rows.length; at++) if (rows[at] < rows[at - 1]) return false
  return true
}

/** The rows that a job sees. Jobs read batches only, so no cell of it is ever loaded. */
function frameOf({ whole, reader, rows }: Scene): ReadableFrame {
  if (!rows) return whole
  return withTraits<ReadableFrame>({ batches: listReader(reader, () => rows, isAscending(rows)) }, {
    header: whole.header,
    columnTypes: whole.columnTypes,
    numRows: rows.length,
    getRowNumber: ({ row }) => ({ value: rows[row] }),
    getCell: () => undefined,
  })
}

/** As one list, so that the ranges of a selection share their passes over the source. */
function rowsInRanges(rows: Uint32Array, ranges: { start: number, end: number }[]): Uint32Array {
  const chosen = new Uint32Array(ranges.reduce((count, { start, end }) => count + end - start, 0))
  let at = 0
  for (const { start, end } of ranges) {
    if (end > rows.length) throw new RangeError(`Rows ${start} to ${end} are not a range in a frame of ${rows.length} rows.`)
    chosen.set(rows.subarray(start, end), at)
    at += end - start
  }
  return chosen
}

function exported<Plan extends ExportPlan>(plan: Plan, scene: Scene): [ReadableFrame, Plan] {
  if (!scene.rows || !plan.ranges) return [frameOf(scene), plan]
  return [frameOf({ ...scene, rows: rowsInRanges(scene.rows, plan.ranges) }), { ...plan, ranges: undefined }]
}

const RUN: { [Name in keyof Jobs]: (takes: Jobs[Name]['takes'], scene: Scene) => AsyncGenerator<Jobs[Name]['gives']> } = {
  async* sort(keys, scene) {
    yield await sortRows(frameOf(scene), keys, scene)
  },
  async* take(column, { reader, rows = new Uint32Array(0), signal }) {
    yield await takeColumn(reader, column, rows, signal)
  },
  async* find(search, scene) {
    const { whole, reader, rows } = scene
    const frame = frameOf(scene)
    if (!rows || isAscending(rows)) {
      yield await searchRows(frame, search, scene)
      return
    }
    const isCheap = reader.hasSmallSegments?.()
    const found = isCheap ? await searchRows(frame, search, { signal: scene.signal }, NEARBY_ROWS) : undefined
    yield found ?? await searchList(whole, rows, search, scene)
  },
  async* profile(column, scene) {
    yield await profileColumn(frameOf(scene), column, scene)
  },
  filter({ predicate, rowStart }, scene) {
    const slices = matchRows(frameOf(scene), predicate, rowStart, scene.signal)
    return scene.rows || !scene.reader.segmentEnd ? slices : joinMatches(slices, scene.reader.segmentEnd)
  },
  export: (plan, scene) => exportText(...exported(plan, scene), scene),
  exportTable: (plan, scene) => exportTable(...exported(plan, scene), scene, scene.loadWriter),
}

/** Runs jobs on the thread where `source` is decoded, with the same code that runs them for any other frame. */
export function jobRunner(source: ColumnSource, loadWriter: LoadWriter): Delegate {
  const whole = batchDataFrame(source, 0)
  const reader = sourceReader(source)
  return ({ name, takes, rows }, { signal, onProgress }) => RUN[name](takes, { whole, reader, rows, loadWriter, signal, onProgress })
}

/** The buffers to hand over when a result is posted to another thread. */
export function resultBuffers({ name }: Job, result: unknown): ArrayBuffer[] {
  if (name === 'take') return batchBuffers(result as Jobs['take']['gives'])
  if (name === 'sort') return [(result as Uint32Array<ArrayBuffer>).buffer]
  return name === 'export' || name === 'exportTable' ? [(result as Jobs['export']['gives']).bytes.buffer] : []
}
