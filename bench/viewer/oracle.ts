import type { DuckDBConnection, Json } from '@duckdb/node-api'
import { deepStrictEqual, ok } from 'node:assert'
import { sqlString } from '../../scripts/duckdb.ts'
import type { Screen } from './user.ts'

/** Fewer than any screen of the viewer has. */
const LEAST_CELLS = 60

/** DuckDB and the viewer differ in a timestamp's `T`, and in the zeros that end a fraction. */
function plain(text: string): string {
  return text.replace(/^([\d-]{10})T/, '$1 ').replace(/(\.\d*?)0+$/, '$1').replace(/\.$/, '')
}

function shows(text: string, value: Json): boolean {
  if (typeof value === 'number') return text !== '' && Number(text) === value
  return typeof value === 'string' ? plain(text) === plain(value) : value === null && text === 'null'
}

/** Knows the right answers, from a table `t` of DuckDB's. */
export class Oracle {
  constructor(private readonly connection: DuckDBConnection) {}

  async rows(query: string): Promise<Json[][]> {
    return (await this.connection.runAndReadAll(query)).getRowsJson()
  }

  /** The count as the viewer writes it. */
  async count(where: string): Promise<string> {
    const [[count]] = await this.rows(`SELECT count(*) FROM t WHERE ${where}`)
    return Number(count).toLocaleString('en')
  }

  /** `view` is what follows `FROM t`. */
  async checkScreen(screen: Screen, view: string): Promise<void> {
    ok(screen.length >= LEAST_CELLS, `Only ${screen.length} cells are drawn`)
    const positions = [...new Set(screen.map(({ row }) => row))].sort((a, b) => a - b)
    const rows = new Map<number, Json[]>()
    // The row of the active cell is drawn too, however far away.
    for (const start of positions.filter(row => !positions.includes(row - 1))) {
      const run = await this.rows(`FROM t ${view} LIMIT ${positions.length} OFFSET ${start}`)
      for (const [index, values] of run.entries()) rows.set(start + index, values)
    }
    for (const { row, column, text } of screen) {
      const value = rows.get(row)?.[column]
      ok(value !== undefined && shows(text, value), `Row ${row}, column ${column} of t ${view} shows ${text}, not ${JSON.stringify(value)}`)
    }
  }

  /** The file has to hold every value of `t`, in the order of its rows. */
  async checkExport(path: string, format: 'csv' | 'parquet'): Promise<void> {
    const digest = (table: string): Promise<Json[][]> => this.rows(`SELECT count(*), bit_xor(hash(rowid, *COLUMNS(*))) FROM ${table}`)
    await this.connection.run(`CREATE OR REPLACE TABLE saved AS FROM t LIMIT 0; COPY saved FROM ${sqlString(path)} (FORMAT ${format})`)
    deepStrictEqual(await digest('saved'), await digest('t'), `The export as ${format} differs from its source`)
  }
}
