// How a frame's values get into DuckDB: as themselves where a carrier holds them, and otherwise as text that DuckDB casts.
import type { ColumnType } from '../../values/columnType.js'
import { DECIMAL_SYNTAX } from '../../values/decimal.js'
import { entriesOf, exactJson, exactText, hexText, isNested } from '../../values/formatValue.js'
import { isTemporal } from '../../values/moment.js'
import { quoteName } from '../dialect/database.js'
import type { Carrier } from './connection.js'

export interface Shipment {
  carrier: Carrier
  /** Takes a value that is not null. Gives nothing if it is not of the column's type, so that DuckDB rounds nothing. */
  pack: (value: unknown) => unknown
  /** To be asked once all values are packed, since it may depend on them. */
  sqlType: () => string
}

const INTEGER_NAMES: Partial<Record<number, string>> = { 8: 'TINYINT', 16: 'SMALLINT', 32: 'INTEGER', 64: 'BIGINT' }
const DURATION = /^(-?)P(?:(-?\d+)Y)?(?:(-?\d+)M)?(?:(-?\d+)W)?(?:(-?\d+)D)?(?:T(?:(-?\d+)H)?(?:(-?\d+)M)?(?:(-?)(\d+)(?:\.(\d{1,6})0*)?S)?)?$/
const DURATION_WORDS = ['years', 'months', 'weeks', 'days', 'hours', 'minutes']

/** As DuckDB compares names. */
export function foldCase(name: string): string {
  return name.replace(/[A-Z]/g, letter => letter.toLowerCase())
}

function asText(sqlType: string, pack: (value: unknown) => string | undefined): Shipment {
  return { carrier: 'VARCHAR', pack, sqlType: () => sqlType }
}

function integer({ bits = 64, signed = true }: ColumnType): Shipment {
  const name = (signed ? '' : 'U') + (INTEGER_NAMES[bits] ?? 'HUGEINT')
  const isWhole = (value: unknown): value is number | bigint => typeof value === 'bigint' || Number.isInteger(value)
  if (bits > 64 || bits === 64 && !signed) return asText(name, value => isWhole(value) ? String(BigInt(value)) : undefined)
  if (bits < 32 || bits === 32 && signed) {
    return { carrier: 'INTEGER', pack: value => isWhole(value) && Number(value) === (Number(value) | 0) ? Number(value) : undefined, sqlType: () => name }
  }
  return { carrier: 'BIGINT', pack: value => isWhole(value) && BigInt.asIntN(64, BigInt(value)) === BigInt(value) ? BigInt(value) : undefined, sqlType: () => name }
}

/** The type follows the digits that come, if they are more than were declared. What no number of DuckDB holds stays text. */
function decimal({ precision = 0, scale = 0 }: ColumnType): Shipment {
  let [whole, fraction] = [precision > 38 ? 0 : precision - scale, Math.max(0, scale)]
  let isHugeInt = true
  return {
    carrier: 'VARCHAR',
    pack(value) {
      const text = exactText(value)
      const match = DECIMAL_SYNTAX.exec(text)
      const [, sign = '', digits = '', decimals = '', exponent = '0'] = match ?? []
      whole = Math.max(whole, match ? digits.replace(/^0+/, '').length + Number(exponent) : Infinity)
      fraction = Math.max(fraction, decimals.length - Number(exponent))
      if (!match || exponent !== '0' || digits.length > 38 && BigInt.asIntN(128, BigInt(sign + digits)) !== BigInt(sign + digits)) isHugeInt = false
      return text
    },
    sqlType() {
      if (whole + fraction > 38) return fraction === 0 && isHugeInt ? 'HUGEINT' : 'VARCHAR'
      return `DECIMAL(${precision > 38 || precision === 0 ? 38 : Math.max(1, whole + fraction)}, ${fraction})`
    },
  }
}

/** DuckDB's types for nanoseconds have no zone and a short range, so they are used only if a value needs them. */
function moment({ kind, utc }: ColumnType): Shipment {
  let hasNanos = false
  return {
    carrier: 'VARCHAR',
    pack(value) {
      const text = exactText(value).replace(/^\+/, '')
      hasNanos ||= /\.\d{7}/.test(text)
      return text
    },
    sqlType: () => kind === 'date' ? 'DATE' : kind.toUpperCase() + (hasNanos ? '_NS' : kind === 'timestamp' && utc ? 'TZ' : ''),
  }
}

