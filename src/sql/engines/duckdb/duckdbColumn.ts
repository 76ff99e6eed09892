// Most types are fetched as DuckDB's own text of them. That is exact, and the same from both clients, whose own values are neither.
import type { ColumnType, TimeUnit } from '../../../values/columnType.js'
import { decimalText } from '../../../values/decimal.js'
import { exactText } from '../../../values/formatValue.js'
import { parseJson } from '../../../values/parseJson.js'
import { dateText, NANOS_PER_UNIT, timestampText, timeText } from '../../../values/temporal.js'
import { decodeFields, decodeValue, type SqlColumn, type Transport } from '../dialect/database.js'
import { bytesLiteral, decimalRange, exactly, floatLiteral, integerRange, isTrue, momentLiteral, NANOS_PER_DAY, scaledLiteral, textLiteral } from '../dialect/literals.js'
import { quoteName } from '../dialect/standardSql.js'
import { INTERVAL_MICROS, isoClock, isoInterval, isoStamp, sqlInterval } from '../dialect/temporalText.js'
import { parseType, type DuckType } from './typeName.js'

interface Handling extends Transport {
  /** The type that it is fetched as. */
  carrier: string
  literal?: SqlColumn['literal']
  /** Whether it is sorted and compared as its text. */
  isText?: boolean
}

const INTEGER_BITS: Partial<Record<string, number>> = { TINYINT: 8, SMALLINT: 16, INTEGER: 32, BIGINT: 64, HUGEINT: 128 }
const STAMP_UNITS: Partial<Record<string, TimeUnit>> = { TIMESTAMP_S: 's', TIMESTAMP_MS: 'ms', TIMESTAMP: 'us', TIMESTAMP_NS: 'ns' }
/** The count that stands for infinity. */
const ENDLESS = 2n ** 63n - 1n
const ENDLESS_TEXTS = /* @__PURE__ */ new Map([[timestampText(ENDLESS, 'us', true), 'infinity'], [timestampText(-ENDLESS, 'us', true), '-infinity']])

const same = (raw: unknown): unknown => raw

/** A statement ends at a NUL. */
export function duckdbText(text: string): string {
  return `('${text.replaceAll('\'', '\'\'').replaceAll('\0', '\' || chr(0) || \'')}')`
}

/** DuckDB takes no plus before a year. */
function cast(text: string, type: string): string {
  return `CAST('${text.replace(/^\+/, '')}' AS ${type})`
}

function viaText(type: ColumnType, decode: (text: string) => unknown, literal?: SqlColumn['literal']): Handling {
  return { type, carrier: 'VARCHAR', decode: raw => decode(raw as string), literal }
}

function stampLiteral(sqlType: string, unit: 'us' | 'ns', utc: boolean): SqlColumn['literal'] {
  const write = (text: string): string => cast(text, sqlType)
  const min = unit === 'us' ? -9_223_372_022_400_000_000n : -9_223_286_400_000_000_000n
  return value => momentLiteral(value, 'timestamp', NANOS_PER_UNIT[unit], { min, max: ENDLESS - 1n, write: count => write(timestampText(count, unit, utc)) }, write)
}

function numeric({ name, text }: DuckType): Handling | undefined {
  const signed = !name.startsWith('U')
  const bits = INTEGER_BITS[signed ? name : name.slice(1)]
  if (bits) {
    const literal: SqlColumn['literal'] = value => scaledLiteral(value, 0, { ...integerRange(bits, signed), write: count => cast(String(count), name) })
    if (bits === 128) return viaText({ kind: 'decimal', precision: 39, scale: 0 }, same, literal)
    return { type: { kind: 'integer', bits, signed }, carrier: name, decode: same, literal }
  }
  if (name === 'FLOAT' || name === 'DOUBLE') {
    const bits = name === 'FLOAT' ? 32 : 64
    return { type: { kind: 'float', bits }, carrier: name, decode: same, literal: value => floatLiteral(value, bits, double => cast(String(double), 'DOUBLE')) }
  }
  if (name === 'BIGNUM' || name === 'VARINT') return viaText({ kind: 'decimal', scale: 0 }, same)
  if (name !== 'DECIMAL') return undefined
  const [precision, scale] = text.slice('DECIMAL('.length, -1).split(',').map(Number)
  const literal: SqlColumn['literal'] = value => scaledLiteral(value, scale, { ...decimalRange(precision), write: count => cast(decimalText(count, scale), text) })
  return viaText({ kind: 'decimal', precision, scale }, digits => digits.replace(/^(-?)\./, '$10.'), literal)
}

