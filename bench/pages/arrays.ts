import { arrayDataFrame, exportDataFrame, filterDataFrame, findCell, profileColumn, sortableDataFrame, type DataFrame } from 'hightable/dataframe'
import { watched, type Watched } from './taskWatch.ts'

const ROWS = 1_000_000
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

function sort(column: keyof Row, source: DataFrame = frame): Job {
  return async () => {
    const sorted = sortableDataFrame(source)
    const orderBy = { column }
    await sorted.fetch({ rowStart: 0, rowEnd: 40, orderBy })
    const least = (): unknown => rows.reduce((best, row) => row[column] < best ? row[column] : best, rows[0][column])
    const at = (row: number): Row[keyof Row] | undefined => sorted.getCell({ row, column, orderBy })?.value
    return () => at(0) === least() && rows.every((_, row) => row === 0 || !((at(row) ?? Infinity) < (at(row - 1) ?? -Infinity)))
  }
}

function comparatorSort(column: keyof Row): Job {
  return async () => {
    const sorted = rows.toSorted((a, b) => a[column] < b[column] ? -1 : a[column] > b[column] ? 1 : 0)
    return () => sorted.length === ROWS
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
  'Array.toSorted, doubles': comparatorSort('double'),
  'Array.toSorted, unique text': comparatorSort('text'),
  'Array.toSorted, eight words': comparatorSort('word'),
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
