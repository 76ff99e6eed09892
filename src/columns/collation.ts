import type { Collator } from '../values/columnType.js'
import { HEAVY_STEP, inSteps, type Steps } from './steps.js'
import { countUp } from './wordSort.js'

/** Strings whose repeats are noticed. A larger Map would take a long task to grow. */
const MAX_REMEMBERED = 65_536

/** Ranks strings by a collator. That offers no keys, only comparisons, so this is a merge sort. */
export class Collation {
  private readonly texts: string[] = []
  private readonly numbers = new Map<string, number>()

  constructor(private readonly collator: Collator) {}

  /** Gives the text's index in the result of `ranks`. */
  add(text: string): number {
    const known = this.numbers.get(text)
    if (known !== undefined) return known
    if (this.numbers.size < MAX_REMEMBERED) this.numbers.set(text, this.texts.length)
    return this.texts.push(text) - 1
  }

  /** Texts that the collator finds equal have the same rank. */
  * ranks(): Steps<Uint32Array> {
    const { texts, collator } = this
    const count = texts.length
    let sorted = yield* countUp(count)
    let spare: Uint32Array = new Uint32Array(count)
    for (let run = 1; run < count; run *= 2) {
      for (let at = 0; at < count;) {
        const middle = Math.min(at + run, count)
        const end = Math.min(middle + run, count)
        for (let left = at, right = middle; at < end; at++) {
          const isLeft = right === end || left < middle && collator.compare(texts[sorted[left]], texts[sorted[right]]) <= 0
          spare[at] = sorted[isLeft ? left++ : right++]
          if (at % HEAVY_STEP === 0) yield
        }
      }
      [sorted, spare] = [spare, sorted]
    }
    let rank = 0
    yield* inSteps(0, count, HEAVY_STEP, (from, to) => {
      for (let at = from; at < to; at++) {
        if (at > 0 && collator.compare(texts[sorted[at - 1]], texts[sorted[at]]) !== 0) rank++
        spare[sorted[at]] = rank
      }
    })
    return spare
  }
}
