import type { ColumnType } from '../../values/columnType.js'

export const BOOLEAN: ColumnType = { kind: 'boolean' }
export const INTEGER: ColumnType = { kind: 'integer', bits: 32, signed: true }
export const BIGINT: ColumnType = { kind: 'integer', bits: 64, signed: true }
/** Its values are numbers, not bigints, yet they may pass 32 bits. With no width, a file or an engine gives it 64. */
export const COUNT: ColumnType = { kind: 'integer', signed: true }
export const DOUBLE: ColumnType = { kind: 'float', bits: 64 }
export const TEXT: ColumnType = { kind: 'string' }
export const TIMESTAMP: ColumnType = { kind: 'timestamp', unit: 'us', utc: false }

/** With no scale, as for PostgreSQL's plain `numeric`, each value has its own. */
export function decimalType(scale: number | undefined): ColumnType {
  return scale === undefined ? { kind: 'decimal' } : { kind: 'decimal', precision: Math.max(38, scale), scale }
}

const FAMILIES = /* @__PURE__ */ new Map<string | undefined, string>(Object.entries({
  boolean: ['boolean'],
  number: ['integer', 'float', 'decimal'],
  text: ['string', 'binary'],
  moment: ['date', 'timestamp'],
  time: ['time'],
  interval: ['interval'],
  uuid: ['uuid'],
  list: ['list'],
  object: ['struct', 'map', 'geometry'],
}).flatMap(([family, kinds]) => kinds.map(kind => [kind, family])))

/** Values of one family can be compared. `undefined` where the type says nothing of them, as for JSON. */
export function familyOf(type: ColumnType | undefined): string | undefined {
  return FAMILIES.get(type?.kind)
}

/** Whether values of this type are strings that stand for something else, so that they mean nothing without it. */
export function isSpelled(type: ColumnType | undefined): boolean {
  return type?.kind === 'decimal' || ['moment', 'time', 'interval', 'uuid'].includes(familyOf(type) ?? '')
}

/** The type by which to read a value that is compared with one of type `other`. */
export function typeBeside(own: ColumnType | undefined, other: ColumnType | undefined): ColumnType | undefined {
  return !familyOf(own) && isSpelled(other) ? other : own
}

export function isWideInteger(type: ColumnType | undefined): boolean {
  return type?.kind === 'integer' && (type.bits ?? 0) > 32
}
