import { shown } from '../../table/checkFrame.js'
import type { ColumnType } from '../../values/columnType.js'

/** A value as SQL. Where a column cannot hold the value, it is the nearest that it can. */
export interface Literal {
  sql: string
  /** Whether the value lies below `sql`, is it, or lies above it. Nothing that the column can hold lies between them. */
  side: -1 | 0 | 1
}

/** How values of one type are fetched. */
interface Transport {
  type: ColumnType
  /** Turns what the client gives for a value that is not null into what `getCell` gives. */
  decode: (raw: unknown) => unknown
}

/** What a dialect knows of one type. */
export interface Handling extends Transport {
  /** `depth` keeps the names of nested lambdas apart. */
  output: (sql: string, depth: number) => string
  literal?: SqlColumn['literal']
  /** What is sorted and compared in its place, if anything is. */
  ordered?: (sql: string) => string
}

/** For a type that is fetched as the text that `output` makes of it. */
export function via(type: ColumnType, output: (sql: string) => string, decode: (text: string) => unknown, literal?: SqlColumn['literal']): Handling {
  return { type, output, decode: raw => decode(raw as string), literal }
}

/** One column of a result, with the SQL for each thing that is done to it. */
export interface SqlColumn extends Transport {
  name: string
  /** Its quoted name in the relation. */
  sql: string
  /** The engine's own name for its type. */
  sqlType: string
  /** What a temporary table keeps of it, if not the column itself. */
  stored?: string
  /** What to select, so that the value arrives exact. */
  output: string
  /** The same for another expression of its type. */
  outputOf: (sql: string) => string
  /** What to sort and compare, so that the order is that of all our frames. */
  ordered: string
  /** The test for NaN, in an engine that does not put it above every number. */
  isNaN?: string
  /** Whether the text that the table shows holds this one, as `textMatcher` has it. Absent, or giving nothing, where the engine cannot tell. */
  contains?: (wanted: string) => string | undefined
  /** Absent, or giving nothing, where the engine cannot compare as we do. */
  literal?: (value: unknown) => Literal | undefined
}

/** Something to select from. */
export interface Selectable { from: string, columns: SqlColumn[] }

/** Something to select, and the way from what the client gives for it to a value. That is `undefined` where the engine's answer may be wrong. */
export interface Selected<Value = unknown> {
  terms: string[]
  read: (raws: unknown[]) => Value | undefined
}

export type Months = 'year' | 'quarter' | 'month'

/** What a GROUP BY needs of a dialect. An aggregate's `read` is called only for a group that has values. */
export interface Grouping {
  /** How a double is fetched and written. */
  double: Handling
  /** A column of numbers as doubles. Both zeros count as one value, and so does every NaN. */
  asDouble(column: SqlColumn): string
  /** A double, rounded to 32 bits. */
  asSingle(double: string): string
  /** Any one of a group's values, which are text. */
  any(sql: string): string
  countDistinct(sql: string, isDouble: boolean): string
  extreme(column: SqlColumn, op: 'min' | 'max'): Selected
  /** The digits of the sum of integers or decimals. */
  exactSum(column: SqlColumn): Selected<string>
  /** Absent where the engine has no sum with compensation. */
  compensatedSum?(double: string): string
  /** The two doubles in the middle, which are the same one where their count is odd. NaN lies above all. */
  middles(double: string): Selected<number[]>
  /** As a double, whole hours since 1970 in UTC, or since midnight: of a moment, or of one fixed moment of its month, quarter or year. */
  hours(column: SqlColumn, start?: Months): string
  /** The digits of the lower edge of a number's bin. Without it, bins are worked out in doubles for as long as those are exact. */
  exactBin?(column: SqlColumn, width: string): string
}

/** All that paging needs of a database. */
export interface Database {
  /** `query` is one statement, with nothing after it. */
  describe(query: string, signal: AbortSignal | undefined): Promise<Selectable>
  /** Resolves to rows, each an array of what the client gives. */
  run(sql: string, signal: AbortSignal | undefined): Promise<unknown[][]>
  /** Makes a temporary table, whose rows will be looked up by the column `indexed`. */
  createTable(name: string, select: string, indexed: string, signal: AbortSignal | undefined): Promise<void>
  dropTable(name: string): Promise<unknown>
  /** A query of `columns` and of `counter`, which counts the rows from 0: in `order`, or as they come if that is empty. */
  numbered(counter: string, columns: string, from: string, order: string): string
  /** The same condition, made safe to join with AND and OR where it may be unknown. */
  definite(condition: string): string
  grouping: Grouping
  /** The most rows that a result with no key may have. */
  maxCopiedRows?: number
}

export function decodeValue({ decode }: Transport, raw: unknown): unknown {
  return raw === null ? null : decode(raw)
}

/** A struct, from its fields in order. */
export function decodeFields(fields: { name: string }[], parts: Transport[], raw: unknown[]): unknown {
  return Object.fromEntries(fields.map(({ name }, index) => [name, decodeValue(parts[index], raw[index])]))
}

/** As DuckDB and PostgreSQL quote. */
export function quoteName(name: string): string {
  if (name === '' || name.includes('\0')) throw new RangeError(`${shown(name)} cannot be a name in SQL.`)
  return `"${name.replaceAll('"', '""')}"`
}

/** Several copies of this code may share one connection. */
export function temporaryName(): string {
  return `hightable_${Array.from(crypto.getRandomValues(new Uint32Array(2)), word => word.toString(36)).join('_')}`
}

/** Names in a result may repeat, so its columns go by their places. */
export function placeName(index: number): string {
  return `c${index}`
}

export const numberedByWindow: Database['numbered'] = (counter, columns, from, order) => (
  `SELECT row_number() OVER (${order && `ORDER BY ${order}`}) - 1 AS ${counter}, ${columns} FROM ${from}`
)
