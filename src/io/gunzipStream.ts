import { Gunzip } from 'fflate'
import { toError } from '../async/errors.js'
import { pause } from '../async/pause.js'
import { lastAtMost } from '../columns/lastAtMost.js'
import { blobSource, type ByteSource, type ByteStream } from './byteSource.js'
import { crc32 } from './codecs/crc32.js'

/** gzip can only be read from its start, so what has been inflated is kept. */
const MAX_INFLATED_BYTES = 2 * 2 ** 30
const READ_BYTES = 2 ** 20
/** Deflate expands at most 1032-fold, so this bounds what one step makes. */
const STEP_BYTES = 16 * 1024
const PART_BYTES = 2 ** 20
const TRAILER_BYTES = 8

function damaged(reason: string): Error {
  return new Error(`This gzip file is damaged or cut short: ${reason}.`)
}

/** The content of a gzip file, inflated as far as it is read. Only one read at a time may go past that point. */
export class GunzipStream implements ByteStream {
  /** Blobs, which a browser may move to disk. */
  private readonly parts: Blob[] = []
  private readonly partStarts: number[] = []
  private stored = 0
  private fresh: Uint8Array[] = []
  private inflated = 0
  private compressed: Uint8Array = new Uint8Array()
  private compressedStart = 0
  private consumed = 0
  private crc = 0
  /** Members whose checksum has yet to be compared, which fflate does not do. */
  private readonly unchecked: { end: number, crc: number }[] = []
  private failure: Error | undefined
  private readonly gunzip = new Gunzip(bytes => {
    this.fresh.push(bytes)
    this.inflated += bytes.length
    this.crc = crc32(bytes, this.crc)
  })

  constructor(private readonly source: ByteSource) {
    this.gunzip.onmember = offset => { this.endMember(offset) }
  }

  async read(start: number, end: number, signal: AbortSignal | undefined): Promise<Uint8Array> {
    if (end > this.stored) await this.inflateTo(end, signal)
    if (start >= this.stored) return new Uint8Array()
    const first = lastAtMost(this.partStarts, start)
    const offset = this.partStarts[first]
    const blob = new Blob(this.parts.slice(first, lastAtMost(this.partStarts, end - 1) + 1))
    return blobSource(blob).read(start - offset, Math.min(end, this.stored) - offset, signal)
  }

  shareBefore(offset: number): number {
    return Math.min(1, offset / Math.max(1, this.inflated)) * this.consumed / this.source.byteLength
  }

  /** For a format that is not read from start to end. */
  async whole(signal: AbortSignal | undefined): Promise<ByteSource> {
    await this.inflateTo(Infinity, signal)
    return blobSource(new Blob(this.parts))
  }

  private async inflateTo(end: number, signal: AbortSignal | undefined): Promise<void> {
    const { source } = this
    await this.checkMembers(signal)
    while (!this.failure && this.inflated < end && this.consumed < source.byteLength) {
      await pause(signal)
      if (this.consumed === this.compressedStart + this.compressed.length) {
        this.compressed = await source.read(this.consumed, Math.min(this.consumed + READ_BYTES, source.byteLength), signal)
        this.compressedStart = this.consumed
      }
      this.step()
      await this.checkMembers(signal)
      if (this.inflated - this.stored >= PART_BYTES) this.store()
    }
    if (this.failure) throw this.failure
    this.store()
  }

  private step(): void {
    const offset = this.consumed - this.compressedStart
    const slice = this.compressed.subarray(offset, offset + STEP_BYTES)
    this.consumed += slice.length
    const isLast = this.consumed === this.source.byteLength
    try {
      this.gunzip.push(slice, isLast)
      if (isLast) this.endMember(this.consumed)
    } catch (error) {
      this.failure = damaged(toError(error).message)
    }
    if (this.inflated > MAX_INFLATED_BYTES) this.failure = new Error('This gzip file holds more than 2 GiB, which is the limit. Unpack it first.')
  }

  private endMember(end: number): void {
    this.unchecked.push({ end, crc: this.crc })
    this.crc = 0
  }

  private async checkMembers(signal: AbortSignal | undefined): Promise<void> {
    for (; this.unchecked.length > 0; this.unchecked.shift()) {
      const [{ end, crc }] = this.unchecked
      const start = Math.max(0, end - TRAILER_BYTES)
      const trailer = start >= this.compressedStart ? this.compressed.subarray(start - this.compressedStart) : await this.source.read(start, end, signal)
      if (end < TRAILER_BYTES || new DataView(trailer.buffer, trailer.byteOffset).getInt32(0, true) !== crc) this.failure ??= damaged('its checksum is wrong')
    }
  }

  private store(): void {
    if (this.failure || this.inflated === this.stored) return
    this.parts.push(new Blob(this.fresh as Uint8Array<ArrayBuffer>[]))
    this.partStarts.push(this.stored)
    this.stored = this.inflated
    this.fresh = []
  }
}
