import { arrayDataFrame, exportDataFrame, filterDataFrame, findCell, profileColumn, sortableDataFrame, type DataFrame } from 'hightable/dataframe'
import * as npm from 'npm-hightable'
import { watched, type Watched } from './taskWatch.ts'

const ROWS = 1_000_000
const SCREEN_ROWS = 40
const WORDS = ['north', 'south', 'east', 'west', 'upper', 'lower', 'inner', 'outer']

interface Row { double: number, text: string, word: string }

function makeRows(): Row[] {
  let state = 1
  const next = (): number => state = state * 48_271 % 2_147_483_647
  // Through JSON, so that the strings are flat, as they are when they come from a server.
  return JSON.parse(JSON.stringify(Array.from({ length: ROWS }, () =>
    ({ double: next() / 7, text: `${next().toString(36)}-${next().toString(36)}-${next().toString(36)}`, word: WORDS[next() % 8] })))) as Row[]
}

const rows = makeRows()
const frame = arrayDataFrame(rows)
/** The helpers know nothing of it, so they go through `fetch` and `getCell`. */
const custom: DataFrame = { ...frame, getCell: at => frame.getCell(at) }

/** Each job gives a check of its result, which is not timed. */
type Job = () => Promise<() => boolean>

function isSorted(column: keyof Row, at: (row: number) => unknown): boolean {
  const expected = rows.map(row => row[column]).sort((a, b) => a < b ? -1 : a > b ? 1 : 0)
  return expected.slice(0, SCREEN_ROWS).every((value, row) => at(row) === value)
}

function sort(column: keyof Row, source?: DataFrame): Job {
  return async () => {
    const sorted = sortableDataFrame(source ?? arrayDataFrame(rows))
    const orderBy = { column }
    await sorted.fetch({ rowStart: 0, rowEnd: SCREEN_ROWS, orderBy })
    return () => isSorted(column, row => sorted.getCell({ row, column, orderBy })?.value)
  }
}

function npmSort(column: keyof Row): Job {
  return async () => {
    const sorted = npm.sortableDataFrame(npm.arrayDataFrame(rows))
    const orderBy = [{ column, direction: 'ascending' as const }]
    await sorted.fetch?.({ rowStart: 0, rowEnd: SCREEN_ROWS, columns: Object.keys(rows[0]), orderBy })
    // With nothing to fetch, it sorts when the first cell is asked for.
    const at = (row: number): unknown => sorted.getCell({ row, column, orderBy })?.value
    at(0)
    return () => isSorted(column, at)
  }
}

function filter(filter: Parameters<typeof filterDataFrame>[1], keeps: (row: Row) => boolean): Job {
  return async () => {
    const view = filterDataFrame(frame, filter)
    await view.finish()
    return () => view.numRows === rows.filter(keeps).length
  }
}

function profile(column: keyof Row): Job {
  return async () => {
    const { count } = await profileColumn(frame, column)
    return () => count === ROWS
  }
}

function exportCsv(source: DataFrame, orderBy?: { column: string }): Job {
  return async () => {
    let last = 0
    await exportDataFrame(source, { format: 'csv', orderBy, onProgress: ({ done }) => { last = done } }).pipeTo(new WritableStream())
    return () => last === ROWS
  }
}

const jobs: Record<string, Job> = {
  'Sort doubles': sort('double'),
  'Sort unique text': sort('text'),
  'Sort eight words': sort('word'),
  'Sort doubles of a custom frame': sort('double', custom),
  'npm: Sort doubles': npmSort('double'),
  'npm: Sort unique text': npmSort('text'),
  'npm: Sort eight words': npmSort('word'),
  'Filter by a number': filter({ column: 'double', op: '>', value: 1e8 }, row => row.double > 1e8),
  'Filter by contains': filter({ column: 'text', op: 'contains', value: 'AB' }, row => row.text.includes('ab')),
  'Find the last row, in all columns': async () => {
    const found = await findCell(frame, { text: rows[ROWS - 1].text })
    return () => found?.row === ROWS - 1
  },
  'Profile doubles': profile('double'),
  'Profile unique text': profile('text'),
  'Export as CSV': exportCsv(frame),
  'Sort and export as CSV': exportCsv(sortableDataFrame(frame), { column: 'double' }),
  'Sort and export a custom frame': exportCsv(sortableDataFrame(custom), { column: 'double' }),
}

async function runJob(name: string): Promise<Watched<boolean>> {
  const timed = await watched(jobs[name])
  return { ...timed, result: timed.result() }
}

Object.assign(window, { runJob, jobNames: Object.keys(jobs) })
