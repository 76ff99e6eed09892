import { Inflate } from 'fflate'
import { toError } from '../async/errors.js'
import { concatBytes, type ByteSource } from './byteSource.js'
import { crc32 } from './codecs/crc32.js'

const MAX_PART_BYTES = 2 * 2 ** 30
/** A part is held in its packed form while it is read. */
const MAX_PACKED_BYTES = 512 * 2 ** 20
/** For the directory, and the parts that describe the workbook. */
const MAX_WHOLE_BYTES = 64 * 2 ** 20
/** The record that ends an archive, with the longest comment. */
const TAIL_BYTES = 22 + 0xffff
/** Deflate expands at most 1032-fold, so this bounds what one step makes. */
const STEP_BYTES = 16 * 1024
/** In a field of 32 bits: the value is in a Zip64 record. */
const SEE_ZIP64 = 0xffffffff

interface Entry { method: number, crc: number, packed: number, size: number, start: number }

export interface ZipPart {
  /** Its text, unpacked as it is iterated. The checksum is compared at the end. */
  texts: Iterable<string>
  /** How much of it has been unpacked, from 0 to 1. */
  share(): number
}

export function damaged(reason: string): Error {
  return new Error(`This workbook is damaged or cut short: ${reason.replace(/\.$/, '')}.`)
}

async function readView(source: ByteSource, start: number, length: number, signal: AbortSignal | undefined): Promise<DataView> {
  if (start + length > source.byteLength) throw damaged('a part lies outside the file')
  const bytes = await source.read(start, start + length, signal)
  return new DataView(bytes.buffer, bytes.byteOffset, length)
}

function parseDirectory(view: DataView): Map<string, Entry> {
  const entries = new Map<string, Entry>()
  for (let at = 0; at < view.byteLength && view.getUint32(at, true) === 0x02014b50;) {
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map(field => view.getUint16(at + field, true))
    const extraEnd = at + 46 + nameLength + extraLength
    let wide = extraEnd - extraLength
    while (wide + 4 <= extraEnd && view.getUint16(wide, true) !== 1) wide += 4 + view.getUint16(wide + 2, true)
    const [size, packed, start] = [24, 20, 42].map(field => {
      const value = view.getUint32(at + field, true)
      return value === SEE_ZIP64 ? Number(view.getBigUint64((wide += 8) - 4, true)) : value
    })
    const name = new TextDecoder().decode(new Uint8Array(view.buffer, view.byteOffset + at + 46, nameLength))
    // Names of parts ignore case, and some Windows programs write them with backslashes.
    entries.set(name.replaceAll('\\', '/').toLowerCase(), { method: view.getUint16(at + 10, true), crc: view.getInt32(at + 16, true), packed, size, start })
    at = extraEnd + commentLength
  }
  return entries
}

function tooLarge(path: string, limit: string): Error {
  return new Error(`The part ${path} of this workbook holds more than ${limit}, which is the limit. Save the sheet as CSV.`)
}

function* unpack(packed: Uint8Array, { method, size, crc }: Entry, path: string, read: { bytes: number }): Generator<string> {
  const fresh: Uint8Array[] = []
  const stream = new Inflate(bytes => fresh.push(bytes))
  let decoder: TextDecoder | undefined
  let actualCrc = 0
  for (let at = 0; at < packed.length; at += STEP_BYTES) {
    const slice = packed.subarray(at, at + STEP_BYTES)
    try {
      if (method === 0) fresh.push(slice)
      else stream.push(slice, at + STEP_BYTES >= packed.length)
    } catch (error) {
      throw damaged(toError(error).message)
    }
    const bytes = concatBytes(fresh.splice(0))
    read.bytes += bytes.length
    if (read.bytes > size) throw damaged(`${path} is longer than it claims`)
    actualCrc = crc32(bytes, actualCrc)
    if (bytes.length === 0) continue
    decoder ??= new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8')
    yield decoder.decode(bytes, { stream: true })
  }
  if (actualCrc !== crc) throw damaged(`the checksum of ${path} is wrong`)
}

/** Reads single parts of a zip file, within a limit and against their checksums. fflate's own unzip does neither. */
export class ZipArchive {
  private constructor(private readonly source: ByteSource, private readonly entries: Map<string, Entry>, private readonly signal: AbortSignal | undefined) {}

  static async open(source: ByteSource, signal: AbortSignal | undefined): Promise<ZipArchive> {
    const length = Math.min(TAIL_BYTES, source.byteLength)
    const tail = await readView(source, source.byteLength - length, length, signal)
    let end = length - 22
    while (end >= 0 && tail.getUint32(end, true) !== 0x06054b50) end--
    if (end < 0) throw damaged('its zip directory is missing')
    let [size, start] = [tail.getUint32(end + 12, true), tail.getUint32(end + 16, true)]
    if (end >= 20 && tail.getUint32(end - 20, true) === 0x07064b50) {
      const record = await readView(source, Number(tail.getBigUint64(end - 12, true)), 56, signal)
      size = Number(record.getBigUint64(40, true))
      start = Number(record.getBigUint64(48, true))
    }
    const directory = await readView(source, start, Math.min(size, MAX_WHOLE_BYTES), signal)
    try {
      return new ZipArchive(source, parseDirectory(directory), signal)
    } catch {
      throw damaged('its zip directory ends early')
    }
  }

  has(path: string): boolean {
    return this.entries.has(path.toLowerCase())
  }

  async part(path: string): Promise<ZipPart> {
    const entry = this.entries.get(path.toLowerCase())
    if (!entry) throw damaged(`it has no part ${path}`)
    if (entry.size > MAX_PART_BYTES || entry.packed > MAX_PACKED_BYTES) throw tooLarge(path, '2 GiB of XML, or 512 MiB packed')
    const header = await readView(this.source, entry.start, 30, this.signal)
    const view = await readView(this.source, entry.start + 30 + header.getUint16(26, true) + header.getUint16(28, true), entry.packed, this.signal)
    const read = { bytes: 0 }
    const packed = new Uint8Array(view.buffer, view.byteOffset, view.byteLength)
    return { texts: unpack(packed, entry, path, read), share: () => read.bytes / Math.max(1, entry.size) }
  }

  /** A small part, whole. */
  async text(path: string): Promise<string> {
    if (Number(this.entries.get(path.toLowerCase())?.size) > MAX_WHOLE_BYTES) throw tooLarge(path, '64 MiB of XML')
    return [...(await this.part(path)).texts].join('')
  }
}
