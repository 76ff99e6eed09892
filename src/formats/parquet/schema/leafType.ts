import type { ColumnType, TimeUnit } from '../../../values/columnType.js'
import { NULL_TYPE } from '../../../values/commonType.js'
import type { LogicalType, SchemaElement } from '../format/structures.js'

const UNITS: Partial<Record<string, TimeUnit>> = { MILLIS: 'ms', MICROS: 'us', NANOS: 'ns' }

function fromLogicalType(logical: LogicalType): ColumnType | undefined {
  const { DECIMAL: decimal, INTEGER: integer, TIME: time, TIMESTAMP: timestamp } = logical
  const unit = UNITS[Object.keys((time ?? timestamp)?.unit ?? {})[0]]
  if (time && unit) return { kind: 'time', unit }
  if (timestamp && unit) return { kind: 'timestamp', unit, utc: timestamp.isAdjustedToUtc }
  if (decimal) return { kind: 'decimal', precision: decimal.precision, scale: decimal.scale }
  if (integer) return { kind: 'integer', bits: integer.bitWidth, signed: integer.isSigned }
  switch (Object.keys(logical)[0]) {
    case 'STRING': case 'ENUM': return { kind: 'string' }
    case 'JSON': return { kind: 'json' }
    case 'BSON': return { kind: 'binary' }
    case 'UUID': return { kind: 'uuid' }
    case 'DATE': return { kind: 'date' }
    case 'FLOAT16': return { kind: 'float', bits: 16 }
    case 'GEOMETRY': case 'GEOGRAPHY': return { kind: 'geometry' }
    case 'NULL': return NULL_TYPE
    default: return undefined
  }
}

function fromConvertedType({ convertedType, precision, scale = 0 }: SchemaElement): ColumnType | undefined {
  const [name, detail] = convertedType?.split('_') ?? []
  switch (name) {
    case 'UTF8': case 'ENUM': return { kind: 'string' }
    case 'JSON': return { kind: 'json' }
    case 'BSON': return { kind: 'binary' }
    case 'DATE': return { kind: 'date' }
    case 'INTERVAL': return { kind: 'interval' }
    case 'DECIMAL': return { kind: 'decimal', precision, scale }
    case 'INT': case 'UINT': return { kind: 'integer', bits: Number(detail), signed: name === 'INT' }
    case 'TIME': return { kind: 'time', unit: UNITS[detail] }
    // The format defines these older annotations as adjusted to UTC.
    case 'TIMESTAMP': return { kind: 'timestamp', unit: UNITS[detail], utc: true }
    default: return undefined
  }
}

function fits({ kind, bits = 0 }: ColumnType, { type, typeLength }: SchemaElement): boolean {
  const isInteger = type === 'INT32' || type === 'INT64'
  const isFixed = type === 'FIXED_LEN_BYTE_ARRAY'
  switch (kind) {
    case 'integer': return type === 'INT64' ? bits === 64 : type === 'INT32' && [8, 16, 32].includes(bits)
    case 'date': return type === 'INT32'
    case 'time': return isInteger
    case 'timestamp': return isInteger || isFixed && typeLength === 12
    case 'decimal': return isInteger || isFixed || type === 'BYTE_ARRAY'
    case 'uuid': return isFixed && typeLength === 16
    case 'interval': return isFixed && typeLength === 12
    case 'float': return isFixed && typeLength === 2
    default: return isFixed || type === 'BYTE_ARRAY'
  }
}

/** The logical type, else the older converted type: whichever is first known and possible. */
export function annotatedType(element: SchemaElement): ColumnType | undefined {
  return [fromLogicalType(element.logicalType ?? {}), fromConvertedType(element)].find(type => type && fits(type, element))
}

export function physicalType({ type }: SchemaElement): ColumnType {
  switch (type) {
    case 'BOOLEAN': return { kind: 'boolean' }
    case 'INT32': return { kind: 'integer', bits: 32, signed: true }
    case 'INT64': return { kind: 'integer', bits: 64, signed: true }
    case 'INT96': return { kind: 'timestamp', unit: 'ns', utc: false }
    case 'FLOAT': return { kind: 'float', bits: 32 }
    case 'DOUBLE': return { kind: 'float', bits: 64 }
    default: return { kind: 'binary' }
  }
}
