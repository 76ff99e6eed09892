// Every value is fetched as text, in a form that no setting of the session changes. The clients' own parsers round and shift.
import { dateText, durationText, timestampText, timeText } from '../../values/momentText.js'
import { parseJson } from '../../values/parseJson.js'
import { decodeValue, via, type Handling, type SqlColumn } from '../dialect/database.js'
import { bytesOfHex, isoClock, isoStamp } from '../dialect/engineText.js'
import { exactly, floatLiteral, integerRange, isTrue, momentLiteral, NANOS_PER_DAY, numberText, scaledLiteral, textLiteral } from '../dialect/literals.js'
import { byteaLiteral, postgresText, type TextEncoding } from './postgresEncoding.js'

/** `name` is that of `pg_type`, or empty for a type that is not built in. An array has its element's name and modifier. */
export interface PostgresType { name: string, modifier: number, isArray: boolean }

const INTEGER_BITS: Partial<Record<string, number>> = { int2: 16, int4: 32, int8: 64 }
/** In days since 1970: 24 November 4714 BC, and the last days of the years 294276 and 5874897. */
const [FIRST_DAY, LAST_STAMP_DAY, LAST_DAY] = [-2_440_588n, 106_762_939n, 2_145_042_905n]
const MICROS_PER_DAY = 86_400_000_000n

const asText = (sql: string): string => `CAST(${sql} AS text)`
/** A cast would trim a `char(n)` and lengthen an `inet`. IS NULL would hold for a row of nulls. */
const printed = (sql: string): string => `CASE WHEN num_nulls(${sql}) = 0 THEN concat(${sql}) END`
/** JSON has ISO 8601 whatever DateStyle is. */
const asIso = (sql: string): string => `to_json(${sql}) #>> '{}'`

function cast(text: string, type: string): string {
  return `CAST('${text}' AS ${type})`
}

/** PostgreSQL has no year 0, and no sign before a year. */
function withEra(iso: string): string {
  const [, year, rest = ''] = /^([+-]?\d+)(.+)$/.exec(iso) ?? []
  if (!rest) return iso
  return Number(year) > 0 ? String(Number(year)).padStart(4, '0') + rest : `${String(1 - Number(year)).padStart(4, '0')}${rest.replace('Z', '+00')} BC`
}

export function postgresFloat(name: 'float4' | 'float8'): Handling {
  const bits = name === 'float4' ? 32 : 64
  const decode = (hex: string): number => new DataView(bytesOfHex(hex).buffer)[`getFloat${bits}`](0)
  return via({ kind: 'float', bits }, sql => `encode(${name}send(${sql}), 'hex')`, decode, value => floatLiteral(value, bits, double => cast(String(double), 'float8')))
}

function numeric({ name, modifier }: PostgresType): Handling | undefined {
  const bits = INTEGER_BITS[name]
  if (bits) {
    const steps = { ...integerRange(bits, true), write: (count: bigint) => cast(String(count), name) }
    return via({ kind: 'integer', bits, signed: true }, asText, bits === 64 ? BigInt : Number, value => scaledLiteral(value, 0, steps))
  }
  if (name === 'float4' || name === 'float8') return postgresFloat(name)
  if (name !== 'numeric') return undefined
  // Past a header of 4, the precision is in the high half, and the scale in the low 11 bits with a sign.
  const digits = modifier < 4 ? {} : { precision: modifier - 4 >> 16, scale: modifier - 4 << 21 >> 21 }
  return via({ kind: 'decimal', ...digits }, asText, String, value => exactly(cast(numberText(value), name)))
}

function intervalParts(sql: string): string {
  const parts = ['year', 'month', 'day', 'hour', 'minute', 'microseconds'].map(unit => `CAST(extract(${unit} FROM ${sql}) AS bigint)`)
  return `CASE WHEN isfinite(${sql}) THEN concat_ws(' ', ${parts.join(', ')}) ELSE ${asText(sql)} END`
}

function intervalOf(text: string): string {
  if (text.endsWith('infinity')) return text
  const [years, months, days, hours, minutes, micros] = text.split(' ').map(BigInt)
  return durationText(Number(years * 12n + months), Number(days), ((hours * 60n + minutes) * 60_000_000n + micros) * 1000n)
}

