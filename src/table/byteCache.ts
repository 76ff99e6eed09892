import type { CacheStats } from './contract.js'

interface Entry<Value> { value: Value, bytes: number }

/** Drops the least recently used entries to stay within a budget of bytes. Only pinned entries may exceed it. */
export class ByteCache<Value> {
  private readonly entries = new Map<string, Entry<Value>>()
  /** In order of use, the oldest first. Pinned keys are left out, or each entry of a long fetch would cost a walk over the others. */
  private readonly evictable = new Set<string>()
  private readonly pins = new Map<string, number>()
  private readonly counts: CacheStats = { bytes: 0, hits: 0, misses: 0, evictions: 0 }

  constructor(readonly maxBytes: number) {}

  /** Counts as a use, and as a hit or a miss. */
  get(key: string): Value | undefined {
    const entry = this.entries.get(key)
    if (!entry) {
      this.counts.misses++
      return undefined
    }
    this.counts.hits++
    if (this.evictable.delete(key)) this.evictable.add(key)
    return entry.value
  }

  /** Leaves no trace. */
  peek(key: string): Value | undefined {
    return this.entries.get(key)?.value
  }

  /** Adds an entry, or gives one its new size. */
  set(key: string, value: Value, bytes: number): void {
    this.remove(key)
    // An entry that cannot stay must not push out those that can.
    if (bytes > this.maxBytes && !this.pins.has(key)) return
    this.entries.set(key, { value, bytes })
    if (!this.pins.has(key)) this.evictable.add(key)
    this.counts.bytes += bytes
    this.evict()
  }

  /** Keeps these keys, present or yet to come, until the returned function is called. */
  pin(keys: string[]): () => void {
    for (const key of keys) {
      this.pins.set(key, (this.pins.get(key) ?? 0) + 1)
      this.evictable.delete(key)
    }
    return () => {
      for (const key of keys) {
        const count = this.pins.get(key) ?? 0
        if (count > 1) this.pins.set(key, count - 1)
        else this.release(key)
      }
      this.evict()
    }
  }

  clear(): void {
    this.entries.clear()
    this.evictable.clear()
    this.counts.bytes = 0
  }

  stats(): CacheStats {
    return { ...this.counts }
  }

  remove(key: string): void {
    this.counts.bytes -= this.entries.get(key)?.bytes ?? 0
    this.entries.delete(key)
    this.evictable.delete(key)
  }

  removeWhere(test: (value: Value) => boolean): void {
    for (const [key, { value }] of this.entries) if (test(value)) this.remove(key)
  }

  private release(key: string): void {
    this.pins.delete(key)
    const entry = this.entries.get(key)
    if (!entry) return
    if (entry.bytes <= this.maxBytes) this.evictable.add(key)
    else this.drop(key)
  }

  private drop(key: string): void {
    this.remove(key)
    this.counts.evictions++
  }

  private evict(): void {
    if (this.counts.bytes <= this.maxBytes) return
    for (const key of this.evictable) {
      this.drop(key)
      if (this.counts.bytes <= this.maxBytes) return
    }
  }
}
