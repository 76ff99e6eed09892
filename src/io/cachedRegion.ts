import { SharedWork } from '../async/sharedWork.js'
import type { ByteCache } from '../table/byteCache.js'
import { concatBytes, type ByteSource } from './byteSource.js'

/** The least that one read asks for. */
const MIN_READ_BYTES = 64 * 1024
/** Rough cost of knowing of one read. */
const EXTENT_BYTES = 64

/** One read of the file. Its bytes are in the cache once `work` is gone, until they are evicted. */
interface Extent { start: number, end: number, work?: SharedWork<Uint8Array> }

/** A stretch of a file whose reads are cached as they come, with no copy. No read reaches outside it. */
export class CachedRegion {
  /** Ascending, and no two overlap. */
  private readonly extents: Extent[]

  constructor(
    private readonly source: ByteSource,
    private readonly cache: ByteCache<unknown>,
    readonly start: number,
    readonly end: number,
    /** Sets its entries apart from those of any other region or file in the cache. */
    private readonly name: string,
  ) {
    this.extents = cache.get(`extents:${name}`) as Extent[] | undefined ?? []
  }

  /**
   * The bytes from file offset `start` up to `end`, or up to the end of the region if that is nearer.
   * If the last of them have to be read, the same read goes on to `aheadEnd`.
   */
  async read(start: number, end: number, signal: AbortSignal, aheadEnd = end): Promise<Uint8Array> {
    return concatBytes(await this.parts(start, end, signal, aheadEnd))
  }

  /** The same bytes, in the pieces that they are kept in. */
  parts(start: number, wantedEnd: number, signal: AbortSignal, aheadEnd = wantedEnd): Promise<Uint8Array[]> {
    const end = Math.min(wantedEnd, this.end)
    const parts: Promise<Uint8Array>[] = []
    for (let offset = start; offset < end;) {
      const extent = this.extentAt(offset, Math.max(end, aheadEnd, offset + MIN_READ_BYTES))
      const from = offset - extent.start
      const bytes = extent.work?.wait(signal) ?? Promise.resolve(this.cache.get(this.keyOf(extent)) as Uint8Array)
      parts.push(bytes.then(bytes => bytes.subarray(from, end - extent.start)))
      offset = extent.end
    }
    return Promise.all(parts)
  }

  /** Begins to read what is missing from `start` up to `end`, in pieces of `pieceBytes` that stop at `limit`. A failure is left to whoever needs the bytes. */
  readAhead(start: number, end: number, pieceBytes: number, limit: number, signal: AbortSignal): void {
    for (let offset = start; offset < Math.min(end, limit, this.end);) {
      const extent = this.extentAt(offset, Math.min(offset + pieceBytes, limit), work => work.wait(signal).catch(() => undefined))
      offset = extent.end
    }
  }

  /** The extent that has the byte at `offset`. If there is none, one is begun that goes to `end` or to the next. */
  private extentAt(offset: number, end: number, onBegin?: (work: SharedWork<Uint8Array>) => unknown): Extent {
    const { extents } = this
    let index = 0
    for (let high = extents.length; index < high;) {
      const middle = index + high >>> 1
      if (extents[middle].end > offset) high = middle
      else index = middle + 1
    }
    while (index < extents.length && !this.isLive(extents[index])) extents.splice(index, 1)
    const next = extents.at(index)
    if (next && next.start <= offset) return next
    const extent: Extent = { start: offset, end: Math.min(end, next?.start ?? this.end) }
    extent.work = new SharedWork(signal => this.load(extent, signal))
    extents.splice(index, 0, extent)
    this.keepExtents()
    onBegin?.(extent.work)
    return extent
  }

  private async load(extent: Extent, signal: AbortSignal): Promise<Uint8Array> {
    try {
      const read = await this.source.read(extent.start, extent.end, signal)
      // A view of a longer read would keep all of that alive.
      const bytes = read.length < read.buffer.byteLength ? read.slice() : read
      this.cache.set(this.keyOf(extent), bytes, bytes.length)
      return bytes
    } finally {
      extent.work = undefined
    }
  }

  private isLive(extent: Extent): boolean {
    return extent.work ? !extent.work.abandoned : this.cache.peek(this.keyOf(extent)) !== undefined
  }

  private keepExtents(): void {
    this.cache.set(`extents:${this.name}`, this.extents, EXTENT_BYTES * (this.extents.length + 1))
  }

  private keyOf({ start, end }: Extent): string {
    return `bytes:${this.name}:${start}-${end}`
  }
}
