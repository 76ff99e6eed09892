import { exportParquet, parquetDataFrame } from 'hightable/parquet'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { sqlString, withDuckDb } from '../../../../scripts/duckdb.ts'
import { oracleRows } from '../../../support/oracle.ts'
import { readRows } from '../../../support/readRows.ts'

/** A frame of columns that are each `{ name, type, values }`. */
export function tableFrame(columns) {
  const byName = new Map(columns.map(({ name, values }) => [name, values]))
  return {
    header: [...byName.keys()],
    numRows: columns[0].values.length,
    columnTypes: Object.fromEntries(columns.map(({ name, type }) => [name, type])),
    getRowNumber: ({ row }) => ({ value: row }),
    getCell: ({ row, column }) => ({ value: byName.get(column)[row] }),
  }
}

export const columnFrame = (values, type = undefined) => tableFrame([{ name: 'x', type, values }])

/** Exports a frame, and gives the ways to read the file. In `sql`, `t` is the file. */
export async function readBack(source, options = {}) {
  const parts = []
  for await (const part of exportParquet(source, options)) parts.push(part)
  const bytes = Buffer.concat(parts)
  const folder = mkdtempSync(join(tmpdir(), 'hightable-export-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const path = join(folder, 'export.parquet')
  writeFileSync(path, bytes)
  const frame = await parquetDataFrame(bytes)
  return {
    frame,
    parts,
    path,
    ours: () => readRows(frame),
    duck: () => oracleRows(path),
    sql: query => withDuckDb(async connection => (await connection.runAndReadAll(`WITH t AS (FROM ${sqlString(path)}) ${query}`)).getRowsJS()),
  }
}
