import type { LogicalType, SchemaElement } from 'hyparquet'
import type { ColumnType, TimeUnit } from '../../values/columnType.js'

const UNITS: Record<string, TimeUnit> = { MILLIS: 'ms', MICROS: 'us', NANOS: 'ns' }

function fromLogicalType(logical: LogicalType | undefined): ColumnType | undefined {
  switch (logical?.type) {
    case 'STRING': case 'ENUM': return { kind: 'string' }
    case 'JSON': return { kind: 'json' }
    case 'UUID': return { kind: 'uuid' }
    case 'DATE': return { kind: 'date' }
    case 'FLOAT16': return { kind: 'float', bits: 16 }
    case 'GEOMETRY': case 'GEOGRAPHY': return { kind: 'geometry' }
    case 'DECIMAL': return { kind: 'decimal', precision: logical.precision, scale: logical.scale }
    case 'INTEGER': return { kind: 'integer', bits: logical.bitWidth, signed: logical.isSigned }
    case 'TIME': return { kind: 'time', unit: UNITS[logical.unit] }
    case 'TIMESTAMP': return { kind: 'timestamp', unit: UNITS[logical.unit], utc: logical.isAdjustedToUTC }
    default: return undefined
  }
}

function fromConvertedType({ converted_type: converted, precision, scale = 0 }: SchemaElement): ColumnType | undefined {
  const [name, detail] = converted?.split('_') ?? []
  switch (name) {
    case 'UTF8': case 'ENUM': return { kind: 'string' }
    case 'JSON': return { kind: 'json' }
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

function fromPhysicalType({ type }: SchemaElement): ColumnType {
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

function fits({ kind }: ColumnType, { type, type_length: length }: SchemaElement): boolean {
  const isInteger = type === 'INT32' || type === 'INT64'
  const isFixed = type === 'FIXED_LEN_BYTE_ARRAY'
  switch (kind) {
    case 'integer': case 'date': case 'time': case 'timestamp': return isInteger
    case 'decimal': return isInteger || isFixed || type === 'BYTE_ARRAY'
    case 'uuid': return isFixed && length === 16
    case 'interval': return isFixed && length === 12
    case 'float': return isFixed && length === 2
    default: return isFixed || type === 'BYTE_ARRAY'
  }
}

/** The logical type, else the older converted type, else the physical one: whichever is first known and possible. */
export function leafType(element: SchemaElement): ColumnType {
  const annotations = [fromLogicalType(element.logical_type), fromConvertedType(element)]
  return annotations.find(annotation => annotation && fits(annotation, element)) ?? fromPhysicalType(element)
}