function temporal({ name }: DuckType): Handling | undefined {
  const write = (text: string): string => cast(text, name)
  const unit = STAMP_UNITS[name]
  if (unit) return viaText({ kind: 'timestamp', unit, utc: false }, isoStamp, unit === 'ns' ? stampLiteral(name, unit, false) : stampLiteral('TIMESTAMP', 'us', false))
  switch (name) {
    // Its text would depend on the session's zone and calendar.
    case 'TIMESTAMP WITH TIME ZONE':
      return { type: { kind: 'timestamp', unit: 'us', utc: true }, carrier: name, decode: raw => ENDLESS_TEXTS.get(raw as string) ?? raw, literal: stampLiteral(name, 'us', true) }
    case 'DATE': {
      const steps = { min: 2n - 2n ** 31n, max: 2n ** 31n - 2n, write: (days: bigint) => write(dateText(Number(days))) }
      return viaText({ kind: 'date' }, isoStamp, value => momentLiteral(value, 'date', NANOS_PER_DAY, steps, write))
    }
    case 'TIME': case 'TIME_NS': {
      const unit = name === 'TIME' ? 'us' : 'ns'
      const steps = { min: 0n, max: NANOS_PER_DAY / NANOS_PER_UNIT[unit], write: (count: bigint) => write(timeText(count, unit)) }
      return viaText({ kind: 'time', unit }, isoClock, value => momentLiteral(value, 'time', NANOS_PER_UNIT[unit], steps))
    }
    case 'INTERVAL':
      return viaText({ kind: 'interval' }, isoInterval, value => momentLiteral(value, 'interval', 1000n, { ...INTERVAL_MICROS, write: micros => write(sqlInterval(micros)) }))
  }
  return undefined
}

/** The fields of `row(1, 2)` have no names, and DuckDB keeps no such struct in a table. */
function fieldName(name: string, index: number): string {
  return name || `v${index + 1}`
}

function spelled({ name, text, children }: DuckType, spell: (child: DuckType) => string): string {
  const parts = children.map(({ type }) => spell(type))
  if (name === 'LIST') return `${parts[0]}[]`
  if (name === 'MAP') return `MAP(${parts.join(', ')})`
  return parts.length === 0 ? text : `STRUCT(${children.map((child, index) => `${quoteName(fieldName(child.name, index))} ${parts[index]}`).join(', ')})`
}

function storable(type: DuckType): string {
  return spelled(type, storable)
}

function hasUnnamed({ children }: DuckType): boolean {
  return children.some(({ name, type }) => name === '' || hasUnnamed(type))
}

function nested(duckType: DuckType): Handling {
  const parts = duckType.children.map(({ type }) => handlingOf(type))
  const children = duckType.children.map(({ name }, index) => ({ name: fieldName(name, index), type: parts[index].type }))
  const carrier = spelled(duckType, type => parts[duckType.children.findIndex(child => child.type === type)].carrier)
  if (duckType.name === 'LIST') return { type: { kind: 'list', children }, carrier, decode: raw => (raw as unknown[]).map(item => decodeValue(parts[0], item)) }
  if (duckType.name === 'STRUCT') {
    return { type: { kind: 'struct', children }, carrier, decode: raw => decodeFields(children, parts, raw as unknown[] | Record<string, unknown>) }
  }
  const [keys, values] = parts
  // A key arrives as text already, so a nested one stays as it is.
  const keyText = (key: string): string => keys.type.children ? key : exactText(keys.decode(key))
  const decode = (raw: unknown): unknown => Object.fromEntries(Object.entries(raw as object).map(([key, item]) => [keyText(key), decodeValue(values, item)]))
  return { type: { kind: 'map', children }, carrier, decode }
}

function handlingOf(type: DuckType): Handling {
  if (type.children.length > 0) return nested(type)
  switch (type.name) {
    case 'BOOLEAN': return { type: { kind: 'boolean' }, carrier: type.name, decode: same, literal: value => exactly(String(isTrue(value))) }
    case 'BLOB': return { type: { kind: 'binary' }, carrier: type.name, decode: same, literal: value => bytesLiteral(value, hex => `unhex('${hex}')`) }
    case 'UUID': return viaText({ kind: 'uuid' }, same, value => textLiteral(value, text => `CAST(${duckdbText(text)} AS UUID)`))
    case 'JSON': return { ...viaText({ kind: 'json' }, jsonOrText), isText: true }
    default: return numeric(type) ?? temporal(type) ?? { ...viaText({ kind: 'string' }, same, value => textLiteral(value, duckdbText)), isText: true }
  }
}

/** DuckDB's JSON may hold NaN and trailing commas. */
function jsonOrText(text: string): unknown {
  try {
    return parseJson(text)
  } catch {
    return text
  }
}

export function duckdbColumn(name: string, sql: string, typeText: string): SqlColumn {
  const duckType = parseType(typeText)
  const { type, decode, carrier, literal, isText } = handlingOf(duckType)
  const text = `CAST(${sql} AS VARCHAR)`
  const stored = hasUnnamed(duckType) ? `CAST(${sql} AS ${storable(duckType)})` : undefined
  const showsOwnText = ['boolean', 'integer', 'string', 'uuid'].includes(type.kind) || type.kind === 'decimal' && type.precision !== type.scale
  const ordered = isText ? `(${text} COLLATE "binary")` : sql
  return { name, sql, type, decode, literal, stored, ordered, output: `CAST(${stored ?? sql} AS ${carrier})`, shown: showsOwnText ? text : undefined }
}
