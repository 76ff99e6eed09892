/** More kinds may come: treat one that you do not know as no type at all. */
export type ColumnKind =
  | 'boolean' | 'integer' | 'float' | 'decimal' | 'string'
  | 'date' | 'time' | 'timestamp' | 'interval'
  | 'uuid' | 'binary' | 'list' | 'struct' | 'map' | 'json' | 'geometry'

export type TimeUnit = 's' | 'ms' | 'us' | 'ns'

/** What a column holds. It decides how values are aligned and written. */
export interface ColumnType {
  kind: ColumnKind
  /** Width of an integer or a float. */
  bits?: number
  signed?: boolean
  /** Digits of a decimal: in all, and after the point. */
  precision?: number
  scale?: number
  /** Resolution of a time or a timestamp. */
  unit?: TimeUnit
  /** Whether a timestamp is an instant, as opposed to a reading of a wall clock. */
  utc?: boolean
  /** A struct's fields, a list's `element`, or a map's `key` and `value`. */
  children?: { name: string, type: ColumnType }[]
}

/** Whether a value reads as a number. With no known type, the JavaScript value decides. */
export function isNumeric(value: unknown, type: ColumnType | undefined): boolean {
  if (type?.kind === 'integer' || type?.kind === 'float' || type?.kind === 'decimal') return true
  return typeof value === 'number' || typeof value === 'bigint'
}

/** The part of `Intl.Collator` that a sort uses. */
export interface Collator { compare(a: string, b: string): number }
