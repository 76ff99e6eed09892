import { viewOf } from '../values/bytes.js'
import type { BytesVector } from './batch.js'

export const LACKS = 0
export const HOLDS = 1
/** The value has a byte that is not ASCII, so only its decoded text can tell. */
export const UNDECIDED = 2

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
export function searchAscii({ data, offsets }: BytesVector, lower: string): Uint8Array {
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
