// A database keeps text in its own encoding. That may lack a character of a literal, may order bytes otherwise than code points,
// and in SQL_ASCII has no characters at all, only bytes. Where it matters, the work is done on the bytes of UTF-8.
import { textOrBytes } from '../../values/bytes.js'
import { hexText } from '../../values/formatValue.js'
import { containsPattern } from '../dialect/containsPattern.js'
import type { Literal } from '../dialect/database.js'
import { bytesOfHex } from '../dialect/engineText.js'
import { bytesLiteral, textLiteral } from '../dialect/literals.js'
import { offsetOfByte, offsetOfCodePoint } from '../dialect/statementError.js'

/** The SQL for an expression of type `text`. */
export interface TextEncoding {
  output: (text: string) => string
  decode: (fetched: string) => unknown
  /** What sorts by code point, and compares with `literal`. */
  ordered: (text: string) => string
  literal: (value: unknown) => Literal | undefined
  contains: (text: string, wanted: string) => string | undefined
  /** From the count of characters that an error gives. */
  offset: (sql: string, characters: number) => number
}

/** The well-formed byte sequences of the Unicode standard, where each byte is a character. */
const VALID_UTF8 = String.raw`^([\x01-\x7f]|([\xc2-\xdf]|\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|([\xe1-\xec\xee\xef]|\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf])*$`

/** This form means the same whatever `standard_conforming_strings` is. No text holds a NUL. */
export function postgresText(text: string): string | undefined {
  return text.includes('\0') ? undefined : `E'${text.replace(/['\\]/g, '$&$&')}'`
}

export function byteaLiteral(value: unknown): Literal | undefined {
  return bytesLiteral(value, hex => `decode('${hex}', 'hex')`)
}

/** A match has to begin at a whole byte. */
function hexContains(hex: string, wanted: string): string {
  return `${hex} ~ '^(?:..)*${containsPattern(wanted, forms => `(?:${forms.map(form => hexText(new TextEncoder().encode(form))).join('|')})`)}'`
}

const utf8Bytes = (text: string): string => `convert_to(${text}, 'UTF8')`
const ownHex = (text: string): string => `encode(convert_to(${text}, 'SQL_ASCII'), 'hex')`

const UTF8: TextEncoding = {
  output: text => text,
  decode: String,
  ordered: text => `(${text} COLLATE "C")`,
  literal: value => textLiteral(value, postgresText),
  contains(text, wanted) {
    const pattern = postgresText(containsPattern(wanted))
    return pattern && `${text} ~ ${pattern}`
  },
  offset: offsetOfCodePoint,
}

const CONVERTED: TextEncoding = {
  ...UTF8,
  ordered: utf8Bytes,
  literal: byteaLiteral,
  contains: (text, wanted) => hexContains(`encode(${utf8Bytes(text)}, 'hex')`, wanted),
}

/** The bytes of these are in our order as they are, so an index can serve. */
const IN_ORDER: Partial<Record<string, TextEncoding>> = {
  UTF8,
  LATIN1: { ...UTF8, contains: CONVERTED.contains, literal: value => /[\u0100-\uffff]/.test(String(value)) ? undefined : UTF8.literal(value) },
  // The server would refuse to send what is not UTF-8. The table shows that as hex, so that is what a search sees.
  SQL_ASCII: {
    ...UTF8,
    output: ownHex,
    decode: hex => textOrBytes(bytesOfHex(hex)),
    literal: value => value instanceof Uint8Array && !value.includes(0) ? { sql: `E'${hexText(value).replace(/../g, '\\x$&')}'`, side: 0 } : UTF8.literal(value),
    contains: (text, wanted) => hexContains(ownHex(`CASE WHEN ${text} ~ ${postgresText(VALID_UTF8)} THEN ${text} ELSE ${ownHex(text)} END`), wanted),
    offset: offsetOfByte,
  },
}

/** By the setting `server_encoding`. */
export function textEncoding(name: string): TextEncoding {
  return IN_ORDER[name] ?? CONVERTED
}
