import { closedError, throwIfAborted } from '../async/abort.js'
import { SharedJobs } from '../async/sharedWork.js'
import { ByteCache } from '../table/byteCache.js'
import type { CacheStats } from '../table/contract.js'

/** For a format whose segments are decoded with all their columns at once. The reads of those columns share one decoding. */
export class SegmentCache<Decoded extends { bytes: number }> {
  private readonly cache: ByteCache<Decoded>
  private readonly decoding = new SharedJobs<Decoded>()
  /** The segment last decoded stays even over the budget, since more of it is asked for next. */
  private unpinLatest = (): void => undefined
  private closed = false

  constructor(maxBytes: number, private readonly decode: (segment: number, signal: AbortSignal) => Promise<Decoded>) {
    this.cache = new ByteCache(maxBytes)
  }

  async get(segment: number, signal: AbortSignal): Promise<Decoded> {
    throwIfAborted(signal)
    const key = String(segment)
    const cached = this.cache.get(key)
    if (cached) return cached
    return this.decoding.run(key, signal, async signal => {
      const decoded = await this.decode(segment, signal)
      if (this.closed) throw closedError()
      this.unpinLatest()
      this.unpinLatest = this.cache.pin([key])
      this.set(segment, decoded)
      return decoded
    })
  }

  set(segment: number, decoded: Decoded): void {
    this.cache.set(String(segment), decoded, decoded.bytes)
  }

  stats(): CacheStats {
    return this.cache.stats()
  }

  clear(): void {
    this.cache.clear()
  }

  close(): void {
    this.closed = true
    this.decoding.abort()
    this.clear()
  }
}
