import type { AsyncDataSource, ExprNode, SqlPrimitive } from 'squirreling'
import { throwIfAborted } from '../../async/abort.js'
import type { Filter } from '../../table/contract.js'
import { LazyCell, type Row } from '../expressions/evaluate.js'
import { columnIds } from '../expressions/expression.js'
import { filtered, REACHABLE_ROWS, sliced, type Relation, type TableScan } from './relation.js'
import { inChunks } from './squirrelingOperator.js'

const NOWHERE = { positionStart: 0, positionEnd: 0 }

/** A filter in the form that squirreling hands to a source. */
function whereOf(filter: Filter): ExprNode {
  const literal = (value: unknown): ExprNode => ({ type: 'literal', value: value as SqlPrimitive, ...NOWHERE })
  if ('not' in filter) return { type: 'unary', op: 'NOT', argument: whereOf(filter.not), ...NOWHERE }
  if (!('column' in filter)) {
    const [op, parts] = 'and' in filter ? ['AND', filter.and] as const : ['OR', filter.or] as const
    return parts.map(whereOf).reduce((left, right) => ({ type: 'binary', op, left, right, ...NOWHERE }))
  }
  const { column, op, value } = filter
  const subject: ExprNode = { type: 'identifier', name: column, ...NOWHERE }
  switch (op) {
    case 'is null': return { type: 'unary', op: 'IS NULL', argument: subject, ...NOWHERE }
    case 'is not null': return { type: 'unary', op: 'IS NOT NULL', argument: subject, ...NOWHERE }
    case 'in': return (value as unknown[]).length > 0 ? { type: 'in valuelist', expr: subject, values: (value as unknown[]).map(literal), ...NOWHERE } : literal(false)
    case 'contains': return { type: 'binary', op: 'LIKE', left: subject, right: literal(`%${value as string}%`), ...NOWHERE }
    default: return { type: 'binary', op, left: subject, right: literal(value), ...NOWHERE }
  }
}

/** Offers a source the filter and the slice, and applies what it declines. `filter` says the same as `conditions`. Its cells stay lazy. */
export function dataSourceScan(source: AsyncDataSource, { columns, conditions, offset, limit }: TableScan, filter: Filter | undefined): Relation {
  const slice = { offset: offset || undefined, limit: limit === Infinity ? undefined : limit }
  const isSliced = offset > 0 || limit < Infinity
  const { numRows } = source
  const length = filter || numRows === undefined ? undefined : Math.min(limit, Math.max(0, numRows - offset))
  return {
    async* rows(ids, run, onLength) {
      const { signal } = run
      const wanted = [...new Set([...ids, ...columnIds(conditions)])].flatMap(id => columns.has(id) ? [{ id, name: columns.get(id)?.name ?? '' }] : [])
      const results = source.scan({ columns: wanted.map(({ name }) => name), where: filter && whereOf(filter), ...slice, signal })
      const { appliedWhere, appliedLimitOffset } = results
      if (filter && isSliced && appliedLimitOffset && !appliedWhere) throw new Error('A data source may apply LIMIT and OFFSET only if it also applies WHERE.')
      async function* rows(): AsyncGenerator<Row> {
        let done = 0
        for await (const { cells, resolved } of results.rows()) {
          if (++done % 256 === 0) run.onProgress({ task: 'query', done, total: filter || isSliced ? undefined : numRows })
          const row: Row = {}
          for (const { id, name } of wanted) row[id] = resolved && Object.hasOwn(resolved, name) ? resolved[name] : new LazyCell(async () => cells[name]())
          yield row
        }
        // A source may answer an abort by simply ending.
        throwIfAborted(signal)
      }
      const passing = filtered({ rows: () => inChunks(rows(), signal) }, appliedWhere ? [] : conditions)
      if (length !== undefined && length <= REACHABLE_ROWS) onLength?.(length, false)
      let given = 0
      for await (const chunk of (appliedLimitOffset ? passing : sliced(passing, offset, limit)).rows(ids, run)) {
        given += chunk.length
        if (given === limit || given === length) onLength?.(given, true)
        yield chunk
      }
    },
    scanColumn(id, { signal }) {
      if (filter || !source.scanColumn) return undefined
      return (async function* () {
        yield* source.scanColumn?.({ column: columns.get(id)?.name ?? '', ...slice, signal }) ?? []
        throwIfAborted(signal)
      })()
    },
    count: () => length === undefined ? undefined : Promise.resolve(length),
  }
}
