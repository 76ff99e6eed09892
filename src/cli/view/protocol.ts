// What `hightable view` and the viewer say to each other. Both import it, so it imports nothing but types.
import type { Filter, OrderBy } from '../../table/contract.js'

/** The element of the page that lists the tables. */
export const TABLES_ID = 'served-tables'

/** `url` is what a link calls it. The viewer reads its `files` itself, or asks `rowsUrl` where only the command can read them. */
export type ServedTable = { url: string, isFile: boolean } & ({ files: string[] } | { rowsUrl: string })

/** Each is about the rows that pass all of `filters`. */
export type Question = { filters: Filter[] } & (
  | { ask: 'columns' | 'count' }
  | { ask: 'profile', column: string }
  | { ask: 'read', rowStart: number, rowEnd: number, columns: number[], orderBy: OrderBy | undefined, numbered: boolean }
  | { ask: 'locate', rowNumbers: number[], orderBy: OrderBy | undefined }
)

/** What JSON cannot hold, and every object, becomes an object of one key, so no user's value is taken for a tag. */
function packed(value: unknown): unknown {
  if (typeof value === 'bigint') return { bigint: String(value) }
  if (typeof value === 'number') return Object.is(value, -0) ? { number: '-0' } : Number.isFinite(value) ? value : { number: String(value) }
  if (typeof value !== 'object' || value === null) return value
  if (Array.isArray(value)) return value.map(packed)
  if (value instanceof Uint8Array) return { bytes: Array.from(value) }
  if (value instanceof Date) return { date: packed(value.getTime()) }
  return { entries: Object.entries(value).flatMap(([key, item]) => item === undefined ? [] : [[key, packed(item)]]) }
}

function unpacked(json: unknown): unknown {
  if (typeof json !== 'object' || json === null) return json
  if (Array.isArray(json)) return json.map(unpacked)
  if ('bigint' in json) return BigInt(json.bigint as string)
  if ('number' in json) return Number(json.number)
  if ('bytes' in json) return Uint8Array.from(json.bytes as number[])
  if ('date' in json) return new Date(unpacked(json.date) as number)
  return Object.fromEntries((json as { entries: [string, unknown][] }).entries.map(([key, item]) => [key, unpacked(item)]))
}

export const encode = (message: unknown): string => JSON.stringify(packed(message))
export const decode = (text: string): unknown => unpacked(JSON.parse(text))
