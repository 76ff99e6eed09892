import { aggregateDataFrame, filterDataFrame } from 'hightable/dataframe'
import { parquetDataFrame } from 'hightable/parquet'
import fc from 'fast-check'
import { beforeAll, describe, expect, it } from 'vitest'
import { groupFilter, groupKeyOf } from '../../../src/frames/aggregate/groupFilter.ts'
import { keyOf } from '../../../src/values/order.ts'
import { duckFile, EVERY_TYPE, recordedFile } from '../../support/files.ts'
import { cellValue, oracleTable } from '../../support/oracle.ts'
import { readColumn, readRows } from '../../support/readRows.ts'
import { closeTo, frameOfValues } from './support.ts'

const NUMBERS = 'i8 u32 i64 u64 f32 f64 d32 d64 d128 nothing'.split(' ')
const KEYS = [...NUMBERS, ...'flag day clock naive nanos instant uuid word text blob list struct map'.split(' ')]
const PARTS = ['year', 'quarter', 'month', 'week', 'day', 'hour', 'weekday', 'hour of day']

/** Rows repeat unevenly, so that every key has groups of several sizes. Dates spread over four centuries. */
const ROWS = `
  SELECT k.*, v.i8 AS v_i8, v.u32 AS v_u32, v.i64 AS v_i64, v.u64 AS v_u64, v.f32 AS v_f32, v.f64 AS v_f64, v.d32 AS v_d32, v.d64 AS v_d64,
    v.d128 AS v_d128, v.nothing AS v_nothing, CASE WHEN n % 17 > 0 THEN TIMESTAMP '1800-01-01' + to_minutes(n * n * 8) END AS moment,
    moment::DATE AS far_day, moment::TIMESTAMP_NS AS far_nanos, make_timestamptz(epoch_us(moment)) AS far_instant
  FROM range(5000) t(n) JOIN (${EVERY_TYPE}) k ON k.id = n * n % 601 JOIN (${EVERY_TYPE}) v ON v.id = n * 7 % 1009 ORDER BY n`

let sources, duckdb

async function oracle(sql) {
  const result = await duckdb.runAndReadAll(sql)
  return result.getRows().map(row => row.map((value, index) => cellValue(value, result.columnType(index))))
}

beforeAll(async () => {
  const path = await duckFile(ROWS, 'ROW_GROUP_SIZE 2048')
  const file = await parquetDataFrame(recordedFile(path))
  sources = { batches: file, values: frameOfValues(file.header, await readRows(file), file.columnTypes) }
  const oracle = await oracleTable(path)
  duckdb = oracle.connection
  return () => {
    file.close()
    oracle.close()
  }
})

function aggregateSql({ op, column }) {
  if (op === 'count' || op === 'distinct') return `count(${op === 'distinct' ? 'DISTINCT' : ''} ${column ?? '*'})::INTEGER`
  return op === 'median' ? `median(${column}::DOUBLE)` : `${op}(${column})`
}

async function expectAsDuckDb(frame, groupBy, keySql, aggregates) {
  const result = await aggregateDataFrame(frame, { groupBy, aggregates: Object.fromEntries(aggregates.map((aggregate, index) => [`a${index}`, aggregate])) })
  const order = keySql.length > 0 ? `GROUP BY ALL ORDER BY ${keySql.map((_, index) => index + 1).join()}` : ''
  const expected = await oracle(`SELECT ${[...keySql, ...aggregates.map(aggregateSql)].join()} FROM t ${order}`)
  const isNear = index => ['avg', 'median'].includes(aggregates[index]?.op) || aggregates[index]?.op === 'sum' && aggregates[index].column.includes('_f')
  const rows = await readRows(result)
  expect(rows.map((row, at) => row.map((value, index) => isNear(index - groupBy.length) ? closeTo(value, expected[at]?.[index]) : value))).toEqual(expected)
  result.close()
}

const anyAggregate = fc.oneof(
  fc.constant({ op: 'count' }),
  fc.record({ op: fc.constantFrom('count', 'distinct', 'min', 'max'), column: fc.constantFrom(...KEYS) }),
  { weight: 2, arbitrary: fc.record({ op: fc.constantFrom('sum', 'avg', 'median', 'min', 'max'), column: fc.constantFrom(...NUMBERS.map(name => `v_${name}`)) }) },
)