function temporal({ name }: PostgresType): Handling | undefined {
  const write = (text: string): string => cast(text, name)
  switch (name) {
    case 'date': {
      const steps = { min: FIRST_DAY, max: LAST_DAY, write: (days: bigint) => write(withEra(dateText(Number(days)))) }
      return via({ kind: 'date' }, asIso, isoStamp, value => momentLiteral(value, 'date', NANOS_PER_DAY, steps, write))
    }
    case 'timestamp': case 'timestamptz': {
      const utc = name === 'timestamptz'
      const range = { min: FIRST_DAY * MICROS_PER_DAY, max: (LAST_STAMP_DAY + 1n) * MICROS_PER_DAY - 1n }
      const steps = { ...range, write: (micros: bigint) => write(withEra(timestampText(micros, 'us', utc))) }
      return via({ kind: 'timestamp', unit: 'us', utc }, asIso, isoStamp, value => momentLiteral(value, 'timestamp', 1000n, steps, write))
    }
    case 'time': {
      const steps = { min: 0n, max: MICROS_PER_DAY, write: (micros: bigint) => write(timeText(micros, 'us')) }
      return via({ kind: 'time', unit: 'us' }, asText, isoClock, value => momentLiteral(value, 'time', 1000n, steps))
    }
    case 'interval': {
      const max = (2n ** 31n - 1n) * MICROS_PER_DAY
      const steps = { min: -max, max, write: (micros: bigint) => write(`${micros / MICROS_PER_DAY} days ${timeText(micros % MICROS_PER_DAY, 'us')}`) }
      return via({ kind: 'interval' }, intervalParts, intervalOf, value => momentLiteral(value, 'interval', 1000n, steps))
    }
  }
  return undefined
}

function scalar(type: PostgresType, encoding: TextEncoding): Handling {
  const string = (text: (sql: string) => string): Handling => ({ ...via({ kind: 'string' }, sql => encoding.output(text(sql)), encoding.decode, encoding.literal), ordered: text })
  switch (type.name) {
    case 'bool': return via({ kind: 'boolean' }, asText, isTrue, value => exactly(String(isTrue(value))))
    case 'bytea': return via({ kind: 'binary' }, sql => `encode(${sql}, 'hex')`, bytesOfHex, byteaLiteral)
    case 'uuid': return via({ kind: 'uuid' }, asText, String, value => textLiteral(value, text => `CAST(${postgresText(text)} AS uuid)`))
    case 'json': case 'jsonb': return { ...via({ kind: 'json' }, asText, parseJson), ordered: asText }
    case 'text': case 'varchar': return string(asText)
    default: return numeric(type) ?? temporal(type) ?? string(printed)
  }
}

/** `unnest` flattens an array of several dimensions, so their bounds come with it. */
function array(element: Handling): Handling {
  function output(sql: string): string {
    const items = `ARRAY(SELECT ${element.output('item', 0)} FROM (SELECT unnest(${sql}) AS item) AS items)`
    return `CASE WHEN ${sql} IS NOT NULL THEN ${asText(`json_build_array(array_dims(${sql}), ${items})`)} END`
  }
  function decode(text: string): unknown {
    const [bounds, items] = JSON.parse(text) as [string | null, unknown[]]
    const lengths = Array.from(bounds?.matchAll(/(-?\d+):(-?\d+)/g) ?? [], ([, low, high]) => Number(high) - Number(low) + 1)
    return lengths.slice(1).reduceRight<unknown[]>(
      (flat, length) => Array.from({ length: flat.length / length }, (_, index) => flat.slice(index * length, (index + 1) * length)),
      items.map(item => decodeValue(element, item)),
    )
  }
  const ordered = element.ordered && ((sql: string): string => `CAST(${sql} AS text[])`)
  return { ...via({ kind: 'list', children: [{ name: 'element', type: element.type }] }, output, decode), ordered }
}

export function postgresColumn(name: string, sql: string, postgresType: PostgresType, encoding: TextEncoding): SqlColumn {
  const element = scalar(postgresType, encoding)
  const { type, decode, literal, output, ordered: text } = postgresType.isArray ? array(element) : element
  const ordered = !text ? sql : postgresType.isArray ? `(${text(sql)} COLLATE "C")` : encoding.ordered(text(sql))
  const isShownAsText = ['boolean', 'integer', 'decimal', 'uuid', 'string'].includes(type.kind)
  const contains = isShownAsText ? (wanted: string) => encoding.contains(`(${text?.(sql) ?? output(sql, 0)} COLLATE "C")`, wanted) : undefined
  // A table cannot have a column of a pseudo-type, such as a record.
  const stored = type.kind === 'string' || postgresType.name === 'record' ? text?.(sql) : undefined
  return { name, sql, type, decode, literal, ordered, contains, stored, sqlType: postgresType.name, output: output(sql, 0), outputOf: sql => output(sql, 0) }
}
