import type { SortKeys } from './sortKeys.js'
import { inSteps, LIGHT_STEP, type Steps } from './steps.js'
import { FEW_ROWS, WordSort } from './wordSort.js'

/** What a sort reads of its keys. */
type Keys = Pick<SortKeys, 'offsets' | 'writer'> & { plan: { descending: boolean } }

/** Positions `at` up to `end` hold groups whose keys agree in their first `depth` bytes. */
interface Stretch { at: number, end: number, depth: number }

/** The rows that a sort has not told apart yet. */
export interface Ties {
  /** 1 by row number. */
  tied: Uint8Array
  count: number
  /** Whether the keys of some were cut, so that the same column may yet tell them apart. */
  cut: boolean
}

/** The word at `depth` of every key, by row number, and the lengths of all keys. Once rows are out of order, it is far quicker to look up than the keys. */
interface SecondWords { words: Uint32Array, depth: number, shortest: number, longest: number }

/** Stands for a depth: the keys differ at most in how many zeros they end in, so their lengths decide. */
const BY_LENGTH = -1

/** Four bytes of a key that ends at `end`, and goes on in zeros. */
function wordAt(view: DataView, at: number, end: number): number {
  const left = end - at
  return left <= 0 ? 0 : view.getInt32(at) & (left < 4 ? ~(-1 >>> 8 * left) : -1)
}

/**
 * A stable sort of row numbers, one column of keys after another. It takes four bytes of each key at a time, and goes
 * deeper only in the groups that still tie.
 */
export class RowSort {
  /** 1 at each position where a group of tied rows starts, and after the last. */
  private readonly starts: Uint8Array
  private readonly sorter: WordSort
  /** Of the group at hand: the bits in which its words differ, and the lengths of its keys. */
  private varying = 0
  private shortest = 0
  private longest = 0
  /** Present once the first word has split all the rows. */
  private second: SecondWords | undefined

  constructor(readonly rows: Uint32Array) {
    this.starts = new Uint8Array(rows.length + 1)
    this.starts[0] = this.starts[rows.length] = 1
    this.sorter = new WordSort(rows)
  }

  /** Sorts each group of tied rows by these keys. */
  * refine(keys: Keys): Steps {
    const stack: Stretch[] = [{ at: 0, end: this.rows.length, depth: 0 }]
    this.second = undefined
    while (stack.length > 0) {
      const large = this.sortSmallGroups(keys, stack)
      yield
      if (!large) continue
      const { at, end, depth } = large
      this.beginGroup()
      yield* inSteps(at, end, LIGHT_STEP, (from, to) => { this.load(keys, at, from, to, depth) })
      // Bytes that all keys share, such as the rank, would leave fewer to tell them apart by.
      const shared = Math.clz32(this.varying) >>> 3
      if (depth !== BY_LENGTH && shared % 4 > 0 && this.longest > depth + 4) {
        stack.push({ at, end, depth: depth + shared })
        continue
      }
      if (this.varying !== 0) {
        if (end - at === this.rows.length && depth !== BY_LENGTH && this.longest > depth + 4) this.second = yield* this.secondWords(keys, depth + 4)
        yield* this.sorter.radix(at, end, this.varying)
        yield* inSteps(at + 1, end, LIGHT_STEP, (from, to) => { this.split(from, to) })
      }
      this.descend(stack, at, end, depth)
    }
  }

  * ties({ offsets, plan, isCut }: SortKeys): Steps<Ties> {
    const { rows, starts } = this
    const ties = { tied: new Uint8Array(rows.length), count: 0, cut: false }
    yield* inSteps(0, rows.length, LIGHT_STEP, (from, to) => {
      for (let at = from; at < to; at++) {
        if (starts[at] === 1 && starts[at + 1] === 1) continue
        const row = rows[at]
        ties.tied[row] = 1
        ties.count++
        ties.cut ||= isCut && offsets[row + 1] - offsets[row] === plan.width
      }
    })
    return ties
  }

  /** Works for one step, or until it meets a group that needs steps of its own, which it gives. */
  private sortSmallGroups(keys: Keys, stack: Stretch[]): Stretch | undefined {
    const { starts } = this
    for (let spent = 0; spent < LIGHT_STEP && stack.length > 0;) {
      const stretch = stack[stack.length - 1]
      const { depth } = stretch
      let { at } = stretch
      const last = Math.min(stretch.end - 1, at + LIGHT_STEP)
      while (at < last && starts[at + 1] === 1) at++
      let end = at + 1
      while (starts[end] === 0) end++
      spent += end - stretch.at
      stretch.at = end
      if (end >= stretch.end) stack.pop()
      if (end - at > FEW_ROWS) return { at, end, depth }
      if (end - at === 1) continue
      this.beginGroup()
      this.load(keys, at, at, end, depth)
      if (this.varying !== 0) {
        this.sorter.insertion(at, end)
        this.split(at + 1, end)
      }
      this.descend(stack, at, end, depth)
    }
    return undefined
  }

  private beginGroup(): void {
    this.varying = this.longest = 0
    this.shortest = 2 ** 30
  }

  private* secondWords({ offsets, writer: { view } }: Keys, depth: number): Steps<SecondWords> {
    const words = new Uint32Array(this.rows.length)
    yield* inSteps(0, words.length, LIGHT_STEP, (from, to) => {
      for (let row = from; row < to; row++) words[row] = wordAt(view, offsets[row] + depth, offsets[row + 1])
    })
    return { words, depth, shortest: this.shortest, longest: this.longest }
  }

  /** Reads a word of each key from `from` to `to`, in the group that begins at `first`. */
  private load({ offsets, writer: { view }, plan }: Keys, first: number, from: number, to: number, depth: number): void {
    const { rows, second, sorter: { words } } = this
    const flip = plan.descending ? -1 : 0
    let { varying, shortest, longest } = this
    if (second?.depth === depth) {
      ({ shortest, longest } = second)
      for (let at = from; at < to; at++) varying |= (words[at] = second.words[rows[at]] ^ flip) ^ words[first]
    } else {
      for (let at = from; at < to; at++) {
        const offset = offsets[rows[at]]
        const length = offsets[rows[at] + 1] - offset
        words[at] = (depth === BY_LENGTH ? length : wordAt(view, offset + depth, offset + length)) ^ flip
        varying |= words[at] ^ words[first]
        if (length < shortest) shortest = length
        if (length > longest) longest = length
      }
    }
    this.varying = varying
    this.shortest = shortest
    this.longest = longest
  }

  private split(from: number, to: number): void {
    const { starts, sorter: { words } } = this
    for (let at = from; at < to; at++) if (words[at] !== words[at - 1]) starts[at] = 1
  }

  private descend(stack: Stretch[], at: number, end: number, depth: number): void {
    if (depth === BY_LENGTH) return
    if (this.longest > depth + 4) stack.push({ at, end, depth: depth + 4 })
    else if (this.shortest < this.longest) stack.push({ at, end, depth: BY_LENGTH })
  }
}
