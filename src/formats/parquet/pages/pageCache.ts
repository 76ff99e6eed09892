import { ByteCache } from '../../../dataframe/byteCache.js'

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
