/* eslint-disable no-control-regex -- signatures are bytes */
import type { FileFormat } from './formatOptions.js'
import { skipGap } from './json/jsonSpans.js'
import { byteString, decodeRoughly, markedEncoding } from './text/encoding.js'

/** The bytes that a format is told from. */
export const HEAD_BYTES = 8192

/** Text has none of these, or a stray one. Not the separators, the escape of colour codes, or Ctrl+Z. */
const CONTROL = /[\0\x02-\x08\x0e-\x19]/g

/** Each counts only at the start of a binary file: a CSV file may well begin with PARENT or ORCID. */
const SIGNATURES: [RegExp, FileFormat][] = [
  [/^PAR[1E]/, 'parquet'],
  [/^ARROW1|^\xff{4}/, 'arrow'],
  // A stream from before Arrow 0.15 starts with the length of its schema, then the offset of a table.
  [/^[^]{2}\0\0[\x04-\x20]\0{3}[^]{0,4}[\x0a\x0c\x0e]\0[^]\0/, 'arrow'],
  [/^PK\x03\x04/, 'xlsx'],
]

const OTHER_BINARIES: [RegExp, string][] = [
  [/^\xd0\xcf\x11\xe0/, 'an old Excel file (.xls) or a workbook with a password. Save it as .xlsx with no password'],
  [/^\x28\xb5\x2f\xfd|^BZh|^\xfd7zXZ|^7z\xbc\xaf|^Rar!|^\x04\x22\x4d\x18|^\x1f\x8b/, 'an archive other than one layer of gzip. Unpack it first'],
  [/^[^]{257}ustar/, 'a tar archive. Unpack it first'],
  [/^\xff\xfe\0\0|^\0\0\xfe\xff/, 'UTF-32 text. Save it as UTF-8'],
  [/^SQLite format 3/, 'an SQLite database'],
  [/^[^]{8}DUCK/, 'a DuckDB database'],
  [/^FEA1/, 'a Feather file of version 1'],
  [/^Obj\x01/, 'an Avro file'],
  [/^ORC/, 'an ORC file'],
  [/^\x89PNG|^\xff\xd8\xff|^GIF8/, 'an image'],
]

const OTHER_TEXTS: [RegExp, string][] = [
  [/^\s*(<!--[^]*?-->\s*)*<(!doctype html|html|head|body|table|meta|script)[\s>]/i, 'an HTML page'],
  [/^\s*<\?xml/, 'XML'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, not the file that it points to'],
  [/^%PDF-/, 'a PDF document'],
]

/** Not `[id],[name]`, `{guid}` or `[2024-01-01 12:00] started`, which begin other text. */
const JSON_START = /^(?:\{\s*(?:["}]|\/[/*]|'[^']*'\s*:|$)|\[\s*(?:[[\]{"]|\/[/*]|(?:-?[\d.]+(?:[eE][+-]?\d+)?|true|false|null|NaN)\s*(?:[,\]]|$)|$))/

export function unknownFormatError(reason: string): Error {
  return new Error(`This is not Parquet or any other known format (CSV, TSV, JSON, JSON Lines, Arrow, xlsx): ${reason}.`)
}

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b
}

function refuse(kinds: [RegExp, string][], start: string): void {
  const kind = kinds.find(([pattern]) => pattern.test(start))?.[1]
  if (kind) throw unknownFormatError(`it looks like ${kind}`)
}

/** Gives `json` for JSON Lines too, since it takes a whole record to tell them apart. */
export function detectFormat(head: Uint8Array, givenEncoding: string | undefined): FileFormat {
  const bytes = byteString(head)
  if (bytes.search(CONTROL) >= 0 || bytes.startsWith('\xff\xff')) {
    const format = SIGNATURES.find(([pattern]) => pattern.test(bytes))?.[1]
    if (format) return format
  }
  const { encoding = 'utf-8', textStart } = markedEncoding(head, givenEncoding)
  const text = decodeRoughly(head.subarray(textStart), encoding)
  refuse(OTHER_TEXTS, text)
  const controls = text.match(CONTROL)?.length ?? 0
  // Fields of a fixed width may be filled up with NULs, but only below a header.
  if (controls > 0 && (controls * 20 > text.length || text.search(CONTROL) < text.search(/[\r\n]|$/))) {
    const isPadded = /^[^\0-\x08\x0e-\x19\ufffd]+\n/.test(text) && !/[\x02-\x08\x0e-\x19]/.test(text)
    if (!isPadded) {
      refuse(OTHER_BINARIES, bytes)
      throw unknownFormatError('it holds binary data of another kind')
    }
  }
  if (head.length < HEAD_BYTES && text.trim() === '') throw unknownFormatError('it is empty')
  return JSON_START.test(text.slice(skipGap(text, 0))) ? 'json' : 'csv'
}
