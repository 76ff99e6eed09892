// Most types are fetched as DuckDB's own text of them. That is exact, and the same from both clients, whose own values are neither.
import type { TimeUnit } from '../../values/columnType.js'
import { decimalText } from '../../values/decimal.js'
import { exactText } from '../../values/formatValue.js'
import { NANOS_PER_UNIT } from '../../values/moment.js'
import { dateText, timestampText, timeText } from '../../values/momentText.js'
import { parseJson } from '../../values/parseJson.js'
import { containsPattern } from '../dialect/containsPattern.js'
import { decodeFields, decodeValue, placeName, quoteName, via, type Handling, type SqlColumn } from '../dialect/database.js'
import { isoClock, isoInterval, isoStamp, typeArguments } from '../dialect/engineText.js'
import { bytesLiteral, decimalRange, exactly, floatLiteral, integerRange, isTrue, momentLiteral, NANOS_PER_DAY, scaledLiteral, textLiteral } from '../dialect/literals.js'

/** A type as DESCRIBE writes it, taken apart. Arrays count as lists. */
interface DuckType {
  /** LIST, STRUCT, MAP, or the name of a type that holds no others, without its arguments. */
  name: string
  /** All that was written for it. */
  text: string
  /** The name is empty where there is none. */
  children: { name: string, type: DuckType }[]
}

const QUOTED = /"(?:[^"]|"")*"|'(?:[^']|'')*'/
const NAMED = /^("(?:[^"]|"")*"|[^\s("]+) (.+)$/s
/** These begin with a word that is not a field's name. */
const SPACED_TYPE = /^(TIME|TIMESTAMP) WITH TIME ZONE/

function field(text: string): DuckType['children'][number] {
  const named = SPACED_TYPE.test(text) ? null : NAMED.exec(text)
  if (!named) return { name: '', type: parseType(text) }
  return { name: named[1].startsWith('"') ? named[1].slice(1, -1).replaceAll('""', '"') : named[1], type: parseType(named[2]) }
}

function parseType(text: string): DuckType {
  const list = /^(.+)\[\d*\]$/s.exec(text)
  if (list) return { name: 'LIST', text, children: [{ name: 'element', type: parseType(list[1]) }] }
  const [, name = text, inside = ''] = /^([A-Z]+)\((.*)\)$/s.exec(text) ?? []
  const items = typeArguments(inside, QUOTED)
  if (name === 'MAP') return { name, text, children: items.map((item, index) => ({ name: index === 0 ? 'key' : 'value', type: parseType(item) })) }
  return { name, text, children: name === 'STRUCT' ? items.map(field) : [] }
}

const INTEGER_BITS: Partial<Record<string, number>> = { TINYINT: 8, SMALLINT: 16, INTEGER: 32, BIGINT: 64, HUGEINT: 128 }
const STAMP_UNITS: Partial<Record<string, TimeUnit>> = { TIMESTAMP_S: 's', TIMESTAMP_MS: 'ms', TIMESTAMP: 'us', TIMESTAMP_NS: 'ns' }
/** The count that stands for infinity. */
const ENDLESS = 2n ** 63n - 1n

const same = <Value>(value: Value): Value => value
const asText = (sql: string): string => `CAST(${sql} AS VARCHAR)`
const byCodePoint = (sql: string): string => `(${asText(sql)} COLLATE "binary")`

/** A statement ends at a NUL. */
function duckdbText(text: string): string {
  return `('${text.replaceAll('\'', '\'\'').replaceAll('\0', '\' || chr(0) || \'')}')`
}

