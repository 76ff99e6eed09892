import { DuckDBInstance } from '@duckdb/node-api'
import { duckdbEngine } from 'hightable/engines'
import { expect, it, onTestFinished } from 'vitest'
import { sqlString } from '../../scripts/duckdb.ts'
import { readBack } from '../formats/parquet/write/readBack.ts'
import { readColumn } from '../support/readRows.ts'
import { opened, typesTable } from './engineSuite.ts'

/** A frame's Parquet export as native DuckDB reads it, and `types`, which are DuckDB's own names. */
export async function inDuckDb(frame) {
  const { path, sql } = await readBack(frame)
  const engine = duckdbEngine(() => DuckDBInstance.create())
  onTestFinished(() => engine.close())
  const types = Object.fromEntries(await sql('SELECT column_name, column_type FROM (DESCRIBE t)'))
  return { types, read: await opened({ engine, query: `FROM ${sqlString(path)}` }) }
}

/** Every type of a dialect, less the values that an export refuses: an infinite date, and an array of more dimensions than its type. */
export function exportableTable({ columns, cast }) {
  const isHeld = ([text]) => !/^-?infinity$|^\{\{/.test(text)
  return typesTable(Object.fromEntries(Object.entries(columns).map(([sqlType, [type, ...pairs]]) => [sqlType, [type, ...pairs.filter(isHeld)]])), cast)
}

/** `changed` gives the value that comes back, for a type of which Parquet or DuckDB has no exact form. */
export function itExportsEachType(name, getEngine, dialect, changed = {}) {
  it(`exports each type of ${name} as Parquet that DuckDB reads back`, async () => {
    const { select, records, named } = exportableTable(dialect)
    const { read } = await inDuckDb(await opened({ engine: getEngine(), query: `SELECT * FROM (${select}) AS typed ORDER BY id` }))
    for (const { sqlType, column } of named) {
      const values = records.map(record => record[column])
      expect.soft(await readColumn(read, column), sqlType).toEqual(values.map(value => value === null || !changed[sqlType] ? value : changed[sqlType](value)))
    }
  })
}
