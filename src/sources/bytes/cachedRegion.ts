import type { ByteCache } from '../../dataframe/byteCache.js'
import { concatBytes, type ByteSource } from './byteSource.js'

const BLOCK_BYTES = 64 * 1024

/** A stretch of a file that is read and cached in blocks. No read reaches outside it. */
export class CachedRegion {
  constructor(
    private readonly source: ByteSource,
    private readonly cache: ByteCache<unknown>,
    readonly start: number,
    readonly end: number,
    /** Sets its blocks apart from those of any other region or file in the cache. */
    private readonly name = `${start}`,
  ) {}

  /**
   * The bytes from file offset `start` up to `end`, or up to the end of the region if that is nearer.
   * If any of them has to be read, the same read goes on to `aheadEnd`.
   */
  async read(start: number, end: number, signal: AbortSignal, aheadEnd = end): Promise<Uint8Array> {
    const first = start - (start - this.start) % BLOCK_BYTES
    const blocksUpTo = (offset: number): number => Math.ceil((Math.min(offset, this.end) - first) / BLOCK_BYTES)
    const keyOf = (index: number): string => `bytes:${this.name}:${first + index * BLOCK_BYTES}`
    const blocks = Array.from({ length: blocksUpTo(end) }, (_, index) => this.cache.get(keyOf(index)) as Uint8Array | undefined)
    const parts: Uint8Array[] = []
    for (let index = 0; index < blocks.length;) {
      const cached = blocks[index]
      if (cached) {
        parts.push(cached)
        index++
        continue
      }
      let runEnd = index + 1
      while (runEnd < blocksUpTo(Math.max(end, aheadEnd)) && !(runEnd < blocks.length ? blocks[runEnd] : this.cache.peek(keyOf(runEnd)))) runEnd++
      const run = await this.source.read(first + index * BLOCK_BYTES, Math.min(first + runEnd * BLOCK_BYTES, this.end), signal)
      parts.push(run)
      for (let offset = 0; index < runEnd; index++, offset += BLOCK_BYTES) {
        // A view would keep the whole run alive after its other blocks are evicted.
        const block = run.slice(offset, offset + BLOCK_BYTES)
        this.cache.set(keyOf(index), block, block.length)
      }
    }
    return concatBytes(parts).subarray(start - first, Math.min(end, this.end) - first)
  }
}
