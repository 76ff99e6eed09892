// The files of a data set drift apart: a column widens, a struct gains a field. Types join only where no value changes.
import type { ColumnType, TimeUnit } from './columnType.js'

type Children = NonNullable<ColumnType['children']>

/** Of a column that is annotated as always null. Arrow writes one for a part of a data set in which a column has no value. Known by identity. */
export const NULL_TYPE: ColumnType = { kind: 'integer', bits: 32, signed: true }

const UNITS: (TimeUnit | undefined)[] = ['s', 'ms', 'us', 'ns']

function commonInteger(a: ColumnType, b: ColumnType): ColumnType | undefined {
  const signed = [a, b].some(type => type.signed)
  const bits = Math.max(...[a, b].map(({ bits = 64, signed: isSigned }) => signed && !isSigned ? 2 * bits : bits))
  return bits > 64 ? undefined : { kind: 'integer', bits, signed }
}

function commonDecimal(a: ColumnType, b: ColumnType): ColumnType {
  const scale = Math.max(a.scale ?? 0, b.scale ?? 0)
  return { kind: 'decimal', precision: scale + Math.max(...[a, b].map(({ precision = 0, scale = 0 }) => precision - scale)), scale }
}

function commonChildren(a: Children, b: Children): Children | undefined {
  const types = new Map(a.map(({ name, type }) => [name, type]))
  for (const { name, type } of b) {
    const common = commonType(types.get(name) ?? type, type)
    if (!common) return undefined
    types.set(name, common)
  }
  return [...types].map(([name, type]) => ({ name, type }))
}

/** A type that holds every value of both exactly, if there is one. */
export function commonType(a: ColumnType, b: ColumnType): ColumnType | undefined {
  if (a === b || b === NULL_TYPE) return a
  if (a === NULL_TYPE) return b
  if (a.kind !== b.kind) {
    const kinds = [a.kind, b.kind].sort().join()
    if (kinds === 'binary,string') return { kind: 'binary' }
    return kinds === 'float,integer' && (a.kind === 'integer' ? a : b).bits !== 64 ? { kind: 'float', bits: 64 } : undefined
  }
  switch (a.kind) {
    case 'integer': return commonInteger(a, b)
    case 'float': return (a.bits ?? 64) >= (b.bits ?? 64) ? a : b
    case 'decimal': return commonDecimal(a, b)
    case 'time': case 'timestamp': return a.utc !== b.utc ? undefined : UNITS.indexOf(a.unit) >= UNITS.indexOf(b.unit) ? a : b
    case 'list': case 'struct': case 'map': {
      const children = commonChildren(a.children ?? [], b.children ?? [])
      return children && { kind: a.kind, children }
    }
    default: return a
  }
}

/** For a message. */
export function typeText({ kind, bits, signed, precision, scale, utc, children }: ColumnType): string {
  if (children) return `${kind}<${children.map(({ name, type }) => (kind === 'struct' ? `${name}: ` : '') + typeText(type)).join(', ')}>`
  if (kind === 'decimal' && precision !== undefined) return `decimal(${precision}, ${scale})`
  if (kind === 'timestamp') return utc ? 'timestamp in UTC' : 'timestamp with no zone'
  return bits ? `${signed === false ? 'unsigned ' : ''}${bits}-bit ${kind}` : kind
}
