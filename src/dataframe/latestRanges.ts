import type { ByteCache } from './byteCache.js'

/** Keeps the promise that the latest fetched range stays readable, even over the cache's budget. */
export class LatestRanges {
  /** What unpins each fetch that has ended. Its entries stay until a fetch that began later has ended too. */
  private readonly ended = new Set<(() => void)[]>()

  constructor(private readonly cache: Pick<ByteCache<unknown>, 'pin'>) {}

  /** Runs one fetch, which pins the keys of its range before it loads them. */
  async hold(signal: AbortSignal | undefined, fetch: (pin: (keys: string[]) => void) => Promise<void>): Promise<void> {
    const earlier = [...this.ended]
    const own: (() => void)[] = []
    try {
      await fetch(keys => own.push(this.cache.pin(keys)))
    } finally {
      const isLatest = !signal?.aborted && own.length > 0
      if (isLatest) this.ended.add(own)
      for (const unpin of isLatest ? earlier.filter(unpins => this.ended.delete(unpins)).flat() : own) unpin()
    }
  }
}
