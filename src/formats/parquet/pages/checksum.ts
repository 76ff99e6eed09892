import { crc32 } from '../../../io/codecs/crc32.js'
import { damaged } from '../damage.js'
import type { ReadContext } from './pageBody.js'
import type { LocatedHeader } from './pageHeader.js'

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
