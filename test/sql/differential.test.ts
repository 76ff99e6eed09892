import { DuckDBInstance } from '@duckdb/node-api'
import fc from 'fast-check'
import { readFileSync } from 'node:fs'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { parquetDataFrame } from 'hightable/parquet'
import { sqlString } from '../../scripts/duckdb.ts'
import { fromRoot } from '../../scripts/paths.ts'
import { duckFile, recordedFile } from '../support/files.ts'
import { cellValue } from '../support/oracle.ts'
import { readRows } from '../support/readRows.ts'
import { AGREEING, DIFFERING, REFUSED, TABLES } from './queries.ts'
import { openQuery, queryColumn, queryRows } from './results.ts'

const tables = {}
let instance
let duck

beforeAll(async () => {
  // A timestamp with no zone must not be read in the machine's.
  process.env.TZ = 'Pacific/Auckland'
  instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false', threads: '1' })
  duck = await instance.connect()
  for (const [name, query] of Object.entries(TABLES)) {
    const path = await duckFile(query)
    tables[name] = await parquetDataFrame(recordedFile(path))
    await duck.run(`CREATE TABLE ${name} AS FROM ${sqlString(path)}`)
  }
})

afterAll(() => {
  duck.closeSync()
  instance.closeSync()
})

async function duckRows(query) {
  const result = await duck.runAndReadAll(query)
  return result.getRows().map(row => row.map((value, index) => cellValue(value, result.columnType(index))))
}

/** Numbers by value, whatever their type. Only a column that we call a double may be off, in its last digits. */
function comparable(value, type) {
  if (value === null || typeof value === 'boolean' || !['integer', 'decimal', 'float'].includes(type?.kind)) return value
  return type.kind === 'float' ? Number(Number(value).toPrecision(12)) + 0 : String(value).replace(/(\.\d*?)0+$/, '$1').replace(/\.$/, '')
}

function asLines(rows, frame, isOrdered) {
  const types = frame.header.map(name => frame.columnTypes[name])
  const lines = rows.map(row => JSON.stringify(row.map((value, index) => comparable(value, types[index])), (_, value) =>
    typeof value === 'bigint' || typeof value === 'number' ? `#${value}` : value))
  return isOrdered ? lines : lines.sort()
}

describe('against DuckDB', () => {
  it.each(AGREEING)('%s', async query => {
    const frame = await openQuery(query, tables)
    await frame.finish()
    const isOrdered = /ORDER BY[^()]*(\([^()]*\)[^()]*)*$/.test(query)
    expect(asLines(await readRows(frame), frame, isOrdered)).toEqual(asLines(await duckRows(query), frame, isOrdered))
  })

  it.each(REFUSED)('refuses %s', async (query, message) => {
    await duck.run(query)
    await expect(queryRows(query, tables)).rejects.toMatchObject({ message: expect.stringContaining(message), position: { start: expect.any(Number) } })
  })

  it.each(DIFFERING)('differs as the docs say on %s', async (query, value, words) => {
    expect(await queryRows(query, tables)).toEqual([[value]])
    expect(await duckRows(query)).not.toEqual([[value]])
    expect(readFileSync(fromRoot('docs/sql.md'), 'utf8').split('## Differences from DuckDB')[1]).toContain(words)
  })
})

const LITERALS = {
  k: ['0', '3', '-3', '2.5', '\'4\'', '3000000000'],
  big: ['9007199254740992', '9007199254740993', '-9007199254740993', '0'],
  x: ['0', '2.25', '-3', '1e308', '\'NaN\'', '\'Infinity\''],
  f: ['0.1', '1', '2.2'],
  price: ['0', '9.35', '-9.9', '10', '9.351'],
  wide: ['12345678901234567890.000003', '12345678901234567890', '12345678901234567890.0000035'],
  ts: ['\'2020-01-01\'', '\'2020-01-02 23:59:59.500001\'', '\'2020-02-10T00:00:00\''],
  d: ['\'2020-02-01\'', '\'2020-02-29\''],
  word: ['\'\'', '\'fig\'', '\'NULL\'', '\'9\'', '\'～\''],
  flag: ['true', 'false'],
}

const operator = fc.constantFrom('=', '<>', '<', '<=', '>', '>=')
const negation = fc.constantFrom('', 'NOT ')
const test = fc.constantFrom(...Object.keys(LITERALS)).chain(column => {
  const value = fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...LITERALS[column]) }, { weight: 1, arbitrary: fc.constant('NULL') })
  return fc.oneof(
    fc.tuple(operator, value).map(([op, a]) => `${column} ${op} ${a}`),
    fc.tuple(operator, value).map(([op, a]) => `${a} ${op} ${column}`),
    fc.tuple(negation, value, value).map(([not, a, b]) => `${column} ${not}IN (${a}, ${b})`),
    fc.tuple(negation, value, value).map(([not, a, b]) => `${column} ${not}BETWEEN ${a} AND ${b}`),
    negation.map(not => `${column} IS ${not}NULL`),
  )
})
const other = fc.oneof(
  fc.tuple(fc.constantFrom('k', 'price', 'x', 'id % 9', 'k * 2'), operator, fc.constantFrom('k', 'price', 'x', '2')).map(parts => parts.join(' ')),
  fc.tuple(negation, fc.constantFrom('%e%', 'f%', '%s', '_', '%', '%i_%')).map(([not, pattern]) => `word ${not}LIKE '${pattern}'`),
)
const { predicate } = fc.letrec(tie => ({
  predicate: fc.oneof(
    { maxDepth: 3 },
    test,
    test,
    other,
    tie('predicate').map(part => `NOT (${part})`),
    fc.tuple(tie('predicate'), fc.constantFrom('AND', 'OR'), tie('predicate')).map(([a, op, b]) => `(${a}) ${op} (${b})`),
    fc.tuple(tie('predicate'), tie('predicate')).map(([a, b]) => `(${a}) AND NOT (${b})`),
  ),
}))

it('agrees on generated predicates, both as a filter and as a value', { timeout: 120_000 }, async () => {
  await fc.assert(fc.asyncProperty(predicate, async text => {
    const truths = (await duckRows(`SELECT ${text} FROM t`)).flat()
    expect(await queryColumn(`SELECT ${text} FROM t`, tables)).toEqual(truths)
    expect(await queryColumn(`SELECT id FROM t WHERE ${text}`, tables)).toEqual(truths.flatMap((truth, id) => truth ? [id] : []))
  }), { numRuns: 100 })
})
