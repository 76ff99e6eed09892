// Hash tables that number what they are shown, from 0 and in order of first appearance. A slot holds an id plus one.
import { KeyWriter } from '../../values/keyWriter.js'
import type { Budget } from './budget.js'

const FIRST_SLOTS = 64
/** Up to here a table stays nearly empty, since each slot that is passed over is a branch that the processor gets wrong. */
const SPARSE_SLOTS = 65_536

function isFull(count: number, { length }: Int32Array): boolean {
  return count * (length < SPARSE_SLOTS ? 8 : 2) > length
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1)
  return product ^ product >>> 15
}

/** Twice as many slots, for the same ids. */
function doubled(old: Int32Array, count: number, hashOf: (id: number) => number, budget: Budget): Int32Array {
  budget.free(old)
  const slots = budget.make(Int32Array, 2 * old.length)
  const mask = slots.length - 1
  for (let id = 0; id < count; id++) {
    let slot = hashOf(id) & mask
    while (slots[slot] !== 0) slot = slot + 1 & mask
    slots[slot] = id + 1
  }
  return slots
}

/** Numbers pairs of 32-bit integers. */
export class PairIds {
  count = 0
  /** Pair `id` is at `2 * id` and `2 * id + 1`. */
  pairs: Int32Array = new Int32Array(0)
  private slots: Int32Array

  constructor(private readonly budget: Budget) {
    this.slots = budget.make(Int32Array, FIRST_SLOTS)
  }

  /** The pair's id. For one that has none, the complement of the slot where it belongs, which is negative. */
  find(first: number, second: number): number {
    const { slots, pairs } = this
    const mask = slots.length - 1
    for (let slot = mix(mix(0, first), second) & mask; ; slot = slot + 1 & mask) {
      const id = slots[slot] - 1
      if (id < 0) return ~slot
      if (pairs[2 * id] === first && pairs[2 * id + 1] === second) return id
    }
  }

  idOf(first: number, second: number): number {
    const found = this.find(first, second)
    return found >= 0 ? found : this.add(~found, first, second)
  }

  private add(slot: number, first: number, second: number): number {
    const id = this.count++
    const pairs = this.pairs = this.budget.grown(this.pairs, 2 * this.count)
    pairs[2 * id] = first
    pairs[2 * id + 1] = second
    this.slots[slot] = id + 1
    if (isFull(this.count, this.slots)) this.slots = doubled(this.slots, this.count, id => mix(mix(0, pairs[2 * id]), pairs[2 * id + 1]), this.budget)
    return id
  }
}

/** Numbers keys of the one order, and keeps them end to end. */
export class KeyIds {
  count = 0
  /** The next key is written at its end. */
  readonly writer = new KeyWriter()
  /** Key `id` is at `offsets[id]` up to `offsets[id + 1]`. */
  offsets: Uint32Array
  private hashes: Int32Array = new Int32Array(0)
  private slots: Int32Array
  private countedBytes = 0

  constructor(private readonly budget: Budget) {
    this.slots = budget.make(Int32Array, FIRST_SLOTS)
    this.offsets = budget.make(Uint32Array, 1)
  }

  /** The id of the key that has just been written. */
  idOfWritten(): number {
    const { slots, offsets, hashes, writer } = this
    const { view } = writer
    const start = offsets[this.count]
    const length = writer.length - start
    const whole = length & ~3
    // A writer has spare bytes after its end, so the last few are read as one word too.
    const tailMask = (1 << 8 * (length & 3)) - 1
    const tail = view.getInt32(start + whole, true) & tailMask
    let hash = length
    for (let at = 0; at < whole; at += 4) hash = mix(hash, view.getInt32(start + at, true))
    hash = mix(mix(hash, tail), 0)
    const mask = slots.length - 1
    for (let slot = hash & mask; ; slot = slot + 1 & mask) {
      const id = slots[slot] - 1
      if (id < 0) return this.add(slot, hash)
      if (hashes[id] !== hash || offsets[id + 1] - offsets[id] !== length) continue
      const known = offsets[id]
      let at = 0
      while (at < whole && view.getInt32(known + at, true) === view.getInt32(start + at, true)) at += 4
      if (at < whole || (view.getInt32(known + whole, true) & tailMask) !== tail) continue
      writer.length = start
      return id
    }
  }

  private add(slot: number, hash: number): number {
    const { budget, writer } = this
    const id = this.count++
    budget.spend(writer.bytes.length - this.countedBytes)
    this.countedBytes = writer.bytes.length
    const hashes = this.hashes = budget.grown(this.hashes, this.count)
    this.offsets = budget.grown(this.offsets, this.count + 1)
    hashes[id] = hash
    this.offsets[this.count] = writer.length
    this.slots[slot] = id + 1
    if (isFull(this.count, this.slots)) this.slots = doubled(this.slots, this.count, id => hashes[id], budget)
    return id
  }
}
