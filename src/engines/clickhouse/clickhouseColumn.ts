// Every value is fetched as text. ClickHouse's JSON has no NaN, replaces what is not UTF-8, and writes decimals as numbers and times with no zone.
import { textOrBytes } from '../../values/bytes.js'
import type { TimeUnit } from '../../values/columnType.js'
import { bigEndianInteger, decimalText } from '../../values/decimal.js'
import { exactText, hexText } from '../../values/formatValue.js'
import { dateText, timestampText } from '../../values/momentText.js'
import { containsPattern } from '../dialect/containsPattern.js'
import { decodeFields, decodeValue, via, type Handling, type SqlColumn } from '../dialect/database.js'
import { bytesOfHex, typeArguments } from '../dialect/engineText.js'
import { decimalRange, exactly, floatLiteral, integerRange, isTrue, momentLiteral, NANOS_PER_DAY, scaledLiteral, textLiteral } from '../dialect/literals.js'

const QUOTED = /'(?:[^'\\]|\\.)*'|`(?:[^`\\]|\\.)*`/
const FIELD = /^(?:`((?:[^`\\]|\\.)*)`|(\w+)) (.+)$/s
/** The server refuses to sort what holds one of these. */
const UNSORTABLE = /\b(Dynamic|Variant|Geometry|JSON)\b/
const NANOS_PER_SECOND = 1_000_000_000n

const asText = (sql: string): string => `toString(${sql})`

function clickhouseText(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&').replaceAll('\0', '\\0')}'`
}

function quoteName(name: string): string {
  return `\`${name.replace(/[`\\]/g, '\\$&')}\``
}

/** By its bits, because the parser refuses the smallest doubles. */
function doubleSql(double: number): string {
  const bytes = new Uint8Array(Float64Array.of(double).buffer)
  return `reinterpretAsFloat64(unhex('${hexText(bytes)}'))`
}

function numeric(name: string, [first, second]: string[]): Handling | undefined {
  const [, unsigned, width] = /^(U?)Int(\d+)$/.exec(name) ?? []
  if (width) {
    const [bits, signed] = [Number(width), !unsigned]
    const range = integerRange(bits, signed)
    const literal: SqlColumn['literal'] = value => scaledLiteral(value, 0, { ...range, write: count => bits > 64 ? `to${name}('${count}')` : String(count) })
    if (bits > 64) return via({ kind: 'decimal', precision: String(range.max).length, scale: 0 }, asText, String, literal)
    return via({ kind: 'integer', bits, signed }, asText, bits === 64 ? BigInt : Number, literal)
  }
  if (name === 'Float32' || name === 'Float64') {
    const bits = name === 'Float32' ? 32 : 64
    const decode = (text: string): number => Number(text.replace('inf', 'Infinity'))
    return via({ kind: 'float', bits }, sql => asText(`toFloat64(${sql})`), decode, value => floatLiteral(value, bits, doubleSql))
  }
  if (name !== 'Decimal') return undefined
  const [precision, scale] = [Number(first), Number(second)]
  // A type holds as many digits as its width allows, whatever precision was declared.
  const [bits, digits] = [[32, 9], [64, 18], [128, 38]].find(([, most]) => precision <= most) ?? [256, 76]
  const steps = { ...decimalRange(digits), write: (count: bigint) => `toDecimal${bits}('${decimalText(count, scale)}', ${scale})` }
  // The text of a long decimal comes out damaged from an old server. Its bytes lack only the zeros at the high end.
  const decode = (hex: string): string => decimalText(bigEndianInteger(bytesOfHex(hex.padEnd(bits / 4, '0')).reverse()), scale)
  return via({ kind: 'decimal', precision, scale }, sql => `hex(reinterpretAsString(${sql}))`, decode, value => scaledLiteral(value, scale, steps))
}

