// A result with a key is not copied. Each page is a query, whose order ends in the key and so has no ties.
import { shown } from '../../dataframe/checkFrame.js'
import type { OrderBy } from '../../dataframe/contract.js'
import { Lifetime } from '../../dataframe/lifetime.js'
import { orderFromKeys } from '../../dataframe/orderKeys.js'
import type { Database, Relation } from '../dialect/database.js'
import type { EngineRows } from '../engine.js'
import { columnNamed, decodeColumns, filtered, numberPairs, orderTerms, outputs, POSITION, ROW_NUMBER } from './clauses.js'
import { condition } from './conditions.js'
import { RowKey } from './rowKey.js'

/** Ends of pages that a view remembers. */
const KEPT_MARKS = 64

/** `lifetime` is that of the whole result, which its filtered views end with. */
function viewOf(database: Database, relation: Relation, key: RowKey, conditions: string[], lifetime: Lifetime): EngineRows {
  const { from, columns } = relation
  const keyOrder = orderTerms(columns, orderFromKeys(key.columns.map(({ name }) => ({ column: name }))))
  const orderOf = (orderBy: OrderBy | undefined): string => [...orderTerms(columns, orderBy), ...keyOrder].join(', ')
  const run: Database['run'] = (sql, signal) => lifetime.run(signal, signal => database.run(sql, signal))
  /** The key of the unsorted row at a position. The next page starts from it, where an offset would pass over every row before. */
  const marks = new Map<number, unknown[]>()
  let count = 0

  return {
    columns,
    isLive: true,
    async count(signal) {
      marks.clear()
      return count = Number((await run(`SELECT count(*) FROM ${filtered(from, conditions)}`, signal)).at(0)?.[0] ?? 0)
    },
    async read({ rowStart, rowEnd, columns: indexes, orderBy, numbered, signal }) {
      const wanted = [...new Set([...key.columns, ...indexes.map(index => columns[index])])]
      // With a row more at each end, a key that repeats across the edge of the page shows too.
      const [start, end] = [Math.max(0, rowStart - 1), Math.min(count, rowEnd + 1)]
      const mark = orderBy ? undefined : marks.get(start)
      const where = filtered(from, mark ? [...conditions, key.compared('>=', mark)] : conditions)
      const rows = await run(`SELECT ${outputs(wanted).join(', ')} FROM ${where} ORDER BY ${orderOf(orderBy)} LIMIT ${end - start} OFFSET ${mark ? 0 : start}`, signal)
      const [first, last] = [rowStart - start, rowEnd - start]
      if (rows.length < last) throw new Error(`The result has fewer rows than the ${count} that were counted. Call invalidate() to count them again.`)
      const decoded = await decodeColumns(rows, wanted, signal)
      const keys = rows.map((_, row) => key.columns.map((_, index) => decoded[index][row]))
      key.check(keys)
      if (!orderBy) marks.set(rowEnd - 1, keys[last - 1])
      for (const position of [...marks.keys()].slice(0, -KEPT_MARKS)) marks.delete(position)
      return {
        columns: indexes.map(index => decoded[wanted.indexOf(columns[index])].slice(first, last)),
        rowNumbers: numbered ? await key.ranks(keys.slice(first, last), from, sql => run(sql, signal)) : undefined,
      }
    },
    async locate(rowNumbers, orderBy, signal) {
      const withNumbers = database.numbered(ROW_NUMBER, columns.map(({ sql }) => sql).join(', '), from, keyOrder.join(', '))
      const withPositions = database.numbered(POSITION, ROW_NUMBER, filtered(`(${withNumbers}) AS numbered`, conditions), orderOf(orderBy))
      return numberPairs(await run(`SELECT ${ROW_NUMBER}, ${POSITION} FROM (${withPositions}) AS placed WHERE ${ROW_NUMBER} IN (${rowNumbers.join()})`, signal))
    },
    where(filter) {
      const test = condition(database, columns, filter)
      return test === undefined ? undefined : viewOf(database, relation, key, [...conditions, test], lifetime)
    },
    close() {
      if (conditions.length === 0) lifetime.close()
    },
  }
}

export function keyedRows(database: Database, relation: Relation, names: string[]): EngineRows {
  const keyColumns = [...new Set(names)].map(name => columnNamed(relation.columns, name))
  const unfit = keyColumns.find(({ literal }) => !literal)
  if (unfit) throw new TypeError(`The column ${shown(unfit.name)} cannot be a key, because it is of the kind ${unfit.type.kind}.`)
  return viewOf(database, relation, new RowKey(database, keyColumns), [], new Lifetime())
}
