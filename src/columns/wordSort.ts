import { LIGHT_STEP, type Steps } from './steps.js'

/** Up to this many rows, an insertion sort beats setting up a radix sort. */
export const FEW_ROWS = 48

/** Stable sorts of parts of `rows` by the 32-bit word that lies beside each in `words`. */
export class WordSort {
  readonly words: Uint32Array
  private readonly spareWords: Uint32Array
  private readonly spareRows: Uint32Array
  private readonly counts = new Uint32Array(2048)

  constructor(readonly rows: Uint32Array) {
    this.words = new Uint32Array(rows.length)
    this.spareWords = new Uint32Array(rows.length)
    this.spareRows = new Uint32Array(rows.length)
  }

  insertion(start: number, end: number): void {
    const { words, rows } = this
    for (let next = start + 1; next < end; next++) {
      const word = words[next]
      const row = rows[next]
      let at = next
      for (; at > start && words[at - 1] > word; at--) {
        words[at] = words[at - 1]
        rows[at] = rows[at - 1]
      }
      words[at] = word
      rows[at] = row
    }
  }

  /** `varying` has a bit set wherever two of the words may differ. The other bits cost no pass. */
  * radix(start: number, end: number, varying: number): Steps {
    const { counts } = this
    const bits = end - start < 2048 ? 8 : 11
    const mask = (1 << bits) - 1
    let from = { words: this.words, rows: this.rows }
    let to = { words: this.spareWords, rows: this.spareRows }
    for (let shift = 0; shift < 32 && varying >>> shift !== 0; shift += bits) {
      while ((varying >>> shift & 1) === 0) shift++
      counts.fill(0, 0, mask + 1)
      for (let at = start; at < end; at += LIGHT_STEP) {
        countDigits(from.words, at, Math.min(at + LIGHT_STEP, end), shift, mask, counts)
        if (end - at > LIGHT_STEP) yield
      }
      for (let digit = 0, next = start; digit <= mask; digit++) counts[digit] = (next += counts[digit]) - counts[digit]
      for (let at = start; at < end; at += LIGHT_STEP) {
        scatter(from, to, at, Math.min(at + LIGHT_STEP, end), shift, mask, counts)
        if (end - at > LIGHT_STEP) yield
      }
      [from, to] = [to, from]
    }
    if (from.rows === this.rows) return
    this.words.set(from.words.subarray(start, end), start)
    this.rows.set(from.rows.subarray(start, end), start)
  }
}

interface Pairs { words: Uint32Array, rows: Uint32Array }

function countDigits(words: Uint32Array, start: number, end: number, shift: number, mask: number, counts: Uint32Array): void {
  for (let at = start; at < end; at++) counts[words[at] >>> shift & mask]++
}

function scatter({ words, rows }: Pairs, to: Pairs, start: number, end: number, shift: number, mask: number, places: Uint32Array): void {
  const { words: toWords, rows: toRows } = to
  for (let at = start; at < end; at++) {
    const word = words[at]
    const place = places[word >>> shift & mask]++
    toWords[place] = word
    toRows[place] = rows[at]
  }
}

/** The positions in `values`, in ascending order of what is there. */
export function* ascendingPositions(values: Uint32Array): Steps<Uint32Array> {
  const sort = new WordSort(yield* countUp(values.length))
  sort.words.set(values)
  yield* sort.radix(0, values.length, -1)
  return sort.rows
}

/** 0, 1, 2 and so on. */
export function* countUp(length: number): Steps<Uint32Array> {
  const numbers = new Uint32Array(length)
  for (let start = 0; start < length; start += LIGHT_STEP) {
    for (let index = start, end = Math.min(start + LIGHT_STEP, length); index < end; index++) numbers[index] = index
    yield
  }
  return numbers
}
