import { filterDataFrame, findCell, formatValue, profileColumn, sortableDataFrame } from 'hightable/dataframe'
import { parquetDataFrame } from 'hightable/parquet'
import { beforeAll, describe, expect, it } from 'vitest'
import { sqlString } from '../../scripts/duckdb.ts'
import { rowNumbers } from '../frames/sources.ts'
import { duckFile, EVERY_TYPE, recordedFile } from '../support/files.ts'
import { oracleRows, oracleTable } from '../support/oracle.ts'
import { readColumn } from '../support/readRows.ts'

const FLAT = 'flag i8 u32 i64 u64 f32 f64 d32 d64 d128 day clock naive nanos instant uuid word text blob'.split(' ')
/** The oracle's values are of the rows from here, which lie in two row groups. */
const FIRST = 2000

let file, rows, duckdb

/** The ids that each of these clauses gives. */
async function oracleIds(clauses) {
  const results = []
  for (const clause of clauses) results.push((await duckdb.runAndReadAll(`SELECT id FROM t ${clause}`)).getColumns().join())
  return results
}

beforeAll(async () => {
  const path = await duckFile(EVERY_TYPE, 'ROW_GROUP_SIZE 2048')
  file = await parquetDataFrame(recordedFile(path))
  rows = await oracleRows(path, { rowStart: FIRST, rowEnd: FIRST + 200 })
  const oracle = await oracleTable(path)
  duckdb = oracle.connection
  return () => {
    file.close()
    oracle.close()
  }
})

describe('on a file with a column of each kind', () => {
  it.each([...FLAT, 'nothing', 'list', 'struct', 'map'])('a sort by %s equals DuckDB\'s', async column => {
    const frame = sortableDataFrame(file)
    const ours = [await rowNumbers(frame, { column }), await rowNumbers(frame, { column, direction: 'descending' })]
    expect(ours.map(String)).toEqual(await oracleIds(['ASC', 'DESC'].map(direction => `ORDER BY "${column}" ${direction} NULLS LAST, id`)))
  })

  it('sorted rows have their own cells', async () => {
    const frame = sortableDataFrame(file)
    const orderBy = { column: 'uuid' }
    const places = await frame.locateRows({ rowNumbers: rows.map(([id]) => id), orderBy })
    await frame.fetch({ rowStart: 0, rowEnd: 5000, orderBy })
    expect(Array.from(places, row => frame.header.map(column => frame.getCell({ row, column, orderBy }).value))).toEqual(rows)
  })

  it.each(FLAT.filter(column => column !== 'blob'))('filters on the shown text of %s equal DuckDB\'s', async column => {
    const value = formatValue(rows[2102 - FIRST][file.header.indexOf(column)], file.columnTypes[column])
    const ours = []
    const clauses = []
    for (const op of ['=', '<']) {
      const test = { column, op, value }
      ours.push(await rowNumbers(filterDataFrame(file, test)), await rowNumbers(filterDataFrame(file, { not: test })))
      clauses.push(...['', 'NOT'].map(not => `WHERE ${not} ("${column}" ${op} ${sqlString(value)}) ORDER BY id`))
    }
    expect(ours.map(String)).toEqual(await oracleIds(clauses))
  })

  it.each(FLAT)('the profile of %s has the ends of its sort', async column => {
    const sorted = (await readColumn(sortableDataFrame(file), column, { orderBy: { column } })).filter(value => value !== null)
    expect(await profileColumn(file, column)).toMatchObject({ count: 5000, nulls: 5000 - sorted.length, min: sorted[0], max: sorted.at(-1) })
  })

  it.each(['d128', 'nanos', 'uuid', 'text', 'blob', 'u64'])('the shown text of %s is found, far into a sorted view too', async column => {
    const frame = sortableDataFrame(file)
    const orderBy = { column: 'id', direction: 'descending' }
    const text = formatValue(rows[2102 - FIRST][file.header.indexOf(column)]).toUpperCase()
    expect(await findCell(frame, { text, columns: FLAT })).toEqual({ row: 2102, column })
    expect(await findCell(frame, { text, columns: FLAT, orderBy })).toEqual({ row: 2897, column })
  })
})
