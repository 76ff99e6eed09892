// Single values as JSON that gives them back exactly. It is stored, so a form never changes its meaning.
import { hexText } from './formatValue.js'

/** What JSON holds exactly stays as it is. Anything else is an object with one member, which names its form. */
export type EncodedValue =
  | null | boolean | number | string | EncodedValue[]
  | { undefined: true }
  | { number: string }
  | { bigint: string }
  | { bytes: string }
  | { date: string | null }
  | { map: [EncodedValue, EncodedValue][] }
  | { object: { [name: string]: EncodedValue } }

/** It also ends a value that holds itself. */
const MAX_DEPTH = 256
const SPECIAL_NUMBER = /^(?:NaN|-?Infinity|-0)$/

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype = Object.getPrototypeOf(value) as object | null
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

export function hexBytes(text: string): Uint8Array | undefined {
  if (text.length % 2 !== 0 || /[^\da-f]/i.test(text)) return undefined
  return new Uint8Array(text.length / 2).map((_, at) => parseInt(text.slice(2 * at, 2 * at + 2), 16))
}

function encode(value: unknown, depth: number): EncodedValue {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value
  if (typeof value === 'number') return Object.is(value, -0) ? { number: '-0' } : Number.isFinite(value) ? value : { number: String(value) }
  if (typeof value === 'bigint') return { bigint: String(value) }
  if (value === undefined) return { undefined: true }
  if (value instanceof Uint8Array) return { bytes: hexText(value) }
  if (value instanceof Date) return { date: Number.isNaN(value.getTime()) ? null : value.toISOString() }
  if (depth === MAX_DEPTH) throw new TypeError(`A value is nested at most ${MAX_DEPTH} deep. Does it hold itself?`)
  const inner = (item: unknown): EncodedValue => encode(item, depth + 1)
  if (Array.isArray(value)) return Array.from(value, inner)
  if (value instanceof Map) return { map: Array.from(value, ([key, item]) => [inner(key), inner(item)]) }
  if (isPlainObject(value)) return { object: Object.fromEntries(Object.entries(value).map(([name, item]) => [name, inner(item)])) }
  throw new TypeError(`A value of the class ${(Object(value) as object).constructor.name} cannot be kept as JSON.`)
}

/** Throws for what has no such form: a function, or an instance of a class other than Date, Map and Uint8Array. */
export function encodeValue(value: unknown): EncodedValue {
  return encode(value, 0)
}

const isPair = (item: unknown): item is [unknown, unknown] => Array.isArray(item) && item.length === 2

/** The inverse of `encodeValue`. Throws for anything that it did not give. */
export function decodeValue(encoded: unknown): unknown {
  if (encoded === null || typeof encoded === 'string' || typeof encoded === 'number' || typeof encoded === 'boolean') return encoded
  if (Array.isArray(encoded)) return encoded.map(decodeValue)
  const members = isPlainObject(encoded) ? Object.entries(encoded) : []
  const [form, content] = members.length === 1 ? members[0] : []
  if (form === 'undefined' && content === true) return undefined
  if (form === 'date' && content === null) return new Date(NaN)
  if (form === 'object' && isPlainObject(content)) return Object.fromEntries(Object.entries(content).map(([name, item]) => [name, decodeValue(item)]))
  if (form === 'map' && Array.isArray(content) && content.every(isPair)) return new Map(content.map(([key, item]) => [decodeValue(key), decodeValue(item)]))
  if (typeof content === 'string') {
    if (form === 'number' && SPECIAL_NUMBER.test(content)) return Number(content)
    if (form === 'bigint' && /^-?\d+$/.test(content)) return BigInt(content)
    if (form === 'date' && !Number.isNaN(Date.parse(content))) return new Date(content)
    const bytes = form === 'bytes' && hexBytes(content)
    if (bytes) return bytes
  }
  throw new TypeError(`${members.length > 0 ? JSON.stringify(encoded).slice(0, 80) : typeof encoded} is not an encoded value.`)
}
