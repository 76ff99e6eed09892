import { slotBytes } from '../../../columns/batchValue.js'
import { textOrBytes } from '../../../values/bytes.js'
import { exactJson, exactText } from '../../../values/formatValue.js'
import type { Form } from './form.js'

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i
/** `JSON.stringify` escapes only half of a pair, and DuckDB refuses a file that has one. */
const ESCAPED_SURROGATE = /(?<!\\)(?:\\\\)*\\ud[89a-f]/

/** UTF-8 has no way to spell half of a surrogate pair. */
export function isWellFormed(text: string): boolean {
  return !/\p{Surrogate}/u.test(text)
}

function storeBytes(value: unknown): string | Uint8Array | undefined {
  return value instanceof Uint8Array || typeof value === 'string' && isWellFormed(value) ? value : undefined
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}

export const BINARY_FORM: Form = { label: 'bytes or valid Unicode text', element: { type: 'BYTE_ARRAY' }, store: storeBytes }

/** A file may hold invalid UTF-8 in a column of text. The column then loses its annotation, which is only written at the end. */
export const STRING_FORM: Form = {
  label: 'valid Unicode text',
  element: { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } },
  store: storeBytes,
}

/** For what Parquet has no type for. */
export const TEXT_FORM: Form = { ...STRING_FORM, store: value => storeBytes(exactText(value)) }

export const JSON_FORM: Form = {
  label: 'JSON of valid Unicode text',
  element: { type: 'BYTE_ARRAY', converted_type: 'JSON', logical_type: { type: 'JSON' } },
  store(value) {
    const text = exactJson(value, undefined)
    return ESCAPED_SURROGATE.test(text) ? undefined : text
  },
  // The stored text, since parsing turns a long decimal into a string.
  storeSlot({ type, vector }, index) {
    if (type.kind !== 'json' || vector.layout !== 'bytes' && vector.layout !== 'dictionary') return undefined
    const text = textOrBytes(slotBytes(vector, index))
    return typeof text === 'string' && isJson(text) ? text : undefined
  },
}

export const UUID_FORM: Form = {
  label: 'a UUID',
  element: { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16, logical_type: { type: 'UUID' } },
  store(value) {
    if (typeof value !== 'string' || !UUID.test(value)) return undefined
    const hex = value.replaceAll('-', '')
    return new Uint8Array(16).map((_, index) => parseInt(hex.slice(2 * index, 2 * index + 2), 16))
  },
  storeSlot: ({ type, vector }, index) =>
    type.kind === 'uuid' && (vector.layout === 'bytes' || vector.layout === 'dictionary') ? slotBytes(vector, index) : undefined,
}
