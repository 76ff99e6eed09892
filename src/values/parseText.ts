// The one way from text to a value of a type. Files, filters and sorts all read text by it.
import type { ColumnKind } from './columnType.js'
import { DECIMAL_SYNTAX } from './decimal.js'
import { isTemporal, parseMoment, type Moment } from './moment.js'

/** A way to write values. Each method gives `undefined` for a text that is no such value. */
export interface Notation {
  boolean(text: string): boolean | undefined
  /** Every digit, as JavaScript writes numbers: by `DECIMAL_SYNTAX`, or NaN or an infinity. */
  number(text: string): string | undefined
  moment(text: string, kind: ColumnKind): Moment | undefined
}

/** What a text says: a truth, the digits of a number, a moment, or the bytes of a UUID. */
export type Parsed = boolean | string | Moment | Uint8Array

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i

/** That of `formatValue`, in which no text has two meanings. */
const EXACT_NOTATION: Notation = {
  boolean: text => text === 'true' || text === 'false' ? text === 'true' : undefined,
  number: text => DECIMAL_SYNTAX.test(text) || /^(NaN|-?Infinity)$/.test(text) ? text : undefined,
  moment: parseMoment,
}

export function parseUuid(text: string): Uint8Array | undefined {
  if (!UUID.test(text)) return undefined
  const digits = text.replaceAll('-', '')
  return new Uint8Array(16).map((_, index) => parseInt(digits.slice(2 * index, 2 * index + 2), 16))
}

/**
 * What a text says in a column of that kind. `undefined` if it is no such value, or the kind is not read from text.
 * Nothing is rounded or fitted to the column, since a filter may compare integers with 1.5, or dates with noon.
 */
export function parseText(text: string, kind: ColumnKind | undefined, notation = EXACT_NOTATION): Parsed | undefined {
  switch (kind) {
    case 'boolean': return notation.boolean(text)
    case 'integer': case 'float': case 'decimal': return notation.number(text)
    case 'uuid': return parseUuid(text)
    default: return kind && isTemporal(kind) ? notation.moment(text, kind) : undefined
  }
}
