import type { ExprNode, SelectStatement, Statement } from 'squirreling'
import type { ColumnType } from '../../values/columnType.js'
import type { Expression } from '../expressions/expression.js'
import type { UserFunctions } from '../expressions/userFunctions.js'
import type { OpenTable } from '../openTables.js'
import type { Total } from '../run/grouped.js'
import type { Relation, Run } from '../run/relation.js'
import type { Numbering } from '../run/sorted.js'

export type Identifier = Extract<ExprNode, { type: 'identifier' }>
export type SelectItem = Extract<SelectStatement['columns'][number], { type: 'derived' }>

/** Every column of a query has an id of its own, so no name that a user may choose ever reaches squirreling. */
export interface NamedColumn { name: string, id: string, type: ColumnType | undefined }

/** The rows that a statement gives. Names may be repeated, and so may ids. */
export interface Result { relation: Relation, columns: NamedColumn[] }

/** What all the parts of one query share. */
export interface Query {
  text: string
  tables: Map<string, OpenTable>
  functions: UserFunctions
  run: Run
  /** When it began, in milliseconds since 1970. */
  now: number
  ids: number
  /** Each runs a subquery that depends on no row. An inner one comes before the one around it. */
  subqueries: (() => Promise<void>)[]
  /** Some step reads all of its input before it gives a row. */
  readsAll: boolean
  bindStatement: (statement: Statement, context: Context) => Result
}

export interface Context {
  query: Query
  /** By name in lower case, each with what it can see itself. */
  ctes: Map<string, { statement: Statement, context: Context }>
  /** Looks for a name in the query around a subquery. */
  outer?: (node: Identifier) => Expression | undefined
}

/** One table of a FROM. With no alias, it also goes by `shortName` where nothing else has that name. */
export interface ScopeTable { name: string, shortName?: string, columns: NamedColumn[] }

/** What the names in an expression may stand for. */
export interface Scope extends Context {
  tables: ScopeTable[]
  aliases: SelectItem[]
  /** Where aggregates are allowed: the keys of the groups, and the aggregates so far, both by signature. */
  grouping?: { keys: Map<string, Expression>, totals: Map<string, Total> }
  /** In HAVING, and in the ORDER BY of groups. */
  isAfterGrouping?: boolean
  /** Where ROW_NUMBER is allowed. */
  numberings?: Map<string, Numbering>
}

export function newId(query: Query): string {
  return `c${query.ids++}`
}

/** Whether the last part of the name is written as `"name"` or `['name']`. */
export function isQuoted(node: Identifier, { text }: Query): boolean {
  return '"]'.includes(text[node.positionEnd - 1])
}