function intervalText(value: unknown): string | undefined {
  const match = DURATION.exec(exactText(value))
  if (!match) return undefined
  const [, minus, years = '0', months = '0', weeks = '0', days = '0', hours = '0', minutes = '0', secondsMinus = '', seconds = '0', fraction = ''] = match
  const counts = [years, months, weeks, days, hours, minutes].map((count, index) => `${count} ${DURATION_WORDS[index]}`)
  return `${counts.join(' ')} ${secondsMinus}${BigInt(seconds + fraction.padEnd(6, '0'))} microseconds${minus && ' ago'}`
}

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`
}

/** A value inside the text of a list, struct or map. */
function itemText(shipment: Shipment, value: unknown): string | undefined {
  if (value === null || value === undefined) return 'NULL'
  const packed = shipment.pack(value)
  if (packed === undefined) return undefined
  return quoted(packed instanceof Uint8Array ? hexText(packed).replace(/../g, '\\x$&') : exactText(packed))
}

function nested({ kind, children = [] }: ColumnType): Shipment | undefined {
  const parts = children.map(({ type }) => shipmentOf(type))
  const types = (): string[] => parts.map(part => part.sqlType())
  function of(sqlType: () => string, [open, close]: string, items: (value: object) => (string | undefined)[][], mark = ''): Shipment {
    function pack(value: unknown): string | undefined {
      const texts = isNested(value) ? items(value) : undefined
      return texts?.every(item => !item.includes(undefined)) ? open + texts.map(item => item.join(mark)).join(', ') + close : undefined
    }
    return { carrier: 'VARCHAR', pack, sqlType }
  }
  if (kind === 'list' && parts.length === 1) return of(() => `${types()[0]}[]`, '[]', value => Array.from(entriesOf(value), ([, item]) => [itemText(parts[0], item)]))
  if (kind === 'map' && parts.length === 2) {
    // A key is only known as its text.
    const { kind: keyKind } = children[0].type
    const keys = ['integer', 'float', 'boolean'].includes(keyKind) ? asText(types()[0], exactText) : isTemporal(keyKind) || keyKind === 'decimal' || keyKind === 'uuid' ? parts[0] : asText('VARCHAR', exactText)
    return of(() => `MAP(${keys.sqlType()}, ${types()[1]})`, '{}', value => Array.from(entriesOf(value), ([key, item]) => [itemText(keys, key), itemText(parts[1], item)]), '=')
  }
  const names = children.map(({ name }) => name)
  if (kind !== 'struct' || names.length === 0 || names.some(name => /^$|\0/.test(name)) || new Set(names.map(foldCase)).size < names.length) return undefined
  return of(() => `STRUCT(${types().map((type, index) => `${quoteName(names[index])} ${type}`).join(', ')})`, '{}', value => {
    const fields = new Map(entriesOf(value))
    return names.map((name, index) => [quoted(name), itemText(parts[index], fields.get(name))])
  }, ': ')
}

export function shipmentOf(type: ColumnType): Shipment {
  switch (type.kind) {
    case 'boolean': return { carrier: 'BOOLEAN', pack: value => typeof value === 'boolean' ? value : undefined, sqlType: () => 'BOOLEAN' }
    case 'integer': return integer(type)
    case 'float': {
      const pack = (value: unknown): unknown => typeof value === 'number' || typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : undefined
      return { carrier: 'DOUBLE', pack, sqlType: () => (type.bits ?? 64) < 64 ? 'FLOAT' : 'DOUBLE' }
    }
    case 'decimal': return decimal(type)
    case 'date': case 'time': case 'timestamp': return moment(type)
    case 'interval': return asText('INTERVAL', intervalText)
    case 'uuid': return asText('UUID', exactText)
    case 'binary': {
      const pack = (value: unknown): unknown => typeof value === 'string' ? new TextEncoder().encode(value) : value instanceof Uint8Array ? value : undefined
      return { carrier: 'BLOB', pack, sqlType: () => 'BLOB' }
    }
    case 'json': case 'geometry': return asText('VARCHAR', value => exactJson(value, type))
    default: return nested(type) ?? asText('VARCHAR', value => exactText(value, type))
  }
}
