import { batchValue } from '../../columns/batchValue.js'
import { bytesOfHex, isoClock, isoStamp } from '../../engines/dialect/engineText.js'
import type { ColumnType } from '../../values/columnType.js'
import { NULL_TYPE } from '../../values/commonType.js'
import { exactText } from '../../values/formatValue.js'

export interface IcebergField { id: number, name: string, type: IcebergType, 'initial-default'?: unknown }

export type IcebergType =
  | string
  | { type: 'struct', fields: IcebergField[] }
  | { type: 'list', element: IcebergType }
  | { type: 'map', key: IcebergType, value: IcebergType }

const PRIMITIVES = new Map<string, ColumnType>([
  ['unknown', NULL_TYPE],
  ['boolean', { kind: 'boolean' }],
  ['int', { kind: 'integer', bits: 32, signed: true }],
  ['long', { kind: 'integer', bits: 64, signed: true }],
  ['float', { kind: 'float', bits: 32 }],
  ['double', { kind: 'float', bits: 64 }],
  ['date', { kind: 'date' }],
  ['time', { kind: 'time', unit: 'us' }],
  ['timestamp', { kind: 'timestamp', unit: 'us', utc: false }],
  ['timestamptz', { kind: 'timestamp', unit: 'us', utc: true }],
  ['timestamp_ns', { kind: 'timestamp', unit: 'ns', utc: false }],
  ['timestamptz_ns', { kind: 'timestamp', unit: 'ns', utc: true }],
  ['string', { kind: 'string' }],
  ['uuid', { kind: 'uuid' }],
  ['fixed', { kind: 'binary' }],
  ['binary', { kind: 'binary' }],
  ['variant', { kind: 'json' }],
  ['geometry', { kind: 'geometry' }],
  ['geography', { kind: 'geometry' }],
])

export function columnTypeOf(type: IcebergType): ColumnType {
  if (typeof type !== 'string') {
    const parts = type.type === 'struct'
      ? type.fields
      : type.type === 'list' ? [{ name: 'element', type: type.element }] : [{ name: 'key', type: type.key }, { name: 'value', type: type.value }]
    return { kind: type.type, children: parts.map(({ name, type }) => ({ name, type: columnTypeOf(type) })) }
  }
  const digits = /^decimal\(\s*(\d+)\s*,\s*(\d+)\s*\)$/.exec(type)
  const known = digits ? { kind: 'decimal' as const, precision: Number(digits[1]), scale: Number(digits[2]) } : PRIMITIVES.get(type.replace(/[[(].*/, ''))
  if (!known) throw new Error(`Its schema has the type ${JSON.stringify(type)}, which is not known.`)
  return known
}

/** A value in the JSON form that defaults have, as `getCell` gives it. */
function fromJson(json: unknown, type: IcebergType): unknown {
  if (json === undefined || json === null) return null
  if (typeof type !== 'string') {
    if (type.type === 'list') return (json as unknown[]).map(item => fromJson(item, type.element))
    if (type.type === 'struct') {
      return Object.fromEntries(type.fields.map(field => [field.name, fromJson((json as Record<number, unknown>)[field.id] ?? field['initial-default'], field.type)]))
    }
    const { keys, values } = json as Record<string, unknown[]>
    return Object.fromEntries(keys.map((key, at) => [exactText(fromJson(key, type.key), columnTypeOf(type.key)), fromJson(values[at], type.value)]))
  }
  const { kind, bits } = columnTypeOf(type)
  const text = exactText(json)
  switch (kind) {
    case 'integer': return bits === 64 ? BigInt(text) : Number(text)
    case 'float': return bits === 64 ? Number(text) : Math.fround(Number(text))
    case 'time': return isoClock(text.padEnd(8, ':00'))
    case 'timestamp': return isoStamp(text)
    case 'binary': return bytesOfHex(text.toLowerCase())
    default: return json
  }
}

/** What a field holds in the rows that were written before it was added. */
export function defaultOf(field: IcebergField): unknown {
  return fromJson(field['initial-default'], field.type)
}

/** A partition's value, from the count or text that Avro stores. The column may have been widened since. */
export function fromAvro(stored: unknown, type: ColumnType): unknown {
  if (typeof stored !== 'number' && typeof stored !== 'bigint') return stored ?? null
  if (type.kind === 'integer' || type.kind === 'float') return type.kind === 'integer' && type.bits === 64 ? BigInt(stored) : stored
  return batchValue({ length: 1, type, vector: { layout: 'numbers', data: BigInt64Array.of(BigInt(stored)) } }, 0)
}
