import type { ColumnType } from '../../values/columnType.js'
import type { CellKind, ColumnProfile, Sighting } from './columnProfile.js'
import type { DecimalSeparator } from './numberSpelling.js'
import type { DateOrder } from './temporalSpelling.js'
import { quoted } from './wording.js'

/** How the cells of a column become values. Two readings with the same JSON give the same values. */
export interface Reading {
  type: ColumnType
  separator?: DecimalSeparator
  order?: DateOrder
  /** Whether decimals are stored as 64-bit integers. If not, each keeps its own digits as text. */
  unscaled?: boolean
}

/** What the rest of a file says about the way its numbers are written. */
export interface NumberHints {
  delimiter: string | undefined
  /** The option. */
  given: DecimalSeparator | undefined
  /** The separators that some column's fractions can only be read with. */
  proven: Set<DecimalSeparator>
}

/** `doubt` says why a column that looks like more than text stays as it is written. */
export interface Verdict { reading: Reading, doubt?: string }

export const AS_TEXT: Reading = { type: { kind: 'string' } }
const WITH_UNIT = /^-?[$€£¥] ?-?[\d.,]+$|^-?\d[\d.,]*(?:\s?[%$€£¥]|\s[a-z]{1,3})$/
const NOUNS: Record<CellKind, string> = { boolean: 'true and false', number: 'numbers', moment: 'dates or times', text: 'texts', nested: 'lists or objects' }

export function provenSeparator({ sightings, numbers, typed }: ColumnProfile): DecimalSeparator | undefined {
  if (typed || !sightings.number || Object.keys(sightings).length > 1 || numbers['.'] && numbers[',']) return undefined
  const separator = numbers['.'] ? '.' : ','
  return numbers[separator]?.hasFraction ? separator : undefined
}

function chooseSeparator({ numbers, ambiguous }: ColumnProfile, { delimiter, given, proven }: NumberHints): DecimalSeparator | undefined {
  if (given) return given
  // Where commas divide the fields, "1,2" is a list as often as a number.
  if (!numbers['.']) return delimiter === ',' ? undefined : ','
  if (!numbers[','] || ambiguous === undefined) return '.'
  const hasCommas = proven.has(',')
  const hasPoints = proven.has('.')
  if (!ambiguous.includes(',')) return delimiter === ',' || !hasCommas && (hasPoints || delimiter !== ';') ? '.' : undefined
  if (hasCommas === hasPoints) return undefined
  return hasPoints ? '.' : delimiter === ',' ? undefined : ','
}

function numberVerdict(profile: ColumnProfile, hints: NumberHints, untyped: Reading): Verdict {
  const separator = chooseSeparator(profile, hints)
  const range = separator && profile.numbers[separator]
  if (!range) return { reading: untyped, doubt: `the mark in ${quoted(profile.ambiguous)} may or may not start a fraction. The option decimalSeparator decides` }
  const type = range.type()
  if (!type) return { reading: untyped, doubt: 'no numeric type holds all its numbers exactly' }
  return { reading: { type, separator, unscaled: type.precision !== undefined && type.precision <= 18 && range.hasOneScale } }
}

function momentVerdict({ moments, ambiguous }: ColumnProfile): Verdict {
  if (moments.dmy && moments.mdy && ambiguous !== undefined) {
    return { reading: AS_TEXT, doubt: `${quoted(ambiguous)} may have the day or the month first. The option dateOrder decides` }
  }
  const order = moments.dmy ? 'dmy' : 'mdy'
  const type = moments[order]?.type()
  return type ? { reading: { type, order } } : { reading: AS_TEXT, doubt: 'its dates and times differ in kind, such as with and without a time zone' }
}

/** The narrowest reading that loses nothing of any cell seen so far. */
export function verdictOn(profile: ColumnProfile, hints: NumberHints): Verdict {
  const seen = (Object.entries(profile.sightings) as [CellKind, Sighting][]).sort(([, a], [, b]) => b.count - a.count)
  const untyped: Reading = profile.typed ? { type: { kind: 'json' } } : AS_TEXT
  if (seen.length === 0) return { reading: AS_TEXT }
  const [kind] = seen[0]
  if (seen.length > 1) {
    if (kind === 'text' && !profile.typed) return { reading: untyped }
    const { row, example } = seen[1][1]
    return { reading: untyped, doubt: `among its ${NOUNS[kind]}, row ${row} has ${quoted(example)}` }
  }
  switch (kind) {
    case 'boolean': return { reading: { type: { kind } } }
    case 'number': return numberVerdict(profile, hints, untyped)
    case 'moment': return momentVerdict(profile)
    case 'text': {
      const { example } = seen[0][1]
      return { reading: AS_TEXT, doubt: !profile.typed && WITH_UNIT.test(example as string) ? `${quoted(example)} has a unit, which a number would lose` : undefined }
    }
    case 'nested': return { reading: untyped }
  }
}
