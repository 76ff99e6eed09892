import { hexText } from './bytes.js'
import type { ColumnType } from './columnType.js'
import { floatText } from './float.js'

/** Characters of JSON after which a nested value is cut. */
const NESTED_BUDGET = 1000

/**
 * The text of a value, to the last digit, the same in every time zone and locale.
 * Lists and objects give one line of JSON, which ends in `…` after 1,000 characters.
 */
export function formatValue(value: unknown, type?: ColumnType): string {
  return isNested(value) ? previewValue(value, type, NESTED_BUDGET) : scalarText(value, type, Infinity)
}

/** `formatValue` for any value, cut after `budget` characters. The cost follows the budget, not the value. */
export function previewValue(value: unknown, type: ColumnType | undefined, budget: number): string {
  const text = isNested(value) ? jsonText(value, type, budget) : scalarText(value, type, budget)
  if (text.length <= budget) return text
  // Half of a surrogate pair would draw as a replacement character.
  return `${text.slice(0, budget).replace(/[\ud800-\udbff]$/, '')}…`
}

function isNested(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || value instanceof Date || value instanceof Uint8Array) return false
  if (Symbol.iterator in value) return true
  // A class with a text of its own, such as URL or a decimal library's number, is a scalar.
  const prototype = Object.getPrototypeOf(value) as object | null
  return prototype === null || Object.getPrototypeOf(prototype) === null || prototype.toString === Object.prototype.toString
}

/** May stop early, but only once the text is longer than `budget`. */
function scalarText(value: unknown, type: ColumnType | undefined, budget: number): string {
  if (typeof value === 'string') return value
  if (typeof value === 'number') return floatText(value, type?.kind === 'float' ? type.bits : undefined)
  if (value === undefined) return ''
  if (value instanceof Uint8Array) return hexText(value.subarray(0, budget / 2 + 1))
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString().replace('.000Z', 'Z')
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- isNested took the objects that have no text
  return String(value)
}

/** May stop early, but only once the text is longer than `budget`. That also ends a cycle. */
function jsonText(value: unknown, type: ColumnType | undefined, budget: number): string {
  if (value === null || value === undefined) return 'null'
  if (!isNested(value)) {
    const text = scalarText(value, type, budget)
    const bare = typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean'
    return bare ? text : JSON.stringify(text.slice(0, budget + 1))
  }
  const isList = Symbol.iterator in value && !(value instanceof Map)
  let text = isList ? '[' : '{'
  for (const [key, item] of entriesOf(value)) {
    if (text.length > 1) text += ','
    if (!isList) text += `${JSON.stringify(previewValue(key, undefined, Math.max(0, budget - text.length)))}:`
    if (text.length > budget) return text
    const child = type?.kind === 'struct' ? type.children?.find(({ name }) => name === key) : type?.children?.at(-1)
    text += jsonText(item, child?.type, budget - text.length)
    if (text.length > budget) return text
  }
  return text + (isList ? ']' : '}')
}

function* entriesOf(value: object): Iterable<[unknown, unknown]> {
  if (value instanceof Map) yield* value
  else if (Symbol.iterator in value) for (const item of value as Iterable<unknown>) yield [undefined, item]
  else for (const key of Object.keys(value)) yield [key, (value as Record<string, unknown>)[key]]
}
