import type { BytesVector, DictionaryVector, NumberArray } from '../batch.js'
import type { Budget } from './budget.js'
import { wordsOf } from './valueIds.js'

const BASE = 2 ** 32
/** A double takes twice this many digits before it stops being exact. */
const ADDS_BETWEEN_CARRIES = 2 ** 20

/** Some rows of a batch, and their groups. */
export interface Rows { ids: Uint32Array, validity: Uint8Array | undefined, from: number, to: number }

/** For each group an exact sum of integers of any size, as digits in base 2^32. A digit is a double, so that carrying can wait. */
export class WholeSums {
  /** The lowest first. */
  private readonly digits: Float64Array[] = []
  private groups = 0
  private adds = 0

  constructor(private readonly budget: Budget) {}

  /** Call it before each step, which adds at most `rows` numbers. */
  prepare(groups: number, rows: number): void {
    this.groups = groups
    for (const [place, digit] of this.digits.entries()) this.digits[place] = this.budget.grown(digit, groups)
    if ((this.adds += rows) < ADDS_BETWEEN_CARRIES) return
    this.adds = rows
    for (let place = 0; place < this.digits.length; place++) {
      const digit = this.digits[place]
      for (let group = 0; group < groups; group++) {
        const carry = Math.trunc(digit[group] / BASE)
        if (carry === 0) continue
        digit[group] -= carry * BASE
        this.digit(place + 1)[group] += carry
      }
    }
  }

  addSafe(group: number, value: number): void {
    const high = Math.abs(value) < BASE ? 0 : Math.trunc(value / BASE)
    this.digit(0)[group] += value - high * BASE
    if (high !== 0) this.digit(1)[group] += high
  }

  addBig(group: number, value: bigint): void {
    const near = Number(value)
    if (Number.isSafeInteger(near)) {
      this.addSafe(group, near)
      return
    }
    const base = BigInt(BASE)
    for (let rest = value, place = 0; rest !== 0n; rest /= base) this.digit(place++)[group] += Number(rest % base)
  }

  addNumbers(data: NumberArray, { ids, validity, from, to }: Rows): void {
    const low = this.digit(0)
    if (data instanceof BigInt64Array || data instanceof BigUint64Array) {
      const words = wordsOf(data)
      const high = this.digit(1)
      const isSigned = data instanceof BigInt64Array
      for (let row = from; row < to; row++) {
        if (validity?.[row] === 0) continue
        low[ids[row]] += words[2 * row] >>> 0
        high[ids[row]] += isSigned ? words[2 * row + 1] : words[2 * row + 1] >>> 0
      }
    } else if (data instanceof Float64Array) {
      for (let row = from; row < to; row++) if (validity?.[row] !== 0) this.addSafe(ids[row], data[row])
    } else {
      for (let row = from; row < to; row++) if (validity?.[row] !== 0) low[ids[row]] += data[row]
    }
  }

  /** Big-endian two's complement, of any length. */
  addBytes(vector: BytesVector | DictionaryVector, { ids, validity, from, to }: Rows): void {
    const { data, offsets } = vector.layout === 'bytes' ? vector : vector.dictionary
    for (let row = from; row < to; row++) {
      if (validity?.[row] === 0) continue
      const slot = vector.layout === 'bytes' ? row : vector.indices[row]
      const start = offsets[slot]
      for (let end = offsets[slot + 1], place = 0; end > start; end -= 4, place++) {
        let at = Math.max(start, end - 4)
        let word = at === start && data[at] > 127 ? -1 : 0
        for (; at < end; at++) word = word * 256 + data[at]
        if (word !== 0) this.digit(place)[ids[row]] += word
      }
    }
  }

  /** A number only where it is a safe integer. */
  total(group: number): number | bigint {
    const { digits } = this
    if (group >= this.groups) return 0
    let near = 0
    let place = digits.length - 1
    for (; place >= 0 && Number.isSafeInteger(near); place--) near = near * BASE + digits[place][group]
    if (Number.isSafeInteger(near)) return near
    return digits.reduceRight((total, digit) => (total << 32n) + BigInt(digit[group]), 0n)
  }

  private digit(place: number): Float64Array {
    while (place >= this.digits.length) this.digits.push(this.budget.make(Float64Array, this.groups))
    return this.digits[place]
  }
}
