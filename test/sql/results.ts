import { onTestFinished } from 'vitest'
import { sqlDataFrame } from 'hightable/sql'
import { readRows } from '../support/readRows.ts'

/** A result that is closed when the test ends. */
export async function openQuery(query, tables, options = {}) {
  const frame = await sqlDataFrame({ query, tables, ...options })
  onTestFinished(() => frame.close())
  return frame
}

/** All the rows of a query, as arrays. */
export async function queryRows(query, tables, options) {
  const frame = await openQuery(query, tables, options)
  await frame.finish()
  return readRows(frame)
}

export async function queryColumn(query, tables, options) {
  return (await queryRows(query, tables, options)).map(([value]) => value)
}

export const numbers = length => Array.from({ length }, (_, id) => ({ id }))
