import type { ByteSource } from '../../../io/byteSource.js'
import { CachedRegion } from '../../../io/cachedRegion.js'
import { ByteCache } from '../../../table/byteCache.js'
import type { ColumnMetadata } from '../format/structures.js'
import { damaged } from '../refusals.js'

/** The bytes, pages and dictionaries of a table's files. */
export class PageCache extends ByteCache<unknown> {
  private closed = false

  override set(key: string, value: unknown, bytes: number): void {
    if (!this.closed) super.set(key, value, bytes)
  }

  /** Empties it for good: a read that is still winding down puts nothing back. */
  close(): void {
    this.closed = true
    this.clear()
  }
}

/** Longer reads save nothing more, and hold back the work on their first bytes. */
const MAX_AHEAD_BYTES = 8 * 2 ** 20
/** Shorter ones cost more round trips than they hide. */
const MIN_AHEAD_BYTES = 256 * 1024

export interface ChunkBytes {
  file: ByteSource
  cache: ByteCache<unknown>
  /** Sets this chunk's entries apart in the cache. */
  cacheName: string
  meta: ColumnMetadata
  /** How far its last page may reach past the end that the footer gives. */
  slackBytes: number
}

/** The bytes of a column chunk. No page starts at or after the file offset `end`. */
export function chunkRegion({ file, cache, cacheName, meta, slackBytes }: ChunkBytes): { region: CachedRegion, end: number } {
  // Writers leave 0 in either offset to mean that there is no such page.
  const start = Math.min(...[meta.dictionaryPageOffset ?? 0, meta.dataPageOffset].filter(offset => offset > 0))
  const end = start + meta.compressedBytes
  if (!(end >= start && end <= file.byteLength)) throw damaged('a column lies outside the file')
  return { region: new CachedRegion(file, cache, start, Math.min(end + slackBytes, file.byteLength), cacheName), end }
}

/** How far each of so many chunks may be read ahead, so that all of it is still in the cache when it is needed. It may be 0. */
export function aheadBytes({ maxBytes }: ByteCache<unknown>, chunks: number): number {
  const bytes = Math.floor(Math.min(MAX_AHEAD_BYTES, maxBytes / 4 / chunks))
  return bytes < MIN_AHEAD_BYTES ? 0 : bytes
}