describe.each(['batches', 'values'])('groups of %s equal DuckDB\'s', source => {
  it.each(KEYS)('by %s', async key => {
    const others = fc.uniqueArray(fc.constantFrom(...KEYS.filter(other => other !== key)), { maxLength: 2, size: 'xsmall' })
    await fc.assert(fc.asyncProperty(others, fc.array(anyAggregate, { minLength: 4, maxLength: 4 }), async (others, aggregates) => {
      await expectAsDuckDb(sources[source], [key, ...others], [key, ...others], aggregates)
    }), { seed: KEYS.indexOf(key), numRuns: 2, endOnFailure: true })
  })

  it.each([[], ['flag', 'word']].map(keys => [keys]))('with every aggregate of every column, by %j', async keys => {
    const ofAny = KEYS.flatMap(column => ['count', 'distinct', 'min', 'max'].map(op => ({ op, column })))
    const ofNumbers = NUMBERS.flatMap(name => ['sum', 'avg', 'median'].map(op => ({ op, column: `v_${name}` })))
    await expectAsDuckDb(sources[source], keys, keys, [{ op: 'count' }, ...ofAny, ...ofNumbers])
  })

  it.each(PARTS)('by the %s of dates', async by => {
    for (const column of ['moment', 'far_day', 'far_nanos', 'far_instant']) {
      const moment = `${column}::TIMESTAMP`
      const hour = `date_trunc('hour', ${moment})${column === 'far_instant' ? '::TIMESTAMPTZ' : ''}`
      const sql = { weekday: `isodow(${moment})::INTEGER`, 'hour of day': `hour(${moment})::INTEGER`, hour }[by] ?? `date_trunc('${by}', ${moment})::DATE`
      await expectAsDuckDb(sources[source], [{ column, by }], [sql], [{ op: 'count' }])
    }
  })

  it.each([
    ['i8', 10, '(floor(i8 / 10) * 10)::INTEGER'],
    ['i8', 2.5, '(floor(i8 / 2.5) * 2.5)::DECIMAL(9, 1)'],
    ['i64', 100, '(i64 - (i64 % 100 + 100) % 100)::HUGEINT'],
    ['u64', 7, '(u64 - u64 % 7)::HUGEINT'],
    ['d32', 0.1, '(d32 - (d32 % 0.1 + 0.1) % 0.1)::DECIMAL(18, 1)'],
    ['d128', 50, '(d128 - (d128 % 50 + 50) % 50)::DECIMAL(38, 0)'],
    ['f32', 0.1, 'id / 10'],
    ['f64', 2, 'floor(f64 / 2) * 2'],
  ])('by bins of %s, %d wide', async (column, by, sql) => {
    await expectAsDuckDb(sources[source], [{ column, by }], [sql], [{ op: 'count' }])
  })
})

describe('from a group to its rows', () => {
  const bins = NUMBERS.flatMap(column => [0.1, 7].map(by => ({ column, by })))
  const dates = ['moment', 'far_day', 'far_nanos', 'far_instant'].flatMap(column => PARTS.map(by => ({ column, by })))

  it.each([...KEYS, ...bins, ...dates].map(group => [group]))('%j: groupKeyOf and groupFilter agree with the kernel', async group => {
    const frame = sources.batches
    const column = group.column ?? group
    const type = frame.columnTypes[column]
    const result = await aggregateDataFrame(frame, { groupBy: [group], aggregates: { rows: { op: 'count' } } })
    const groups = await readRows(result)
    const values = await readColumn(frame, column)
    const textOf = key => keyOf(key, result.columnTypes[column]).join()
    for (const [key, count] of new Set([groups[0], groups[groups.length >> 1], groups.at(-2) ?? groups[0], groups.at(-1)])) {
      const filter = groupFilter(group, key, type)
      expect(filter === undefined).toBe(group.by === 'weekday' || group.by === 'hour of day')
      const view = filter && filterDataFrame(frame, filter)
      await view?.finish()
      const members = view ? await readColumn(view, column) : values.filter(value => groupKeyOf(group, value, type) === key)
      expect(members.length).toBe(count)
      expect([...new Set(members.map(value => textOf(groupKeyOf(group, value, type))))]).toEqual([textOf(key)])
      view?.close()
    }
    result.close()
  })
})