/** As counts since 1970, both ways. A column holds any count that fits its bits, while its text and its parser stop at some year. */
function temporal(name: string, [first]: string[]): Handling | undefined {
  if (name === 'Date' || name === 'Date32') {
    const steps = name === 'Date'
      ? { ...integerRange(16, false), write: (days: bigint) => `toDate(toUInt16(${days}))` }
      : { ...integerRange(32, true), write: (days: bigint) => `(toDate32('1970-01-01') + toInt32(${days}))` }
    return via({ kind: 'date' }, sql => asText(`toInt32(${sql})`), days => dateText(Number(days)), value => momentLiteral(value, 'date', NANOS_PER_DAY, steps))
  }
  if (name === 'DateTime') {
    const steps = { ...integerRange(32, false), write: (seconds: bigint) => `toDateTime(toUInt32(${seconds}))` }
    const literal: SqlColumn['literal'] = value => momentLiteral(value, 'timestamp', NANOS_PER_SECOND, steps)
    return via({ kind: 'timestamp', unit: 's', utc: true }, sql => asText(`toUInt32(${sql})`), seconds => timestampText(BigInt(seconds), 's', true), literal)
  }
  if (name !== 'DateTime64') return undefined
  const digits = Number(first)
  const step = 10n ** BigInt(9 - digits)
  const unit = (['s', 'ms', 'us', 'ns'] satisfies TimeUnit[])[Math.ceil(digits / 3)]
  const steps = { ...integerRange(64, true), write: (count: bigint) => `reinterpret(toInt64('${count}'), ${clickhouseText(`DateTime64(${digits}, 'UTC')`)})` }
  const literal: SqlColumn['literal'] = value => momentLiteral(value, 'timestamp', step, steps)
  return via({ kind: 'timestamp', unit, utc: true }, sql => asText(`reinterpretAsInt64(${sql})`), count => timestampText(BigInt(count) * step, 'ns', true), literal)
}

/** A lambda's name hides any column of that name. */
function eachItem({ output }: Handling, sql: string, depth: number): string {
  return `arrayMap(hightable_item_${depth} -> ${output(`hightable_item_${depth}`, depth + 1)}, ${sql})`
}

function nested(name: string, items: string[]): Handling | undefined {
  if (name !== 'Array' && name !== 'Tuple' && name !== 'Map' || items.length === 0) return undefined
  const fields = items.map(item => name === 'Tuple' ? FIELD.exec(item) : null)
  const parts = items.map((item, index) => handlingOf(fields[index]?.[3] ?? item))
  const names = name === 'Array' ? ['element'] : name === 'Map' ? ['key', 'value'] : fields.map((field, index) => field ? field.at(2) ?? field[1].replace(/\\(.)/g, '$1') : String(index + 1))
  const children = parts.map(({ type }, index) => ({ name: names[index], type }))
  const [first, second] = parts
  if (name === 'Array') {
    const decode = (raw: unknown): unknown => (raw as unknown[]).map(item => decodeValue(first, item))
    return { type: { kind: 'list', children }, output: (sql, depth) => eachItem(first, sql, depth), decode }
  }
  if (name === 'Tuple') {
    const output: Handling['output'] = (sql, depth) => `tuple(${parts.map((part, index) => part.output(`tupleElement(${sql}, ${index + 1})`, depth)).join(', ')})`
    return { type: { kind: 'struct', children }, output, decode: raw => decodeFields(children, parts, raw as unknown[]) }
  }
  return {
    type: { kind: 'map', children },
    output: (sql, depth) => `tuple(${eachItem(first, `mapKeys(${sql})`, depth)}, ${eachItem(second, `mapValues(${sql})`, depth)})`,
    decode(raw) {
      const [keys, values] = raw as unknown[][]
      return Object.fromEntries(keys.map((key, index) => [exactText(decodeValue(first, key), first.type), decodeValue(second, values[index])]))
    },
  }
}