/** DuckDB takes no plus before a year. */
function cast(text: string, type: string): string {
  return `CAST('${text.replace(/^\+/, '')}' AS ${type})`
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
    if (bits === 128) return via({ kind: 'decimal', precision: 39, scale: 0 }, asText, same, literal)
    return { type: { kind: 'integer', bits, signed }, output: same, decode: same, literal }
  }
  if (name === 'FLOAT' || name === 'DOUBLE') {
    const bits = name === 'FLOAT' ? 32 : 64
    return { type: { kind: 'float', bits }, output: same, decode: same, literal: value => floatLiteral(value, bits, double => cast(String(double), 'DOUBLE')) }
  }
  if (name === 'BIGNUM' || name === 'VARINT') return via({ kind: 'decimal', scale: 0 }, asText, same)
  if (name !== 'DECIMAL') return undefined
  const [precision, scale] = text.slice('DECIMAL('.length, -1).split(',').map(Number)
  const literal: SqlColumn['literal'] = value => scaledLiteral(value, scale, { ...decimalRange(precision), write: count => cast(decimalText(count, scale), text) })
  return via({ kind: 'decimal', precision, scale }, asText, digits => digits.replace(/^(-?)\./, '$10.'), literal)
}

/** DuckDB's own comparison tells 1 day less 1 hour from 23 hours. */
function intervalMicros(sql: string): string {
  const micros = { year: 360 * 86_400e6, month: 30 * 86_400e6, day: 86_400e6, hour: 3600e6, minute: 60e6, microsecond: 1 }
  return `(${Object.entries(micros).map(([part, length]) => `CAST(date_part('${part}', ${sql}) AS HUGEINT) * ${length}`).join(' + ')})`
}

function temporal({ name }: DuckType): Handling | undefined {
  const write = (text: string): string => cast(text, name)
  const unit = STAMP_UNITS[name]
  if (unit) return via({ kind: 'timestamp', unit, utc: false }, asText, isoStamp, unit === 'ns' ? stampLiteral(name, unit, false) : stampLiteral('TIMESTAMP', 'us', false))
  switch (name) {
    // Its text would depend on the session's zone and calendar.
    case 'TIMESTAMP WITH TIME ZONE': {
      const decode = (text: string): string => text.endsWith('infinity') ? text : timestampText(BigInt(text), 'us', true)
      const output = (sql: string): string => `CASE WHEN isfinite(${sql}) THEN ${asText(`epoch_us(${sql})`)} ELSE ${asText(sql)} END`
      return via({ kind: 'timestamp', unit: 'us', utc: true }, output, decode, stampLiteral(name, 'us', true))
    }
    case 'DATE': {
      const steps = { min: 2n - 2n ** 31n, max: 2n ** 31n - 2n, write: (days: bigint) => write(dateText(Number(days))) }
      return via({ kind: 'date' }, asText, isoStamp, value => momentLiteral(value, 'date', NANOS_PER_DAY, steps, write))
    }
    case 'TIME': case 'TIME_NS': {
      const unit = name === 'TIME' ? 'us' : 'ns'
      const steps = { min: 0n, max: NANOS_PER_DAY / NANOS_PER_UNIT[unit], write: (count: bigint) => write(timeText(count, unit)) }
      return via({ kind: 'time', unit }, asText, isoClock, value => momentLiteral(value, 'time', NANOS_PER_UNIT[unit], steps))
    }
    case 'INTERVAL': {
      const steps = { ...integerRange(128, true), write: (micros: bigint) => cast(String(micros), 'HUGEINT') }
      return { ...via({ kind: 'interval' }, asText, isoInterval, value => momentLiteral(value, 'interval', 1000n, steps)), ordered: intervalMicros }
    }
  }
  return undefined
}

/** The fields of `row(1, 2)` have no names, and DuckDB keeps no such struct in a table. */
function fieldName(name: string, index: number): string {
  return name || `v${index + 1}`
}

function storable({ name, text, children }: DuckType): string {
  const parts = children.map(({ type }) => storable(type))
  if (name === 'LIST') return `${parts[0]}[]`
  if (name === 'MAP') return `MAP(${parts.join(', ')})`
  return parts.length === 0 ? text : `STRUCT(${children.map((child, index) => `${quoteName(fieldName(child.name, index))} ${parts[index]}`).join(', ')})`
}

function hasUnnamed({ children }: DuckType): boolean {
  return children.some(({ name, type }) => name === '' || hasUnnamed(type))
}

