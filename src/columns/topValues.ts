import type { ColumnType } from '../values/columnType.js'
import { compareKeys, type KeyWriter } from '../values/keyWriter.js'
import { RANK } from '../values/order.js'
import type { ColumnBatch } from './batch.js'
import { visitKeys } from './batchKeys.js'
import { batchValue } from './batchValue.js'
import type { Steps } from './steps.js'

export interface ValueCount { value: unknown, count: number }

interface Counter { key: Uint8Array, count: number, value?: unknown, next: Counter | undefined }

const TOP = 10
/** Past either, counters are given up. Going over them all has to fit in one task. */
const MAX_COUNTERS = 32_768
const MAX_KEY_BYTES = 32 * 2 ** 20

/** FNV-1a, cut to what an engine keeps as a small integer. */
function hashOf({ bytes, length }: KeyWriter): number {
  let hash = 0x811c9dc5
  for (let at = 0; at < length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193)
  return hash >>> 2
}

/**
 * The commonest values of a column, with exact counts, in bounded memory. A first pass keeps every value that can be
 * common (Misra and Gries), and a second counts those.
 */
export class TopValues {
  /** By hash, each a chain. */
  private readonly table = new Map<number, Counter>()
  private counters = 0
  private keyBytes = 0
  /** No value without a counter occurs more often than this. */
  private purges = 0

  constructor(private readonly type: ColumnType | undefined) {}

  /** The number of different values, if all of them had a counter. */
  get distinct(): number | undefined {
    return this.purges === 0 ? this.counters : undefined
  }

  /** The first pass. */
  nominate(batch: ColumnBatch): Steps {
    return visitKeys(batch, this.type, (writer, index) => {
      if (writer.bytes[0] === RANK.null) return
      const hash = hashOf(writer)
      const known = this.find(writer, hash)
      if (known) {
        known.count++
        return
      }
      // Once counts are inexact, the second pass makes the values, for the few that are left.
      const value = this.purges === 0 ? batchValue(batch, index) : undefined
      this.table.set(hash, { key: writer.take(), count: 1, value, next: this.table.get(hash) })
      this.keyBytes += writer.length
      if (++this.counters > MAX_COUNTERS || this.keyBytes > MAX_KEY_BYTES) this.purge()
    })
  }

  /** Call it between the passes. Gives whether the second is needed. */
  beginRecount(): boolean {
    if (this.purges === 0) return false
    for (const counter of this.all()) counter.count = 0
    return true
  }

  /** The second pass. */
  recount(batch: ColumnBatch): Steps {
    return visitKeys(batch, this.type, (writer, index) => {
      const known = this.find(writer, hashOf(writer))
      if (known && known.count++ === this.purges) known.value = batchValue(batch, index)
    })
  }

  /** Leaves out values so rare that one without a counter might beat them. Equal counts are in the order of their values. */
  top(): ValueCount[] {
    const before = (a: Counter, b: Counter): number => b.count - a.count || compareKeys(a.key, b.key)
    let best: Counter[] = []
    for (const counter of this.all()) {
      if (counter.count > this.purges && (best.length < TOP || before(counter, best[TOP - 1]) < 0)) best = [...best, counter].sort(before).slice(0, TOP)
    }
    return best.map(({ value, count }) => ({ value, count }))
  }

  private find(writer: KeyWriter, hash: number): Counter | undefined {
    let counter = this.table.get(hash)
    while (counter && writer.compare(counter.key) !== 0) counter = counter.next
    return counter
  }

  private* all(): Iterable<Counter> {
    for (const first of this.table.values()) for (let counter: Counter | undefined = first; counter; counter = counter.next) yield counter
  }

  /** Takes one from every counter, and drops those that are left with none. */
  private purge(): void {
    const entries = [...this.table]
    this.purges++
    this.table.clear()
    this.counters = this.keyBytes = 0
    for (const [hash, first] of entries) {
      for (let counter: Counter | undefined = first; counter; counter = counter.next) {
        if (counter.count === 1) continue
        this.table.set(hash, { ...counter, count: counter.count - 1, next: this.table.get(hash) })
        this.counters++
        this.keyBytes += counter.key.length
      }
    }
  }
}
