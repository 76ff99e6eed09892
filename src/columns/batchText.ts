import { textOrBytes, viewOf } from '../values/bytes.js'
import type { ColumnKind, ColumnType } from '../values/columnType.js'
import { exactText } from '../values/formatValue.js'
import { textMatcher } from '../values/textMatcher.js'
import type { BytesVector, ColumnBatch } from './batch.js'
import { batchValue } from './batchValue.js'

const LACKS = 0
const HOLDS = 1
/** The value has a byte that is not ASCII, so only its decoded text can tell. */
const UNDECIDED = 2

const EACH_BYTE = 0x01010101
const HIGH_BITS = 0x80808080 | 0
/** The bit in which the cases of an ASCII letter differ. */
const CASE_BITS = 0x20202020

/** The first offset from which one of four bytes is not ASCII, or may begin a match by its first and last letter. At most `end`. */
function nextCandidate(view: DataView, from: number, end: number, first: number, last: number, lastOffset: number): number {
  let at = from
  for (; at < end; at += 4) {
    const word = view.getInt32(at, true)
    const differs = (word | CASE_BITS) ^ first | (view.getInt32(at + lastOffset, true) | CASE_BITS) ^ last
    if (((differs - EACH_BYTE & ~differs | word) & HIGH_BITS) !== 0) break
  }
  return at
}

function matchesAt(data: Uint8Array, at: number, lower: string): boolean {
  for (let index = 0; index < lower.length; index++) {
    const byte = data[at + index]
    if ((byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte) !== lower.charCodeAt(index)) return false
  }
  return true
}

/** For each slot, whether it holds `lower` in any case. `lower` is in lower case and not empty. No text is made. */
function searchAscii({ data, offsets }: BytesVector, lower: string): Uint8Array {
  const verdicts = new Uint8Array(offsets.length - 1)
  const view = viewOf(data)
  const end = offsets[verdicts.length]
  const lastOffset = lower.length - 1
  const [first, last] = [0, lastOffset].map(index => Math.imul(lower.charCodeAt(index) & 0x7f, EACH_BYTE) | CASE_BITS)
  for (let at = offsets[0], slot = 0; at < end;) {
    at = nextCandidate(view, at, end - lastOffset - 3, first, last, lastOffset)
    for (const stop = Math.min(at + 4, end); at < stop; at++) {
      while (offsets[slot + 1] <= at) slot++
      if (data[at] >= 0x80) {
        verdicts[slot] = UNDECIDED
        at = offsets[slot + 1] - 1
      } else if (at + lastOffset < offsets[slot + 1] && matchesAt(data, at, lower)) {
        verdicts[slot] = HOLDS
      }
    }
  }
  return verdicts
}

/** In lower case, all that the text of a flat value of each kind can be made of. */
const ALPHABETS: Partial<Record<ColumnKind, RegExp>> = {
  boolean: /^[truefals]+$/,
  integer: /^-?\d*$/,
  decimal: /^-?\d*\.?\d*$/,
  float: /^[-+.e\d]+$|^-?[nafity]+$/,
  date: /^[-+\d]+$/,
  time: /^[-:.\d]+$/,
  timestamp: /^[-+:.tz\d]+$/,
  uuid: /^[-\da-f]+$/,
  binary: /^[\da-f]+$/,
}

/** The most that is decoded in one step. */
const MAX_WHOLE_BYTES = 2 * 2 ** 20
/** The most that is searched as bytes in one step. */
const MAX_SEARCH_BYTES = 16 * 2 ** 20

/** Decoding all strings at once costs far less than decoding each. */
function mayHoldText({ data, offsets }: BytesVector, matches: (text: string) => boolean): boolean {
  const end = offsets[offsets.length - 1]
  if (end - offsets[0] > MAX_WHOLE_BYTES) return true
  // A value that is not UTF-8 on its own is shown as hex, even if it is together with its neighbour.
  for (const offset of offsets) if (offset < end && (data[offset] & 0xc0) === 0x80) return true
  const whole = textOrBytes(data.subarray(offsets[0], end))
  return typeof whole !== 'string' || matches(whole)
}

/** What the bytes alone tell of each row, if the batch is flat text. */
function byteVerdicts({ type, vector }: ColumnBatch, text: string): Uint8Array | undefined {
  if (type.kind !== 'string' || text === '' || vector.layout === 'numbers' || vector.layout === 'values') return undefined
  const strings = vector.layout === 'bytes' ? vector : vector.dictionary
  if (strings.data.length > MAX_SEARCH_BYTES) return undefined
  const verdicts = searchAscii(strings, text.toLowerCase())
  if (verdicts.includes(UNDECIDED) && !mayHoldText(strings, textMatcher(text))) verdicts.fill(LACKS)
  return vector.layout === 'bytes' ? verdicts : new Uint8Array(vector.indices.map(slot => verdicts[slot]))
}

/** False only if no value of the batch, nulls aside, has `text` in its own. It makes no values. */
function mayContain({ type, vector }: ColumnBatch, text: string): boolean {
  return vector.layout === 'values' || text === '' || (ALPHABETS[type.kind]?.test(text.toLowerCase()) ?? true)
}

export interface TextTest {
  /** Whether the text of a row holds the wanted text, ignoring case. `undefined` for a null. */
  test(index: number): boolean | undefined
  /** False if it is already known that no row does. */
  isPossible: boolean
  /** The characters that the latest test looked at. */
  lastLength: number
}

export function textTest(batch: ColumnBatch, type: ColumnType | undefined, wanted: string): TextTest {
  const { vector, validity } = batch
  const matches = textMatcher(wanted)
  const verdicts = byteVerdicts(batch, wanted)
  const isPossible = verdicts ? verdicts.includes(HOLDS) || verdicts.includes(UNDECIDED) : mayContain(batch, wanted)
  const bySlot = new Map<number, boolean>()
  const result: TextTest = {
    isPossible,
    lastLength: 0,
    test(index) {
      result.lastLength = 0
      if (validity?.[index] === 0) return undefined
      if (!isPossible) return false
      if (verdicts && verdicts[index] !== UNDECIDED) return verdicts[index] === HOLDS
      const known = vector.layout === 'dictionary' ? bySlot.get(vector.indices[index]) : undefined
      if (known !== undefined) return known
      const value = batchValue(batch, index)
      if (value === null || value === undefined) return undefined
      const text = exactText(value, type)
      const holds = matches(text)
      result.lastLength = text.length
      if (vector.layout === 'dictionary') bySlot.set(vector.indices[index], holds)
      return holds
    },
  }
  return result
}
