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

/** `formatValue` with nothing cut. Where a value holds itself, the text has `"[Circular]"`. */
export function exactText(value: unknown, type?: ColumnType): string {
  return isNested(value) ? jsonText(value, type, Infinity, { ancestors: new Set() }) : scalarText(value, type, Infinity)
}

/** Any value as JSON that every parser takes, with nothing cut. NaN and the infinities become strings. */
export function exactJson(value: unknown, type: ColumnType | undefined): string {
  return jsonText(value, type, Infinity, isNested(value) ? { ancestors: new Set(), strict: true } : { strict: true })
}

/** `formatValue` for any value, cut after `budget` characters. The cost follows the budget, not the value. */
export function previewValue(value: unknown, type: ColumnType | undefined, budget: number): string {
  const text = isNested(value) ? jsonText(value, type, budget, {}) : scalarText(value, type, budget)
  if (text.length <= budget) return text
  // Half of a surrogate pair would draw as a replacement character.
  return `${text.slice(0, budget).replace(/[\ud800-\udbff]$/, '')}…`
}

export function isNested(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || value instanceof Date || value instanceof Uint8Array) return false
  if (Symbol.iterator in value) return true
  // A class with a text of its own, such as URL or a decimal library's number, is a scalar.
  const prototype = Object.getPrototypeOf(value) as object | null
  return prototype === null || Object.getPrototypeOf(prototype) === null || prototype.toString === Object.prototype.toString
}

export function hexText(bytes: Uint8Array): string {
  let text = ''
  for (const byte of bytes) text += (byte < 16 ? '0' : '') + byte.toString(16)
  return text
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

interface JsonStyle {
  /** The values that this one lies within. It ends a cycle where no budget does. */
  ancestors?: Set<object>
  strict?: boolean
}

/** May stop early, but only once the text is longer than `budget`. */
function jsonText(value: unknown, type: ColumnType | undefined, budget: number, style: JsonStyle): string {
  if (value === null || value === undefined) return 'null'
  if (!isNested(value)) {
    const text = scalarText(value, type, budget)
    const bare = typeof value === 'number' ? !style.strict || Number.isFinite(value) : typeof value === 'bigint' || typeof value === 'boolean'
    return bare ? text : JSON.stringify(text.slice(0, budget + 1))
  }
  if (style.ancestors?.has(value)) return '"[Circular]"'
  style.ancestors?.add(value)
  const isList = Symbol.iterator in value && !(value instanceof Map)
  let text = isList ? '[' : '{'
  for (const [key, item] of entriesOf(value)) {
    if (text.length > 1) text += ','
    if (!isList) text += `${JSON.stringify(keyText(key, Math.max(0, budget - text.length), style))}:`
    if (text.length > budget) return text
    const child = type?.kind === 'struct' ? type.children?.find(({ name }) => name === key) : type?.children?.at(-1)
    text += jsonText(item, child?.type, budget - text.length, style)
    if (text.length > budget) return text
  }
  style.ancestors?.delete(value)
  return text + (isList ? ']' : '}')
}

function keyText(key: unknown, budget: number, style: JsonStyle): string {
  return isNested(key) ? jsonText(key, undefined, budget, style) : previewValue(key, undefined, budget)
}

/** The key is `undefined` for the items of a list. */
export function* entriesOf(value: object): Iterable<[unknown, unknown]> {
  if (value instanceof Map) yield* value
  else if (Symbol.iterator in value) for (const item of value as Iterable<unknown>) yield [undefined, item]
  else for (const key of Object.keys(value)) yield [key, (value as Record<string, unknown>)[key]]
}
