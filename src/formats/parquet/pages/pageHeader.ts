import { crc32 } from '../../../io/codecs/crc32.js'
import { EndOfBytes } from '../format/byteReader.js'
import { pageHeader, type PageHeader } from '../format/structures.js'
import { ThriftReader } from '../format/thrift.js'
import { damaged, LimitError, MAX_PAGE_BYTES, MAX_PAGE_VALUES } from '../refusals.js'
import type { ReadContext } from './pageBody.js'

/** Enough for a header, unless its statistics hold long values. */
const HEADER_BYTES = 256

export interface LocatedHeader extends PageHeader {
  /** Values and nulls. 0 unless this is a data page. */
  entries: number
  /** File offsets of the page's content, and of the next page. */
  bodyStart: number
  bodyEnd: number
}

function located(header: PageHeader, bodyStart: number, regionEnd: number): LocatedHeader {
  const { type, v1, v2, dictionary, compressedBytes, uncompressedBytes } = header
  // A data page that is passed over would move every later value to another row.
  if ((type === 'DATA_PAGE' || type === 'DATA_PAGE_V2') !== ((v1 ?? v2) !== undefined)) throw damaged('a page is not of the kind that it says')
  const entries = (v2 ?? v1)?.numValues ?? 0
  const bodyEnd = bodyStart + compressedBytes
  if (Math.min(compressedBytes, uncompressedBytes, entries, dictionary?.numValues ?? 0) < 0 || bodyEnd > regionEnd) {
    throw damaged('a page header gives an impossible size')
  }
  if (Math.max(compressedBytes, uncompressedBytes) > MAX_PAGE_BYTES) throw new LimitError('A page', MAX_PAGE_BYTES, 'bytes')
  if (entries > MAX_PAGE_VALUES) throw new LimitError('A page', MAX_PAGE_VALUES, 'values')
  return { ...header, entries, bodyStart, bodyEnd }
}

/** If the header is not cached, the read goes on to `aheadEnd`. */
export async function readPageHeader(offset: number, aheadEnd: number, { region, signal }: ReadContext): Promise<LocatedHeader> {
  for (let length = HEADER_BYTES; ; length *= 16) {
    const reader = new ThriftReader(await region.read(offset, offset + length, signal, aheadEnd))
    let header: PageHeader
    try {
      header = pageHeader.read(reader, pageHeader.wireTypes[0])
    } catch (cause) {
      if (cause instanceof EndOfBytes && offset + length < region.end && length * 16 <= MAX_PAGE_BYTES) continue
      throw damaged('a page header cannot be decoded', cause)
    }
    return located(header, offset + reader.offset, region.end)
  }
}

/** Keeps a very large page from being held twice. */
const STEP_BYTES = 8 * 2 ** 20

/** Reads the whole of a page that has a checksum. Some writers leave 0 to mean none. */
export async function verifyChecksum({ crc, bodyStart, bodyEnd }: LocatedHeader, { region, signal }: ReadContext): Promise<void> {
  if (!crc) return
  let actual = 0
  for (let start = bodyStart; start < bodyEnd; start += STEP_BYTES) {
    actual = crc32(await region.read(start, Math.min(start + STEP_BYTES, bodyEnd), signal), actual)
  }
  if (actual !== (crc | 0)) throw damaged('a page does not match its checksum')
}
