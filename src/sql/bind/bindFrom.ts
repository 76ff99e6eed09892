import type { ExprNode, SelectStatement } from 'squirreling'
import { columnTypeOf } from '../../table/checkArguments.js'
import { shown } from '../../table/checkFrame.js'
import { uniqueNames } from '../../values/uniqueNames.js'
import { elementType, parsedJson } from '../expressions/builtIns.js'
import { expectAlike } from '../expressions/conversion.js'
import type { Expression } from '../expressions/expression.js'
import { condition } from '../expressions/logic.js'
import { familyOf } from '../expressions/types.js'
import { isFrame } from '../openTables.js'
import { isUnwritten } from '../parse/completeFrom.js'
import { shortTableName } from '../parse/dottedName.js'
import { narrowed, scanned } from '../plan/pushDown.js'
import { queryError, type Span } from '../queryError.js'
import { expanded, joined, type Expansion, type JoinConditions } from '../run/joined.js'
import { EVERY_ROW, type Relation } from '../run/relation.js'
import { bindConditions, bindExpression, conjuncts } from './bindExpression.js'
import { findColumn } from './names.js'
import { newId, type Context, type NamedColumn, type Result, type Scope, type ScopeTable } from './scope.js'

type Join = SelectStatement['joins'][number]
type TableFunction = NonNullable<Join['fromFunction']>

/** One table of a FROM. `attach` joins it to those before it, given the conditions that concern it alone. */
interface Part extends ScopeTable {
  attach(before: Relation, conditions: Expression[]): Relation
  /** A condition on it alone may be applied before it is joined: no join fills it with nulls, or counts its rows. */
  takesConditions: boolean
  /** Of an inner join: the pairs that it matches rows by. More may be added until it is attached. */
  equalities?: JoinConditions['equalities']
}

const ONE_ROW: Relation = {
  // eslint-disable-next-line @typescript-eslint/require-await -- a relation is async even where it has nothing to wait for
  async* rows(_ids, _run, onLength) {
    onLength?.(1, true)
    yield [{}]
  },
}

function asTable({ relation, columns }: Result): Result {
  const names = uniqueNames(columns.map(({ name }) => name))
  return { relation, columns: columns.map((column, index) => ({ ...column, name: names[index] })) }
}

function namedTable(name: string, { query, ctes }: Context, span: Span): Result {
  const cte = ctes.get(name.toLowerCase())
  if (cte) return asTable(query.bindStatement(cte.statement, cte.context))
  const table = query.tables.get(name)
  if (!table) throw queryError(`There is no table named ${shown(name)}.`, span)
  const described = isFrame(table)
    ? table.header.map(name => ({ name, type: columnTypeOf(table, name) }))
    : table.columns.map(column => typeof column === 'string' ? { name: column, type: undefined } : column)
  const columns = described.map(({ name, type }) => ({ name, id: newId(query), type }))
  return { columns, relation: scanned({ ...EVERY_ROW, table, columns: new Map(columns.map(column => [column.id, column])) }) }
}

function namesOf(mention: Span & { table: string, alias?: string }, { query }: Context): Omit<ScopeTable, 'columns'> {
  return mention.alias === undefined ? { name: mention.table, shortName: shortTableName(query.text, mention) } : { name: mention.alias }
}

function functionPart(node: TableFunction, scope: Scope, join?: Join): Part {
  const given = bindExpression(node.args[0], scope)
  const isUnnest = node.funcName === 'UNNEST'
  if (isUnnest && (familyOf(given.type) ?? 'list') !== 'list') throw queryError('UNNEST needs a list.', given.node)
  const columns = (isUnnest ? ['unnest'] : ['key', 'value'])
    .map((name, index) => ({ name: node.columnAliases.at(index) ?? name, id: newId(scope.query), type: isUnnest ? elementType(given) : undefined }))
  const table = { name: node.alias ?? node.funcName.toLowerCase(), columns }
  const expansion: Expansion = {
    funcName: node.funcName,
    argument: isUnnest ? given : parsedJson(given),
    ids: columns.map(({ id }) => id),
    conditions: bindConditions(join?.on, { ...scope, tables: [...scope.tables, table] }),
    keepsUnmatched: join?.joinType === 'LEFT',
  }
  return { ...table, takesConditions: false, attach: before => expanded(before, expansion) }
}

function isWithin({ columns }: Expression, own: NamedColumn[]): boolean {
  return columns.every(({ id }) => own.some(column => column.id === id))
}