function string(text: (sql: string) => string): Handling {
  const decode = (hex: string): unknown => textOrBytes(bytesOfHex(hex))
  const literal: SqlColumn['literal'] = value => value instanceof Uint8Array ? exactly(`unhex('${hexText(value)}')`) : textLiteral(value, clickhouseText)
  return { ...via({ kind: 'string' }, sql => `hex(${text(sql)})`, decode, literal), ordered: text }
}

/** Under each null lies a 0, for which an old server's `toString` fails to find a name. */
function nullableEnum(sql: string, typeText: string): string {
  const members = typeArguments(typeText.slice(typeText.indexOf('(') + 1, -1), QUOTED).map(member => member.split(/ = (?=-?\d+$)/))
  const [names, numbers] = [members.map(([name]) => name), members.map(([, number]) => `toInt16(${number})`)]
  return `if(isNull(${sql}), NULL, transform(toInt16(assumeNotNull(${sql})), [${numbers.join(', ')}], [${names.join(', ')}], ''))`
}

/** A tuple that is made of its parts is never null, so that travels beside it. */
function nullableTuple(tuple: Handling): Handling {
  return {
    type: tuple.type,
    output: (sql, depth) => `tuple(isNull(${sql}), ${tuple.output(sql, depth)})`,
    decode: raw => (raw as unknown[])[0] ? null : tuple.decode((raw as unknown[])[1]),
  }
}

export function handlingOf(typeText: string): Handling {
  const [, name = typeText, inside = ''] = /^(\w+)\((.*)\)$/s.exec(typeText) ?? []
  const items = typeArguments(inside, QUOTED)
  if (name === 'Nullable' && inside.startsWith('Enum')) return string(sql => nullableEnum(sql, inside))
  if (name === 'Nullable' && inside.startsWith('Tuple')) return nullableTuple(handlingOf(inside))
  switch (name) {
    case 'Nullable': case 'LowCardinality': case 'SimpleAggregateFunction': return handlingOf(items[items.length - 1])
    case 'Nothing': return via({ kind: 'integer', bits: 8, signed: false }, () => 'NULL', Number)
    case 'Bool': return via({ kind: 'boolean' }, sql => asText(`toUInt8(${sql})`), text => text !== '0', value => exactly(String(isTrue(value))))
    // ClickHouse sorts a UUID by its second half.
    case 'UUID': return { ...via({ kind: 'uuid' }, asText, String, value => textLiteral(value, text => clickhouseText(text.toLowerCase()))), ordered: asText }
    case 'String': return string(sql => sql)
    // These hold a null without being Nullable, and its text is empty.
    case 'Dynamic': case 'Variant': case 'Geometry': return string(sql => `if(isNull(${sql}), NULL, ${asText(sql)})`)
    default: return numeric(name, items) ?? temporal(name, items) ?? nested(name, items) ?? string(asText)
  }
}

export function clickhouseColumn(name: string, typeText: string): SqlColumn {
  const sql = quoteName(name)
  const { type, decode, literal, output, ordered } = handlingOf(typeText)
  // A table cannot have the type of a bare NULL or of an empty array.
  const storable = typeText.replace(new RegExp(`${QUOTED.source}|\\bNothing\\b(?! )`, 'g'), token => token === 'Nothing' ? 'UInt8' : token)
  const shown = ordered?.(sql) ?? (type.kind === 'integer' ? asText(sql) : undefined)
  return {
    name,
    sql,
    type,
    decode,
    literal,
    sqlType: typeText,
    output: output(sql, 0),
    outputOf: sql => output(sql, 0),
    ordered: ordered?.(sql) ?? (UNSORTABLE.test(typeText) ? asText(sql) : sql),
    stored: storable === typeText ? undefined : `CAST(${sql} AS ${storable})`,
    isNaN: type.kind === 'float' ? `isNaN(${sql})` : undefined,
    contains: shown ? wanted => `match(${shown}, ${clickhouseText(containsPattern(wanted))})` : undefined,
  }
}
