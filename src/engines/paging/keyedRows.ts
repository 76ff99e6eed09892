// A result with a key is not copied. Each page is a query, whose order ends in the key and so has no ties.
import { Lifetime } from '../../async/abort.js'
import { shown } from '../../table/checkFrame.js'
import type { OrderBy } from '../../table/contract.js'
import { orderFromKeys } from '../../table/orderKeys.js'
import { previewValue } from '../../values/formatValue.js'
import { compareKeys } from '../../values/keyWriter.js'
import { keyOf } from '../../values/order.js'
import type { Database, Selectable, SqlColumn } from '../dialect/database.js'
import type { EngineRows } from '../engine.js'
import { compared, filterSql, type Comparison } from './filterSql.js'
import { readGroups } from './groupSql.js'
import { columnNamed, decodeColumns, numberPairs, orderTerms, outputs, POSITION, ROW_NUMBER, withWhere } from './pageSql.js'

/** The columns that tell the rows of a result apart. A key is their values in one row. */
class RowKey {
  constructor(private readonly database: Database, readonly columns: SqlColumn[]) {}

  /** Holds for the rows whose key compares so with this one, column by column. */
  compared(op: '<' | '>=', key: unknown[], from = 0): string {
    const test = (op: Comparison): string => compared(this.database, this.columns[from], op, key[from]) ?? this.refuse(`the engine cannot look up ${this.text(key)}`)
    if (from === key.length - 1) return test(op)
    // In this form an index on the first column serves.
    return `(${test(op === '<' ? '<=' : '>=')} AND (${test(op === '<' ? '<' : '>')} OR ${this.compared(op, key, from + 1)}))`
  }

  /** Refuses a null or a repeat, either of which could lose a row between two pages. Gives the indexes of the keys in ascending order. */
  check(keys: unknown[][]): number[] {
    if (keys.some(key => key.includes(null))) this.refuse('a row has null there')
    const type = { kind: 'struct' as const, children: this.columns.map(({ type }, index) => ({ name: String(index), type })) }
    const bytes = keys.map(key => keyOf(Object.fromEntries(key.entries()), type))
    const ascending = [...keys.keys()].sort((a, b) => compareKeys(bytes[a], bytes[b]))
    const repeat = ascending.find((index, at) => at > 0 && compareKeys(bytes[ascending[at - 1]], bytes[index]) === 0)
    if (repeat !== undefined) this.refuse(`several rows have ${this.text(keys[repeat])}`)
    return ascending
  }

  /**
   * The row number of each key: how many rows have a lesser one. One pass counts the rows in each gap between the keys.
   * That needs no sort, and each shard of a cluster counts its own.
   */
  async ranks(keys: unknown[][], from: string, run: (sql: string) => Promise<unknown[][]>): Promise<number[]> {
    const ascending = this.check(keys)
    const below = (at: number): string => this.compared('<', keys[ascending[at]])
    function gap(low: number, high: number): string {
      const middle = low + high >> 1
      return low === high ? String(low) : `CASE WHEN ${below(middle)} THEN ${gap(low, middle)} ELSE ${gap(middle + 1, high)} END`
    }
    const last = keys.length - 1
    const counts = numberPairs(await run(last === 0
      ? `SELECT 0, count(*) FROM ${from} WHERE ${below(last)}`
      : `SELECT ${gap(0, last)} AS hightable_gap, count(*) FROM ${from} WHERE ${below(last)} GROUP BY hightable_gap`))
    const ranks = new Array<number>(keys.length)
    let total = 0
    ascending.forEach((index, at) => { ranks[index] = total += counts.get(at) ?? 0 })
    return ranks
  }

  private text(key: unknown[]): string {
    return key.map((value, index) => previewValue(value, this.columns[index].type, 100)).join(', ')
  }

  private refuse(reason: string): never {
    throw new Error(`${this.columns.map(({ name }) => shown(name)).join(', ')} cannot be the key of this result: ${reason}.`)
  }
}

/** Ends of pages that a view remembers. */
const KEPT_MARKS = 64

/** `lifetime` is that of the whole result, which its filtered views end with. */
function viewOf(database: Database, relation: Selectable, key: RowKey, conditions: string[], lifetime: Lifetime): EngineRows {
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
      return count = Number((await run(`SELECT count(*) FROM ${withWhere(from, conditions)}`, signal)).at(0)?.[0] ?? 0)
    },
    async read({ rowStart, rowEnd, columns: indexes, orderBy, numbered, signal }) {
      const wanted = [...new Set([...key.columns, ...indexes.map(index => columns[index])])]
      // With a row more at each end, a key that repeats across the edge of the page shows too.
      const [start, end] = [Math.max(0, rowStart - 1), Math.min(count, rowEnd + 1)]
      const mark = orderBy ? undefined : marks.get(start)
      const where = withWhere(from, mark ? [...conditions, key.compared('>=', mark)] : conditions)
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
      const withPositions = database.numbered(POSITION, ROW_NUMBER, withWhere(`(${withNumbers}) AS numbered`, conditions), orderOf(orderBy))
      return numberPairs(await run(`SELECT ${ROW_NUMBER}, ${POSITION} FROM (${withPositions}) AS placed WHERE ${ROW_NUMBER} IN (${rowNumbers.join()})`, signal))
    },
    where(filter) {
      const test = filterSql(database, columns, filter)
      return test === undefined ? undefined : viewOf(database, relation, key, [...conditions, test], lifetime)
    },
    groups: request => readGroups({ ...database, run }, columns, withWhere(from, conditions), request),
    close() {
      if (conditions.length === 0) lifetime.close()
    },
  }
}

export function keyedRows(database: Database, relation: Selectable, names: string[]): EngineRows {
  const keyColumns = [...new Set(names)].map(name => columnNamed(relation.columns, name))
  const unfit = keyColumns.find(({ literal }) => !literal)
  if (unfit) throw new TypeError(`The column ${shown(unfit.name)} cannot be a key, because it is of the kind ${unfit.type.kind}.`)
  return viewOf(database, relation, new RowKey(database, keyColumns), [], new Lifetime())
}
