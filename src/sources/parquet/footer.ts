import type { FileMetaData, ParquetParsers } from 'hyparquet'
import { parquetMetadata } from 'hyparquet/src/metadata.js'
import { concatBytes, type ByteSource } from '../bytes/byteSource.js'
import { damaged, decoding } from './damage.js'

/** Holds the footer of most files, so that they open with one read. */
const TAIL_BYTES = 64 * 1024
/** The footer's length, then the magic number. */
const TRAILER_BYTES = 8

const LOOKS: [RegExp, string][] = [
  [/^(\xef\xbb\xbf)?\s*<(!doctype html|html|head|body)/i, 'an HTML page'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, not the file that it points to'],
  [/^PK\x03\x04/, 'a zip archive or an Excel workbook'], // eslint-disable-line no-control-regex
  [/^\x1f\x8b/, 'a gzip archive'], // eslint-disable-line no-control-regex
  [/^ARROW1/, 'an Arrow file'],
  [/^(\xef\xbb\xbf)?\s*[[{]/, 'JSON'],
  [/^[\t\r\n\x20-\xff]+$/, 'text, such as CSV'],
]

function latin1(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes)
}

/** Says what the file is instead, judging by its first bytes. */
function notParquetError(head: string): Error {
  if (head === '') return new Error('This is not a Parquet file: it is empty.')
  if (head.startsWith('PARE')) return new Error('This Parquet file is encrypted, which is not supported.')
  if (head.startsWith('PAR1')) return new Error('This Parquet file is cut short: its footer is missing. It may be only partly written or downloaded.')
  const looks = LOOKS.find(([pattern]) => pattern.test(head))?.[1]
  return new Error(`This is not a Parquet file${looks ? `: it looks like ${looks}` : ''}.`)
}

const keep = <T>(value: T): T => value
/** Statistics stay physical values. */
const parsers: Partial<ParquetParsers> = {
  timestampFromMilliseconds: keep,
  timestampFromMicroseconds: keep,
  timestampFromNanoseconds: keep,
  dateFromDays: keep,
  stringFromBytes: keep,
  uuidFromBytes: keep,
}

export async function readFooter(file: ByteSource, signal: AbortSignal | undefined): Promise<FileMetaData> {
  const tailStart = Math.max(0, file.byteLength - TAIL_BYTES)
  let tail = await file.read(tailStart, file.byteLength, signal)
  if (tail.length < TRAILER_BYTES + 4 || latin1(tail.subarray(-4)) !== 'PAR1') {
    throw notParquetError(latin1(await file.read(0, Math.min(256, file.byteLength), signal)))
  }
  const footerLength = new DataView(tail.buffer, tail.byteOffset).getUint32(tail.length - TRAILER_BYTES, true)
  const footerStart = file.byteLength - TRAILER_BYTES - footerLength
  if (footerStart < 0) throw damaged('its footer claims to be longer than the file')
  if (footerStart < tailStart) tail = concatBytes([await file.read(footerStart, tailStart, signal), tail])
  return decoding('its footer', () => parquetMetadata(tail, { parsers, geoparquet: false }))
}
