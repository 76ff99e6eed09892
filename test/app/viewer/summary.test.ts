import { arrayDataFrame, filterDataFrame, formatValue, sortableDataFrame } from 'hightable'
import { parquetDataFrame } from 'hightable/parquet'
import { sqlDataFrame } from 'hightable/sql'
import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { groupRows } from '../../../demo/summary/groupRows.ts'
import { summarize } from '../../../demo/summary/summary.ts'
import { summarySql } from '../../../demo/summary/summarySql.ts'
import { rangeTotals } from '../../../demo/table/rangeTotals.ts'
import { sqlString, withDuckDb } from '../../../scripts/duckdb.ts'
import { duckFile } from '../../support/files.ts'

const path = await duckFile(`SELECT
  ['a''b', '', 'null', NULL][i % 4 + 1] AS "te""xt", 9007199254740990 + i % 7 AS big, i::INT % 9 - 4 AS "count", (i % 11 / 10 - 0.4)::DECIMAL(9, 2) AS money,
  (i % 9 - 2) / 10 AS double, (i % 9 / 10)::FLOAT AS single, DATE '2023-12-25' + (i * 3 % 50)::INT AS day,
  nullif(TIMESTAMPTZ '2024-01-31 20:00:00+00' + to_minutes(i % 30 * 30), '2024-01-31 21:00:00+00') AS "at"
  FROM range(200) t(i)`)
const source = await parquetDataFrame(readFileSync(path))
const { signal } = new AbortController()
const VALUES = [{ op: 'count' }, { op: 'sum', column: 'money' }, { op: 'median', column: 'money' }, { op: 'avg', column: 'count' }, { op: 'distinct', column: 'day' }]
const FILTER = { and: [{ not: { column: 'day', op: 'contains', value: '-28' } }, { or: [{ column: 'big', op: 'in', value: ['9007199254740993', '9007199254740990'] }, { column: 'at', op: '<', value: '2024-01-31T24:00' }] }] }

async function rowsOf(frame) {
  await frame.finish?.()
  await frame.fetch({ rowStart: 0, rowEnd: frame.numRows })
  return Array.from({ length: frame.numRows }, (_, row) => frame.header.map(column => frame.getCell({ row, column }).value))
}

/** The engines write a bucket's start and a number's last digits in their own ways. */
function alike(value) {
  if (value === null || value === undefined || value === 'Total') return null
  const text = formatValue(value)
  if (/^\d{4}-/.test(text)) return `${text.replace(' ', 'T')}T00:00:00`.slice(0, 13)
  return /^-?\d+\.\d/.test(text) ? String(Number(Number(text).toFixed(9)) + 0) : text
}

it.each([
  [['te"xt'], 'count'],
  [[{ column: 'big', by: 2 }], { column: 'count', by: 3 }],
  [[{ column: 'count', by: 3 }, 'te"xt'], undefined],
  [[{ column: 'money', by: 0.3 }], { column: 'double', by: 0.1 }],
  [[{ column: 'double', by: 0.1 }], { column: 'single', by: 0.1 }],
  [[{ column: 'single', by: 0.1 }], { column: 'money', by: 0.3 }],
  [[{ column: 'day', by: 'week' }], { column: 'at', by: 'hour of day' }],
  [[{ column: 'day', by: 'weekday' }], { column: 'at', by: 'month' }],
  [[{ column: 'at', by: 'hour' }], { column: 'day', by: 'quarter' }],
  [[], 'te"xt'],
])('rows %j and columns %j are the same in SQL on both engines, and each count is that of the rows behind it', async (rows, pivot) => {
  const data = filterDataFrame(source, FILTER)
  const summary = await summarize(data, { rows, pivot, values: VALUES }, signal)
  const cells = await rowsOf(summary.frame)
  const plain = result => result.map(row => row.slice(0, cells[0].length).map(alike))
  const sql = engine => summarySql(summary, { from: { query: 'SELECT * FROM t;' }, columns: source, filter: FILTER, engine })
  const fromDuckDb = await withDuckDb(async connection => {
    await connection.run(`SET TimeZone = 'UTC'; CREATE OR REPLACE TEMP VIEW t AS FROM ${sqlString(path)}`)
    return (await connection.runAndReadAll(sql('duckdb'))).getRowsJson()
  })
  expect(plain(fromDuckDb)).toEqual(plain(cells))
  expect(plain(await rowsOf(await sqlDataFrame({ query: sql('squirreling'), tables: { t: source } })))).toEqual(plain(cells))

  for (const [row, values] of cells.entries()) {
    for (const [at, { aggregate, within }] of summary.numbers.entries()) {
      if (aggregate.op !== 'count') continue
      const behind = await groupRows(data, [...summary.keysOf(row), ...within ? [within] : []], signal)
      expect(behind.numRows).toBe(Number(values[rows.length + at]))
    }
  }
})

it('adds up only the numbers of a range, in the order that is shown', async () => {
  const frame = sortableDataFrame(arrayDataFrame([{ n: 4, any: 100 }, { n: 1, any: 'x' }, { n: 2, any: 9007199254740993n }, { n: 3, any: null }]))
  const range = { frame, orderBy: { column: 'n' }, rowStart: 0, rowEnd: 3, columns: ['n', 'any'] }
  expect(await rangeTotals(range, signal)).toEqual({ count: 5, sum: '9007199254740999', mean: '2251799813685249.75' })
  expect(await rangeTotals({ ...range, rowEnd: 1, columns: ['any'] }, signal)).toEqual({ count: 1 })
})