function listOf(element: Handling): Pick<Handling, 'output'> & { decode: (raw: unknown) => unknown[] } {
  return {
    output: (sql, depth) => `list_transform(${sql}, lambda item${depth}: ${element.output(`item${depth}`, depth + 1)})`,
    decode: raw => (raw as unknown[]).map(item => decodeValue(element, item)),
  }
}

/** Its fields travel under names of ours, since a client may not cope with one such as `__proto__`. */
function structOf(duckType: DuckType): Handling {
  const parts = duckType.children.map(({ type }) => handlingOf(type))
  const children = duckType.children.map(({ name }, index) => ({ name: fieldName(name, index), type: parts[index].type }))
  function output(sql: string, depth: number): string {
    const fields = parts.map((part, index) => `${placeName(index)}: ${part.output(`struct_extract(${sql}, ${duckdbText(children[index].name)})`, depth)}`)
    return `CASE WHEN ${sql} IS NOT NULL THEN {${fields.join(', ')}} END`
  }
  return { type: { kind: 'struct', children }, output, decode: raw => decodeFields(children, parts, Object.values(raw as object)) }
}

function nested(duckType: DuckType): Handling {
  if (duckType.name === 'STRUCT') return structOf(duckType)
  if (duckType.name === 'LIST') {
    const element = handlingOf(duckType.children[0].type)
    return { type: { kind: 'list', children: [{ name: 'element', type: element.type }] }, ...listOf(element) }
  }
  const entry = structOf(duckType)
  const { children } = entry.type
  const entries = listOf(entry)
  return {
    type: { kind: 'map', children },
    output: (sql, depth) => entries.output(`map_entries(${sql})`, depth),
    decode: raw => Object.fromEntries((entries.decode(raw) as Record<string, unknown>[]).map(({ key, value }) => [exactText(key, children?.[0].type), value])),
  }
}

/** With a space before it, since Node's client drops a byte-order mark that begins a text. */
function string(): Handling {
  return { ...via({ kind: 'string' }, sql => `' ' || ${asText(sql)}`, text => text.slice(1), value => textLiteral(value, duckdbText)), ordered: byCodePoint }
}

function handlingOf(type: DuckType): Handling {
  if (type.children.length > 0) return nested(type)
  switch (type.name) {
    case 'BOOLEAN': return { type: { kind: 'boolean' }, output: same, decode: same, literal: value => exactly(String(isTrue(value))) }
    case 'BLOB': return { type: { kind: 'binary' }, output: same, decode: same, literal: value => bytesLiteral(value, hex => `unhex('${hex}')`) }
    case 'UUID': return via({ kind: 'uuid' }, asText, same, value => textLiteral(value, text => `CAST(${duckdbText(text)} AS UUID)`))
    case 'JSON': return { ...via({ kind: 'json' }, asText, jsonOrText), ordered: byCodePoint }
    default: return numeric(type) ?? temporal(type) ?? string()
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

export function duckdbHandling(typeText: string): Handling {
  return handlingOf(parseType(typeText))
}

export function duckdbColumn(name: string, sql: string, typeText: string): SqlColumn {
  const duckType = parseType(typeText)
  const { type, decode, output, literal, ordered = same } = handlingOf(duckType)
  const stored = hasUnnamed(duckType) ? `CAST(${sql} AS ${storable(duckType)})` : undefined
  // A decimal with no whole digits is cast to ".5".
  const isShownAsCast = ['boolean', 'integer', 'string', 'uuid'].includes(type.kind) || type.kind === 'decimal' && type.precision !== type.scale
  const contains = isShownAsCast ? (wanted: string) => `regexp_matches(${byCodePoint(sql)}, ${duckdbText(containsPattern(wanted))})` : undefined
  const outputOf = (sql: string): string => output(sql, 0)
  return { name, sql, type, decode, literal, stored, contains, sqlType: typeText, ordered: ordered(sql), output: outputOf(stored ?? sql), outputOf }
}
