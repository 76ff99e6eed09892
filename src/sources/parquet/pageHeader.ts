import type { PageHeader } from 'hyparquet'
import { parquetHeader } from 'hyparquet/src/column.js'
import { damaged } from './damage.js'
import type { ReadContext } from './pageBody.js'

/** Enough for a header, unless its statistics hold long values. */
const HEADER_BYTES = 256

export interface LocatedHeader extends PageHeader {
  /** File offsets of the page's content, and of the next page. */
  bodyStart: number
  bodyEnd: number
}

/** If the header is not cached, the read goes on to `aheadEnd`. */
export async function readPageHeader(offset: number, aheadEnd: number, { region, signal }: ReadContext): Promise<LocatedHeader> {
  for (let length = HEADER_BYTES; ; length *= 16) {
    const bytes = await region.read(offset, offset + length, signal, aheadEnd)
    const reader = { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength), offset: 0 }
    let header: PageHeader
    try {
      header = parquetHeader(reader)
    } catch (cause) {
      if (offset + length < region.end) continue
      throw damaged('a page header cannot be decoded', cause)
    }
    const bodyStart = offset + reader.offset
    const bodyEnd = bodyStart + header.compressed_page_size
    const counted = header.data_page_header ?? header.data_page_header_v2 ?? header.dictionary_page_header
    const sizes = [header.compressed_page_size, header.uncompressed_page_size, counted ? counted.num_values : 0]
    if (!sizes.every(size => Number.isInteger(size) && size >= 0) || bodyEnd > region.end) throw damaged('a page header gives an impossible size')
    return { ...header, bodyStart, bodyEnd }
  }
}
