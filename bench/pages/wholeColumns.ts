import { filterDataFrame, formatValue, type DataFrame, type OrderBy } from 'hightable/dataframe'
import { parquetDataFrame } from 'hightable/parquet'
import { sqlDataFrame } from 'hightable/sql'
import { watched, type Watched } from './taskWatch.ts'

export type Work = { sortBy: string } | { column: string, contains: string } | { query: string }

const SCREEN_ROWS = 40
const picker = document.body.appendChild(Object.assign(document.createElement('input'), { type: 'file' }))
let frame: DataFrame

async function rowsOf(frame: DataFrame, rowStart: number, rowEnd: number, orderBy?: OrderBy): Promise<string[][]> {
  await frame.fetch({ rowStart, rowEnd, orderBy })
  return Array.from({ length: rowEnd - rowStart }, (_, index) =>
    frame.header.map(column => formatValue(frame.getCell({ row: rowStart + index, column, orderBy })?.value, frame.columnTypes?.[column])))
}

async function doWork(work: Work): Promise<string[][]> {
  if ('sortBy' in work) return rowsOf(frame, 0, SCREEN_ROWS, { column: work.sortBy })
  const result = 'query' in work
    ? await sqlDataFrame({ query: work.query, tables: { t: frame } })
    : filterDataFrame(frame, { column: work.column, op: 'contains', value: work.contains })
  await result.finish()
  return 'query' in work ? rowsOf(result, 0, result.numRows) : [[String(result.numRows)]]
}

/** With no `url`, the file is the one that was picked. */
function timeWork(work: Work, url: string | null): Promise<Watched<string[][]>> {
  return watched(async () => {
    frame = await parquetDataFrame(url ?? [...picker.files ?? []])
    return doWork(work)
  })
}

/** Scrolls on from the first sorted screen, and gives the last one. */
async function nextScreens(column: string, screens: number): Promise<string[][]> {
  let rows: string[][] = []
  for (let screen = 1; screen <= screens; screen++) rows = await rowsOf(frame, screen * SCREEN_ROWS, (screen + 1) * SCREEN_ROWS, { column })
  return rows
}

Object.assign(window, { timeWork, nextScreens })