function joinConditions(on: ExprNode | undefined, scope: Scope, right: NamedColumn[]): JoinConditions {
  const left = scope.tables.slice(0, -1).flatMap(table => table.columns)
  const conditions: JoinConditions = { equalities: [], left: [], right: [], others: [] }
  for (const node of conjuncts(on)) {
    const whole = condition(bindExpression(node, scope))
    const side = isWithin(whole, right) ? 'right' : isWithin(whole, left) ? 'left' : 'others'
    const sides = side === 'others' && node.type === 'binary' && (node.op === '=' || node.op === '==') ? [node.left, node.right] : []
    const operands = sides.map(operand => bindExpression(operand, scope))
    const [a, b] = [left, right].map(own => operands.find(operand => isWithin(operand, own)))
    if (a && b) {
      expectAlike(a, b, node)
      conditions.equalities.push({ left: a, right: b })
    } else {
      conditions[side].push(whole)
    }
  }
  return conditions
}

function joinPart(join: Join, scope: Scope): Part {
  if (join.fromFunction) return functionPart(join.fromFunction, scope, join)
  const { joinType } = join
  const { relation, columns } = namedTable(join.table, scope, join)
  const table = { ...namesOf(join, scope), columns }
  const on = joinConditions(join.on, { ...scope, tables: [...scope.tables, table] }, columns)
  // Where rows of the right side count only if they match, those that cannot match need not be read.
  const early = joinType === 'INNER' || joinType === 'LEFT' ? on.right.splice(0) : []
  scope.query.readsAll = true
  return {
    ...table,
    takesConditions: joinType === 'INNER' || joinType === 'RIGHT',
    equalities: joinType === 'INNER' ? on.equalities : undefined,
    attach: (before, conditions) => joined(joinType, before, narrowed(relation, { conditions: [...early, ...conditions] }), on),
  }
}

function firstPart({ from, columns: list }: SelectStatement, scope: Scope): Part {
  if (from.type === 'function') return functionPart(from, scope)
  if (isUnwritten(from)) {
    const star = list.find(({ type }) => type === 'star')
    if (star) throw queryError('* needs a FROM.', star)
    return { name: '', columns: [], takesConditions: false, attach: before => before }
  }
  const { query, ctes, outer } = scope
  const { relation, columns } = from.type === 'table' ? namedTable(from.table, scope, from) : asTable(query.bindStatement(from.query, { query, ctes, outer }))
  const names = from.type === 'table' ? namesOf(from, scope) : { name: from.alias ?? '' }
  return { ...names, columns, takesConditions: true, attach: (_, conditions) => narrowed(relation, { conditions }) }
}

/** Has each `a.x = b.y` of a WHERE serve the join of those tables too, which would otherwise try every pair of rows. */
function joinByWhere(where: ExprNode | undefined, parts: Part[], scope: Scope): void {
  for (const node of conjuncts(where)) {
    if (node.type !== 'binary' || node.op !== '=' && node.op !== '==') continue
    const sides = [node.left, node.right].flatMap(side => side.type === 'identifier' && findColumn(side, scope) ? bindExpression(side, scope) : [])
    const placed = sides.map(operand => ({ operand, at: parts.findIndex(part => isWithin(operand, part.columns)) })).sort((a, b) => a.at - b.at)
    if (placed.length < 2 || placed[0].at === placed[1].at || !parts[placed[1].at].takesConditions) continue
    parts[placed[1].at].equalities?.push({ left: placed[0].operand, right: placed[1].operand })
  }
}

/** The tables that a SELECT may name, and their joined rows that pass some conditions, each applied as early as it can be. */
export function bindFrom(select: SelectStatement, context: Context): { tables: ScopeTable[], where(conditions: Expression[]): Relation } {
  const parts = [firstPart(select, { ...context, tables: [], aliases: [] })]
  for (const join of select.joins) {
    const part = joinPart(join, { ...context, tables: [...parts], aliases: [] })
    if (parts.some(({ name }) => name === part.name)) throw queryError(`${shown(part.name)} is in FROM twice. Give one of them an alias.`, join)
    if (['RIGHT', 'FULL', 'POSITIONAL'].includes(join.joinType)) for (const earlier of parts) earlier.takesConditions = false
    parts.push(part)
  }
  if (parts.length > 1) joinByWhere(select.where, parts, { ...context, tables: parts, aliases: [] })
  return {
    tables: parts,
    where(conditions) {
      // A costly condition waits for the join, which may leave far fewer rows.
      const mayMove = (test: Expression): boolean => parts.length === 1 || !test.isCostly && test.columns.length > 0
      const owners = conditions.map(test => mayMove(test) ? parts.find(part => part.takesConditions && isWithin(test, part.columns)) : undefined)
      const ownedBy = (part: Part | undefined): Expression[] => conditions.filter((_, index) => owners[index] === part)
      return narrowed(parts.reduce((before, part) => part.attach(before, ownedBy(part)), ONE_ROW), { conditions: ownedBy(undefined) })
    },
  }
}
