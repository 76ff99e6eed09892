// Why a file is refused: it is over a limit, or it is damaged.
import { toError } from '../../async/errors.js'

// What a file may ask of memory. docs/limits.md states each of these.

export const MAX_FOOTER_BYTES = 256 * 2 ** 20
/** Schema nodes, row groups, column chunks and key-value pairs together. Each becomes an object. */
export const MAX_FOOTER_ENTRIES = 2 ** 22
/** Decompressed and decoded. Also of the values that one read takes from a page. */
export const MAX_PAGE_BYTES = 2 ** 30
/** Nulls included. Each takes a byte of levels. */
export const MAX_PAGE_VALUES = 2 ** 28
/** In the rows of a nested column that are read together. Each becomes a JavaScript value. */
export const MAX_NESTED_VALUES = 2 ** 25
/** Of a schema, or of a variant's value. It keeps every level within a byte, and recursion within the stack. */
export const MAX_DEPTH = 255
/** Digits after the point, each of which is written out. */
export const MAX_DECIMAL_SCALE = 1000

/** A refusal of what may well be a sound file, so it is never reported as damage. */
export class LimitError extends Error {
  constructor(what: string, limit: number, unit: string) {
    const amount = unit === 'bytes' ? `${limit / 2 ** 20} MiB` : `${limit.toLocaleString('en-US')} ${unit}`
    super(`${what} is over the limit of ${amount}.`)
  }
}

/** Room for decoded values. Encodings repeat what they store once, so a small page can stand for any amount. */
export function pageBytes(length: number): Uint8Array {
  if (length > MAX_PAGE_BYTES) throw new LimitError('A decoded page', MAX_PAGE_BYTES, 'bytes')
  return new Uint8Array(length)
}

export function damaged(what: string, cause?: unknown): Error {
  return new Error(`The file is damaged: ${what}${cause ? ` (${toError(cause).message})` : ''}.`, { cause })
}

/** Runs a decoder whose own errors would not tell a reader what is wrong. */
export function decoding<T>(what: string, decode: () => T): T {
  try {
    return decode()
  } catch (cause) {
    throw cause instanceof LimitError ? cause : damaged(`${what} cannot be decoded`, cause)
  }
}
