// What DuckDB and PostgreSQL spell alike.
import { shown } from '../../dataframe/checkFrame.js'
import type { Database } from './database.js'

export function quoteName(name: string): string {
  if (name === '' || name.includes('\0')) throw new RangeError(`${shown(name)} cannot be a name in SQL.`)
  return `"${name.replaceAll('"', '""')}"`
}

/** Names in a result may repeat, so its columns go by their places. */
export function placeName(index: number): string {
  return `c${index}`
}

export const numbered: Database['numbered'] = (counter, columns, from, order) => (
  `SELECT row_number() OVER (${order && `ORDER BY ${order}`}) - 1 AS ${counter}, ${columns} FROM ${from}`
)
