import type { DuckDBValue } from '@duckdb/node-api'
import { sqlString, withDuckDb } from '../scripts/duckdb.ts'

export interface Answer { rows: string[][], milliseconds: number }

/** As `formatValue` writes it. DuckDB has a space in a timestamp, and drops every zero from the end of its fraction. */
function textOf(value: DuckDBValue): string {
  return String(value).replace(/^(\d{4}-\d\d-\d\d) ([\d:]+)(\.\d+)?$/, (_, day: string, time: string, fraction?: string) =>
    `${day}T${time}${fraction?.padEnd(fraction.length > 4 ? 7 : 4, '0') ?? ''}`)
}

/** Native DuckDB on one thread, in a new database, with the file at `path` as the table `t`. Starting it is not timed. */
export function askDuckDb(path: string, query: string): Promise<Answer> {
  return withDuckDb(async connection => {
    await connection.run('SET threads = 1')
    const start = performance.now()
    const rows = (await connection.runAndReadAll(query.replace('FROM t', `FROM ${sqlString(path)}`))).getRows()
    return { milliseconds: performance.now() - start, rows: rows.map(row => row.map(textOf)) }
  })
}
