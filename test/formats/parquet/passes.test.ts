// Pages here are large enough to be read ahead and decoded into borrowed memory, which a wrong reuse would overwrite.
import { filterDataFrame } from 'hightable/dataframe'
import { parquetDataFrame } from 'hightable/parquet'
import { describe, expect, it } from 'vitest'
import { sqlString, withDuckDb } from '../../../scripts/duckdb.ts'
import { mixedFile } from '../../../scripts/mixedFile.ts'
import { recordedFile } from '../../support/files.ts'
import { cellValue } from '../../support/oracle.ts'
import { readRows } from '../../support/readRows.ts'

const ROWS = 260_000

function oracle(path, clauses) {
  return withDuckDb(async connection => {
    const result = await connection.runAndReadAll(`FROM ${sqlString(path)} ${clauses}`)
    return result.getRows().map(row => row.map((value, index) => cellValue(value, result.columnType(index))))
  })
}

async function matches(frame, filter) {
  const view = filterDataFrame(frame, filter)
  await view.finish()
  return readRows(view)
}

const screen = (rowStart, column, direction) => frame => readRows(frame, { rowStart, rowEnd: rowStart + 40, orderBy: column && { column, direction } })
const WORK = {
  'LIMIT 40 OFFSET 122860': screen(122_860),
  'ORDER BY score, id LIMIT 40': screen(0, 'score'),
  'ORDER BY token DESC LIMIT 40 OFFSET 9000': screen(9000, 'token', 'descending'),
  'ORDER BY ratio, id LIMIT 40 OFFSET 250000': screen(250_000, 'ratio'),
  'WHERE count < 20': frame => matches(frame, { column: 'count', op: '<', value: 20 }),
  'WHERE token ILIKE \'%face%\'': frame => matches(frame, { column: 'token', op: 'contains', value: 'FACE' }),
  'LIMIT 40 OFFSET 259960': screen(259_960),
}

describe.each(['snappy-groups', 'zstd-one-group', 'snappy-pages'])('a file laid out as %s', layout => {
  it.each([2 ** 28, 2 ** 24])('gives DuckDB\'s rows to sorts, filters and screens that run at once, with a cache of %i bytes', async maxCacheBytes => {
    const path = await mixedFile(layout, ROWS)
    const frame = await parquetDataFrame(recordedFile(path), { maxCacheBytes })
    const results = await Promise.all(Object.values(WORK).map(work => work(frame)))
    for (const [index, clauses] of Object.keys(WORK).entries()) expect(results[index], clauses).toEqual(await oracle(path, clauses))
  })

  it('is read once for a sorted screen, and no more for the next twenty', async () => {
    const file = recordedFile(await mixedFile(layout, ROWS))
    const frame = await parquetDataFrame(file)
    await screen(0, 'score')(frame)
    const bytes = file.bytesRead()
    expect(bytes).toBeLessThan(1.01 * file.byteLength)
    for (let next = 1; next <= 20; next++) await screen(40 * next, 'score')(frame)
    expect(file.bytesRead()).toBe(bytes)
  })
})
