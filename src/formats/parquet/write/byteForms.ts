import type { BytesVector } from '../../../columns/batch.js'
import { slotBytes } from '../../../columns/batchValue.js'
import { textOrBytes } from '../../../values/bytes.js'
import { exactJson, exactText } from '../../../values/formatValue.js'
import { parseUuid } from '../../../values/parseText.js'
import type { Form, Stored } from './form.js'

/** `JSON.stringify` escapes only half of a pair, and DuckDB refuses a file that has one. */
const ESCAPED_SURROGATE = /(?<!\\)(?:\\\\)*\\ud[89a-f]/

const decoded = /* @__PURE__ */ new WeakMap<BytesVector, Map<number, Stored>>()

/** UTF-8 has no way to spell half of a surrogate pair. */
export function isWellFormed(text: string): boolean {
  return !/\p{Surrogate}/u.test(text)
}

function isAscii(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at++) if (bytes[at] > 127) return false
  return true
}

export function isUtf8(bytes: Uint8Array): boolean {
  return isAscii(bytes) || typeof textOrBytes(bytes) === 'string'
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
  // Bytes stay bytes, which spares decoding and encoding each. A dictionary's entry is decoded once for a batch.
  storeSlot({ type, vector }, index) {
    if (type.kind !== 'string' || vector.layout === 'numbers' || vector.layout === 'values') return undefined
    if (vector.layout === 'bytes') return slotBytes(vector, index)
    let texts = decoded.get(vector.dictionary)
    if (!texts) decoded.set(vector.dictionary, texts = new Map<number, Stored>())
    const slot = vector.indices[index]
    if (!texts.has(slot)) texts.set(slot, textOrBytes(slotBytes(vector, index)))
    return texts.get(slot)
  },
}

/** For what Parquet has no type for. */
export const TEXT_FORM: Form = { ...STRING_FORM, store: value => storeBytes(exactText(value)), storeSlot: undefined }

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
  store: value => typeof value === 'string' ? parseUuid(value) : undefined,
  storeSlot: ({ type, vector }, index) =>
    type.kind === 'uuid' && (vector.layout === 'bytes' || vector.layout === 'dictionary') ? slotBytes(vector, index) : undefined,
}
