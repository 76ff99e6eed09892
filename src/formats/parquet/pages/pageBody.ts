import { borrowBytes, giveBack } from '../../../columns/spareBytes.js'
import { concatBytes } from '../../../io/byteSource.js'
import type { CachedRegion } from '../../../io/cachedRegion.js'
import type { Codec } from '../../../io/codecs/codec.js'
import { uncompressed } from '../../../io/codecs/loadCodec.js'
import { damaged, decoding } from '../refusals.js'

/** The least that is decompressed: below it, the call costs more than the bytes. */
const MIN_PREFIX_BYTES = 8 * 1024

/** Where a read gets its bytes. It is passed along and not kept, since a page outlives the read that made it. */
export interface ReadContext {
  region: CachedRegion
  signal: AbortSignal
  /** The page is wanted whole and only once, so it may use borrowed memory. */
  isPassing?: boolean
  /** As in `Pass`. */
  borrows?: boolean
}

/** The compressed part of a page, of which only as long a start is read and decompressed as was asked for. */
export class PageBody {
  private bytes: Uint8Array = new Uint8Array()
  private isBorrowed = false

  constructor(
    private readonly codec: Codec,
    private readonly fileOffset: number,
    private readonly compressedLength: number,
    /** When decompressed. */
    readonly length: number,
  ) {}

  /** A body that is already whole. */
  static of(bytes: Uint8Array): PageBody {
    const body = new PageBody(uncompressed, 0, 0, bytes.length)
    body.bytes = bytes
    return body
  }

  get heldBytes(): number {
    return this.bytes.buffer.byteLength
  }

  get isWhole(): boolean {
    return this.bytes.length === this.length
  }

  /** Gives borrowed memory back, and tells whether there was any. If so, the page must not be used again. */
  release(): boolean {
    if (!this.isBorrowed) return false
    giveBack(this.bytes.buffer)
    this.bytes = new Uint8Array()
    this.isBorrowed = false
    return true
  }

  /** At least the first `needed` bytes. */
  async prefix(needed: number, { region, signal, isPassing = false }: ReadContext): Promise<Uint8Array> {
    if (needed <= this.bytes.length) return this.bytes
    if (needed > this.length) throw damaged('a page is shorter than its values')
    // Decompression restarts from the top each time. Doubling keeps the sum of that work within twice the page.
    const wanted = Math.max(needed + MIN_PREFIX_BYTES, 2 * this.bytes.length)
    const isWhole = isPassing || wanted + this.codec.blockBytes > this.length * 0.8
    let output: Uint8Array | undefined
    let inputLength = isWhole ? this.compressedLength : Math.ceil(1.1 * this.compressedLength * (wanted + this.codec.blockBytes) / this.length)
    for (; ; inputLength *= 2) {
      const parts = await region.parts(this.fileOffset, this.fileOffset + Math.min(inputLength, this.compressedLength), signal)
      const input = concatBytes(parts, borrowBytes)
      const into = output ??= isPassing ? borrowBytes(this.length) : new Uint8Array(isWhole ? this.length : wanted)
      const written = decoding('a compressed page', () => this.codec.decompress(input, into))
      giveBack(input.buffer)
      if (inputLength >= this.compressedLength && written < into.length) throw damaged('a page is shorter than its header says')
      if (written < needed) continue
      this.isBorrowed = isPassing
      return this.bytes = into.subarray(0, written)
    }
  }
}
