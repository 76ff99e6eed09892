/* eslint-disable @typescript-eslint/no-explicit-any -- cells hold whatever the user's data holds */
import type { ColumnType } from '../values/columnType.js'

/** A loaded value. The wrapper tells a loaded `undefined` from a cell that is not loaded. */
export interface ResolvedValue<T = any> { value: T }

export interface OrderBy {
  column: string
  direction?: 'ascending' | 'descending'
  thenBy?: OrderBy
}

/** SQL's three-valued logic: a comparison with null is unknown, so is its negation, and only true keeps a row. */
export type Filter =
  | { column: string, op: '=' | '!=' | '<' | '<=' | '>' | '>=' | 'contains' | 'in' | 'is null' | 'is not null', value?: unknown }
  | { and: Filter[] }
  | { or: Filter[] }
  | { not: Filter }

/** Identifies a record. `1` and `1n` are one key, and `'1'` is another. */
export type Key = string | number | bigint

/** A new value for a cell. Where the frame has a key column, `key` names the record. `previous` is the value that the cell had. */
export interface Edit { rowNumber: number, key?: Key, column: string, value: unknown, previous?: unknown }

/** A column to group by: by its values, by bins of this width, or by a part of its dates. */
export type Group = string | { column: string, by: number | 'year' | 'quarter' | 'month' | 'week' | 'day' | 'hour' | 'weekday' | 'hour of day' }

/** A `count` with no column counts rows. Nulls count as in SQL. */
export interface Aggregate { op: 'count' | 'distinct' | 'sum' | 'avg' | 'min' | 'max' | 'median', column?: string }

/** It has no members, so frames of any rows stay assignable to each other, and the checker can still infer `Row` from one. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- see above
export interface RowType<Row> {}

/** Rows as shown: half-open ranges, in order, merged and never empty. */
export interface Selection {
  ranges: { start: number, end: number }[]
  /** The row that shift+click extends from. */
  anchor?: number
}

/** `row` is a position in the view: with `orderBy`, in the sorted rows. */
export interface RowAddress { row: number, orderBy?: OrderBy }
export interface CellAddress extends RowAddress { column: string }

export interface FetchRange {
  rowStart: number
  /** Exclusive. */
  rowEnd: number
  /** All of them when absent. `[]` asks for row numbers only. */
  columns?: string[]
  orderBy?: OrderBy
  signal?: AbortSignal
}

/**
 * What the table reads. Rows count from 0. A field named `row` is a position in the view, and one named `rowNumber`
 * a position in the source.
 */
export interface DataFrame<Row = any> {
  /** Unique column names. */
  header: string[]
  numRows: number
  /** The column whose value identifies a record. Without one, the row number does. */
  keyColumn?: string
  /** Never set. It tells TypeScript what the rows are. */
  rowType?: RowType<Row> // eslint-disable-line @typescript-eslint/no-generated-empty-object-type -- see RowType
  metadata?: Record<string, any>
  /** The source position of a row, or `undefined` while it is not loaded. Never starts work. */
  getRowNumber(at: RowAddress): ResolvedValue<number> | undefined
  /** A cell, or `undefined` while it is not loaded. Never starts work. */
  getCell(at: CellAddress): ResolvedValue | undefined
  /** Loads what is missing. When it resolves, the range is readable. An abort rejects it, and no other fetch. */
  fetch(want: FetchRange): Promise<void>
  /** Sends `resolve` (more is readable), `numrowschange`, `update` (loaded values changed: all, or its detail's `rowNumbers` and `columns`), and `progress`. */
  eventTarget?: EventTarget
  /** Understands an `orderBy` of one ascending column. */
  sortable?: boolean
  /** Also understands `'descending'` and `thenBy`. */
  multiSort?: boolean
  columnTypes?: Record<string, ColumnType>
  /** False while more rows may arrive. A fetch past `numRows` then asks for them. */
  complete?: boolean
  /** The inverse of `getRowNumber`. */
  locateRows?(want: { rowNumbers: ArrayLike<number>, orderBy?: OrderBy, signal?: AbortSignal }): Promise<ArrayLike<number>>
}

/** What the table accepts: a frame that has all its cells at hand needs no `fetch`. */
export type ReadableFrame<Row = any> = Omit<DataFrame<Row>, 'fetch'> & Partial<Pick<DataFrame, 'fetch'>>

export interface CacheStats {
  bytes: number
  hits: number
  misses: number
  evictions: number
}

/** What our frames that have a cache add. */
export interface CachingFrame {
  cacheStats(): CacheStats
  /** Empties the cache and sends `update`, so that a table reads what it shows again. */
  invalidate(): void
}

/** One of our frames that finds its rows as they are asked for. */
export interface GrowingDataFrame<Row = any> extends DataFrame<Row> {
  complete: boolean
  eventTarget: EventTarget
  /** Reads to the end. */
  finish(): Promise<void>
  /** Aborts running fetches, refuses later ones, and frees what the frame holds. */
  close(): void
}
