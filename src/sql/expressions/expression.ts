import type { ExprNode, SqlPrimitive } from 'squirreling'
import type { Filter } from '../../table/contract.js'
import type { ColumnType } from '../../values/columnType.js'
import { exactJson } from '../../values/formatValue.js'
import type { Span } from '../queryError.js'

/** What a condition has to know of a table, to become a filter on it. */
export interface FilterTarget {
  nameOf(id: string): string
  /** The table reads a text such as '2020-01-01' as whatever its column holds. */
  convertsText: boolean
}

/** A part of the parsed query, rewritten so that squirreling gives the right value for it. */
export interface Expression {
  node: ExprNode
  /** Absent where only the values tell. */
  type: ColumnType | undefined
  /** The same for expressions that say the same. That of a column is its id. */
  signature: string
  /** Each mention of a column, in `shared` too. */
  columns: { id: string, span: Span }[]
  /** Parts that `node` names by their signature. A row keeps their values, so each is evaluated once. */
  shared: Expression[]
  /** It calls a user's function. */
  isCostly: boolean
  isColumn?: boolean
  /** A double that was worked out from integers, and still is one. */
  isWhole?: boolean
  /** Gives the value, where that is the same for all rows of a run. */
  constant?: () => unknown
  /** The constant is written in the query, so it is known before anything runs. */
  isLiteral?: boolean
  /** A filter that has the same truth for each row, if there is one. */
  filter?: (target: FilterTarget) => Filter | undefined
  /** A filter that passes at least the rows for which this is true. */
  roughFilter?: (target: FilterTarget) => Filter
}

export function spanOf({ positionStart, positionEnd }: Span): Span {
  return { positionStart, positionEnd }
}

/** An expression whose `node` is made of the nodes of `parts`. */
export function compose(label: string, node: ExprNode, parts: Expression[], type: ColumnType | undefined): Expression {
  return {
    node,
    type,
    signature: `${label}(${parts.map(part => part.signature).join()})`,
    columns: parts.flatMap(part => part.columns),
    shared: [...new Set(parts.flatMap(part => part.shared))],
    isCostly: parts.some(part => part.isCostly),
  }
}

export function column(id: string, type: ColumnType | undefined, span: Span): Expression {
  return { node: { type: 'identifier', name: id, ...spanOf(span) }, type, signature: id, columns: [{ id, span }], shared: [], isCostly: false, isColumn: true }
}

export function constant(signature: string, read: () => unknown, type: ColumnType | undefined, span: Span): Expression {
  const node: ExprNode = { type: 'literal', get value() { return read() as SqlPrimitive }, ...spanOf(span) }
  return { node, type, signature, columns: [], shared: [], isCostly: false, constant: read }
}

export function literal(value: unknown, type: ColumnType | undefined, span: Span): Expression {
  return { ...constant(`${type?.kind ?? ''} ${typeof value} ${exactJson(value, undefined)}`, () => value, type, span), isLiteral: true }
}

/** The one function that squirreling is told of. Its first argument holds what to run on the others. */
export const CALL = '$'

/** Runs `run` on the values of `args`. It may be async. */
export function call(label: string, run: (...values: never[]) => unknown, args: Expression[], type: ColumnType | undefined, span: Span): Expression {
  const at = spanOf(span)
  return compose(label, { type: 'function', funcName: CALL, args: [{ type: 'literal', value: { run }, ...at }, ...args.map(arg => arg.node)], ...at }, args, type)
}

/** Changes the values that are not null. A constant stays one. */
export function mapped(label: string, change: (value: never) => unknown, source: Expression, type: ColumnType | undefined): Expression {
  const run = (value: unknown): unknown => value === null || value === undefined ? null : change(value as never)
  const { constant: read, node } = source
  if (!read) return call(label, run, [source], type, node)
  return source.isLiteral ? literal(run(read()), type, node) : constant(`${label}(${source.signature})`, () => run(read()), type, node)
}

/** The same expression, evaluated at most once for each row. */
export function shared(source: Expression): Expression {
  if (source.constant || source.node.type === 'identifier') return source
  return { ...source, node: { type: 'identifier', name: source.signature, ...spanOf(source.node) }, shared: [source] }
}

export function columnIds(expressions: readonly Expression[]): string[] {
  return expressions.flatMap(({ columns }) => columns.map(({ id }) => id))
}
