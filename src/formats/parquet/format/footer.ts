import { concatBytes, type ByteSource } from '../../../io/byteSource.js'
import { viewOf } from '../../../values/bytes.js'
import { damaged, decoding, LimitError, MAX_FOOTER_BYTES } from '../refusals.js'
import { fileMetadata, statistics, type ColumnMetadata, type FileMetadata, type Statistics } from './structures.js'
import { decodeThrift } from './thrift.js'

/** Holds the footer of most files, so that they open with one read. */
const TAIL_BYTES = 64 * 1024
/** The footer's length, then the magic number. */
const TRAILER_BYTES = 8

const LOOKS: [RegExp, string][] = [
  [/^(\xef\xbb\xbf)?\s*<(!doctype html|html|head|body)/i, 'an HTML page'],
  [/^(\xef\xbb\xbf)?\s*<\?xml/, 'XML, such as a server\'s error or a listing'],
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

export interface Footer extends FileMetadata {
  /** What the offsets in its column chunks point into. */
  bytes: Uint8Array
}

export async function readFooter(file: ByteSource, signal: AbortSignal | undefined): Promise<Footer> {
  const tailStart = Math.max(0, file.byteLength - TAIL_BYTES)
  const tail = await file.read(tailStart, file.byteLength, signal)
  if (tail.length < TRAILER_BYTES + 4 || latin1(tail.subarray(-4)) !== 'PAR1') {
    throw notParquetError(latin1(await file.read(0, Math.min(256, file.byteLength), signal)))
  }
  const length = viewOf(tail).getUint32(tail.length - TRAILER_BYTES, true)
  const start = file.byteLength - TRAILER_BYTES - length
  if (start < 0) throw damaged('its footer claims to be longer than the file')
  if (length > MAX_FOOTER_BYTES) throw new LimitError(`The footer, of ${length} bytes,`, MAX_FOOTER_BYTES, 'bytes')
  const inTail = tail.subarray(Math.max(0, start - tailStart), -TRAILER_BYTES)
  const bytes = start < tailStart ? concatBytes([await file.read(start, tailStart, signal), inTail]) : inTail.slice()
  return { ...decoding('its footer', () => decodeThrift(fileMetadata, bytes)), bytes }
}

export function chunkStatistics({ bytes }: Footer, { statisticsAt }: ColumnMetadata): Statistics {
  return statisticsAt === undefined ? {} : decodeThrift(statistics, bytes, statisticsAt)
}

export function isWrittenBy({ createdBy = '' }: FileMetadata, application: string): boolean {
  return createdBy.split(' ')[0] === application
}

/**
 * Whether the file is from `application` before that version, for the faults that writers are known to have had.
 * One that names no version is older than all that do.
 */
export function isWrittenBefore(file: FileMetadata, application: string, version: [number, number, number]): boolean {
  if (!isWrittenBy(file, application)) return false
  const parts = / version v?([\d.]+)/.exec(file.createdBy ?? '')?.[1].split('.').map(Number) ?? []
  return (version.map((part, index) => (parts.at(index) ?? 0) - part).find(difference => difference !== 0) ?? 0) < 0
}
