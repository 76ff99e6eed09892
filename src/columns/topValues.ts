import type { ColumnType } from '../values/columnType.js'
import { compareKeys, KeyWriter } from '../values/keyWriter.js'
import { RANK } from '../values/order.js'
import type { ColumnBatch } from './batch.js'
import { visitKeys } from './batchKeys.js'
import { batchValue } from './batchValue.js'
import type { Steps } from './steps.js'

export interface ValueCount { value: unknown, count: number }

const TOP = 10
/** Past either, counters are given up. Going over them all has to fit in one task. */
const MAX_COUNTERS = 32_768
const MAX_KEY_BYTES = 16 * 2 ** 20
const SLOT_BITS = 17

/** FNV-1a, cut to a slot of the table. */
function hashOf({ bytes, length }: KeyWriter): number {
  let hash = 0x811c9dc5
  for (let at = 0; at < length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193)
  return Math.imul(hash, 0x9e3779b1) >>> 32 - SLOT_BITS
}

/**
 * The commonest values of a column, with exact counts, in bounded memory. A first pass keeps every value that can be
 * common (Misra and Gries), and a second counts those.
 */
export class TopValues {
  /** Open addressing. A slot holds a counter's index plus one. */
  private readonly slots = new Uint32Array(2 ** SLOT_BITS)
  private readonly hashes = new Uint32Array(MAX_COUNTERS + 1)
  private readonly counts = new Float64Array(MAX_COUNTERS + 1)
  /** The key of counter `i` lies in `keys` from `offsets[i]` up to `offsets[i + 1]`. */
  private readonly offsets = new Uint32Array(MAX_COUNTERS + 2)
  private readonly keys = new KeyWriter()
  private readonly values = new Map<number, unknown>()
  private counters = 0
  /** No value without a counter occurs more often than this. */
  private purges = 0

  constructor(private readonly type: ColumnType | undefined) {}

  /** The number of different values, if all of them had a counter. */
  get distinct(): number | undefined {
    return this.purges === 0 ? this.counters : undefined
  }

  /** The first pass. */
  nominate(batch: ColumnBatch): Steps {
    const { keys, counts } = this
    return visitKeys(batch, this.type, (writer, index) => {
      if (writer.bytes[0] === RANK.null) return
      const hash = hashOf(writer)
      const known = this.find(writer, hash)
      if (known >= 0) {
        counts[known]++
        return
      }
      // Once counts are inexact, the second pass makes the values, for the few that are left.
      if (this.purges === 0) this.values.set(this.counters, batchValue(batch, index))
      keys.copy(writer.bytes, 0, writer.length)
      this.add(hash, 1, keys.length)
      if (this.counters > MAX_COUNTERS || keys.length > MAX_KEY_BYTES) this.purge()
    })
  }

  /** Call it between the passes. Gives whether the second is needed. */
  beginRecount(): boolean {
    if (this.purges > 0) this.counts.fill(0)
    return this.purges > 0
  }

  /** The second pass. */
  recount(batch: ColumnBatch): Steps {
    return visitKeys(batch, this.type, (writer, index) => {
      const known = this.find(writer, hashOf(writer))
      if (known >= 0 && this.counts[known]++ === this.purges) this.values.set(known, batchValue(batch, index))
    })
  }

  /** Leaves out values so rare that one without a counter might beat them. Equal counts are in the order of their values. */
  top(): ValueCount[] {
    const { counts, offsets, keys: { bytes } } = this
    const keyOf = (counter: number): Uint8Array => bytes.subarray(offsets[counter], offsets[counter + 1])
    const before = (a: number, b: number): number => counts[b] - counts[a] || compareKeys(keyOf(a), keyOf(b))
    const best: number[] = []
    for (const counter of this.values.keys()) {
      let at = best.length
      while (at > 0 && before(counter, best[at - 1]) < 0) at--
      if (at === TOP) continue
      best.splice(at, 0, counter)
      best.splice(TOP)
    }
    return best.map(counter => ({ value: this.values.get(counter), count: counts[counter] }))
  }

  /** The counter of the key in `writer`, or -1. */
  private find({ bytes, length }: KeyWriter, hash: number): number {
    const { slots, offsets, hashes, keys } = this
    for (let slot = hash; slots[slot] > 0; slot = (slot + 1) % slots.length) {
      const counter = slots[slot] - 1
      const start = offsets[counter]
      if (hashes[counter] !== hash || offsets[counter + 1] - start !== length) continue
      let same = 0
      while (same < length && keys.bytes[start + same] === bytes[same]) same++
      if (same === length) return counter
    }
    return -1
  }

  private add(hash: number, count: number, keyEnd: number): void {
    const { slots } = this
    let slot = hash
    while (slots[slot] > 0) slot = (slot + 1) % slots.length
    this.hashes[this.counters] = hash
    this.counts[this.counters] = count
    this.offsets[slots[slot] = ++this.counters] = keyEnd
  }

  /** Takes one from every counter, and closes up those that have some left. */
  private purge(): void {
    const { keys, counts, offsets, counters } = this
    this.purges++
    this.values.clear()
    this.slots.fill(0)
    this.counters = keys.length = 0
    for (let counter = 0, start = 0; counter < counters; counter++) {
      const end = offsets[counter + 1]
      if (counts[counter] > 1) {
        keys.bytes.copyWithin(keys.length, start, end)
        this.add(this.hashes[counter], counts[counter] - 1, keys.length += end - start)
      }
      start = end
    }
  }
}
