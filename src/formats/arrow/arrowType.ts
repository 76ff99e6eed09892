import { Type, type DataType, type Field } from '@uwdata/flechette'
import type { ColumnType, TimeUnit } from '../../values/columnType.js'
import { NULL_TYPE } from '../../values/commonType.js'
import { uniqueNames } from '../../values/uniqueNames.js'
import { damaged } from './arrowMessage.js'

/** By Arrow's number for the unit. */
export const UNITS: TimeUnit[] = ['s', 'ms', 'us', 'ns']
/** Far beyond the 76 digits of the widest decimal. A damaged scale would ask for a text of that length. */
const MAX_SCALE = 1000

export function fieldNames(fields: Field[]): string[] {
  return uniqueNames(fields.map(({ name }) => name as string | null ?? ''))
}

function childrenOf(fields: Field[], names: string[]): ColumnType['children'] {
  return fields.map((field, index) => ({ name: names[index], type: arrowType(field) }))
}

function bytesType(type: DataType, extension: string | undefined, isText: boolean): ColumnType {
  if (extension === 'arrow.uuid' && 'stride' in type && type.stride === 16) return { kind: 'uuid' }
  if (extension === 'arrow.json' && isText) return { kind: 'json' }
  return { kind: isText ? 'string' : 'binary' }
}

/** A dictionary or a run-end encoding has the type of its values. */
export function arrowType({ type, metadata }: Pick<Field, 'type' | 'metadata'>): ColumnType {
  const extension = (metadata as Field['metadata'] | null)?.get('ARROW:extension:name')
  switch (type.typeId) {
    case Type.Dictionary: return arrowType({ type: type.dictionary, metadata })
    case Type.RunEndEncoded: return arrowType(type.children[1])
    case Type.Bool: return { kind: 'boolean' }
    case Type.Int: return extension === 'arrow.bool8' ? { kind: 'boolean' } : { kind: 'integer', bits: type.bitWidth, signed: type.signed }
    case Type.Float: return { kind: 'float', bits: 16 << type.precision }
    case Type.Decimal:
      if (Math.abs(type.scale) > MAX_SCALE) throw damaged(`a decimal has the scale ${type.scale}`)
      return { kind: 'decimal', precision: type.precision, scale: type.scale }
    case Type.Date: return { kind: 'date' }
    case Type.Time: return { kind: 'time', unit: UNITS[type.unit] }
    case Type.Timestamp: return { kind: 'timestamp', unit: UNITS[type.unit], utc: Boolean(type.timezone) }
    case Type.Interval: case Type.Duration: return { kind: 'interval' }
    case Type.Utf8: case Type.LargeUtf8: case Type.Utf8View: return bytesType(type, extension, true)
    case Type.Binary: case Type.LargeBinary: case Type.BinaryView: case Type.FixedSizeBinary: return bytesType(type, extension, false)
    case Type.List: case Type.LargeList: case Type.ListView: case Type.LargeListView: case Type.FixedSizeList:
      return { kind: 'list', children: childrenOf(type.children, ['element']) }
    case Type.Struct: return { kind: 'struct', children: childrenOf(type.children, fieldNames(type.children)) }
    case Type.Map: {
      const entries = type.children[0].type
      if (entries.typeId !== Type.Struct || entries.children.length !== 2) throw damaged('a map has no keys and values')
      return { kind: 'map', children: childrenOf(entries.children, ['key', 'value']) }
    }
    case Type.Null: return NULL_TYPE
    // A union: the values' own JavaScript types tell what they are.
    default: return { kind: 'json' }
  }
}
