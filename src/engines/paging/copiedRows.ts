// A result with no key is copied into a temporary table, with its rows numbered. A sorted or filtered view of it is
// another table, from positions to those numbers. So the engine sorts once for each order, and a deep page costs no more than the first.
import { closedError } from '../../async/abort.js'
import { SharedJobs } from '../../async/sharedWork.js'
import type { OrderBy } from '../../table/contract.js'
import { orderId } from '../../table/orderKeys.js'
import { temporaryName, type Database, type Selectable, type SqlColumn } from '../dialect/database.js'
import type { EngineRows } from '../engine.js'
import { filterSql } from './filterSql.js'
import { readGroups } from './groupSql.js'
import { decodeColumns, numberPairs, orderTerms, outputs, POSITION, ROW_NUMBER, withWhere } from './pageSql.js'

/** A table that is made when it is first used, and dropped once it is neither wanted nor in use. */
class TemporaryTable {
  private readonly making = new SharedJobs<string>()
  private name: string | undefined
  private users = 0
  private isWanted = true

  constructor(private readonly database: Database, private readonly select: string, private readonly indexed: string) {}

  async use<Result>(signal: AbortSignal | undefined, work: (name: string) => Promise<Result>): Promise<Result> {
    if (!this.isWanted) throw closedError()
    this.users++
    try {
      return await work(this.name ?? await this.making.run('', signal, signal => this.make(signal)))
    } finally {
      this.users--
      this.tidy()
    }
  }

  release(): void {
    this.isWanted = false
    this.tidy()
  }

  private async make(signal: AbortSignal): Promise<string> {
    const name = temporaryName()
    try {
      await this.database.createTable(name, this.select, this.indexed, signal)
    } catch (error) {
      // The statement may have ended before the cancel reached it.
      this.drop(name)
      throw error
    }
    if (signal.aborted) this.drop(name)
    else this.name = name
    return name
  }

  private tidy(): void {
    if (this.isWanted || this.users > 0 || this.name === undefined) return
    this.drop(this.name)
    this.name = undefined
  }

  private drop(name: string): void {
    // If this fails the connection is gone, and its tables with it.
    this.database.dropTable(name).catch(() => undefined)
  }
}

/** Orders whose tables a view keeps. */
const KEPT_ORDERS = 3

function between(column: string, start: number, end: number): string {
  return `${column} >= ${start} AND ${column} < ${end}`
}

/** `parent` holds the open views of the rows that these were filtered from. They close with those. */
function viewOf(database: Database, columns: SqlColumn[], copy: TemporaryTable, conditions: string[], parent?: Set<EngineRows>): EngineRows {
  /** In order of use, the oldest first. */
  const orders = new Map<string, TemporaryTable>()
  const views = new Set<EngineRows>()
  let isClosed = false

  function withPositions<Result>(
    orderBy: OrderBy | undefined,
    signal: AbortSignal | undefined,
    work: (table: string, positions: string) => Promise<Result>,
  ): Promise<Result> {
    return copy.use(signal, table => {
      if (isClosed) throw closedError()
      const id = orderId(orderBy)
      const select = database.numbered(POSITION, ROW_NUMBER, withWhere(table, conditions), [...orderTerms(columns, orderBy), ROW_NUMBER].join(', '))
      const positions = orders.get(id) ?? new TemporaryTable(database, select, POSITION)
      orders.delete(id)
      orders.set(id, positions)
      for (const [oldId, old] of [...orders].slice(0, -KEPT_ORDERS)) {
        orders.delete(oldId)
        old.release()
      }
      return positions.use(signal, name => work(table, name))
    })
  }

  const view: EngineRows = {
    columns,
    isLive: false,
    count: signal => copy.use(signal, async table => {
      const count = Number((await database.run(`SELECT count(*) FROM ${withWhere(table, conditions)}`, signal)).at(0)?.[0] ?? 0)
      if (count <= (database.maxCopiedRows ?? Infinity)) return count
      throw new RangeError(`This result has more than ${count - 1} rows, which is too many to copy. Give engineDataFrame a key, and it copies nothing.`)
    }),
    async read({ rowStart, rowEnd, columns: indexes, orderBy, signal }) {
      const wanted = indexes.map(index => columns[index])
      async function readRows(table: string, where: string, rowNumbers: number[]): Promise<{ columns: unknown[][], rowNumbers: number[] }> {
        if (wanted.length === 0) return { columns: [], rowNumbers }
        const rows = await database.run(`SELECT ${[...outputs(wanted), ROW_NUMBER].join(', ')} FROM ${table} WHERE ${where}`, signal)
        const byNumber = new Map(rows.map(row => [Number(row[wanted.length]), row]))
        const inOrder = rowNumbers.flatMap(rowNumber => byNumber.has(rowNumber) ? [byNumber.get(rowNumber) as unknown[]] : [])
        if (inOrder.length !== rowEnd - rowStart) throw new Error(`The engine gave ${inOrder.length} of the rows ${rowStart} to ${rowEnd}. Does a setting limit its results?`)
        return { columns: await decodeColumns(inOrder, wanted, signal), rowNumbers }
      }
      if (!orderBy && conditions.length === 0) {
        const rowNumbers = Array.from({ length: rowEnd - rowStart }, (_, index) => rowStart + index)
        return copy.use(signal, table => readRows(table, between(ROW_NUMBER, rowStart, rowEnd), rowNumbers))
      }
      return withPositions(orderBy, signal, async (table, positions) => {
        const page = `SELECT ${ROW_NUMBER} FROM ${positions} WHERE ${between(POSITION, rowStart, rowEnd)}`
        const rowNumbers = (await database.run(`${page} ORDER BY ${POSITION}`, signal)).map(([rowNumber]) => Number(rowNumber))
        return readRows(table, `${ROW_NUMBER} IN (${page})`, rowNumbers)
      })
    },
    locate: (rowNumbers, orderBy, signal) => withPositions(orderBy, signal, async (_table, positions) => (
      numberPairs(await database.run(`SELECT ${ROW_NUMBER}, ${POSITION} FROM ${positions} WHERE ${ROW_NUMBER} IN (${rowNumbers.join()})`, signal))
    )),
    where(filter) {
      const test = filterSql(database, columns, filter)
      return test === undefined ? undefined : viewOf(database, columns, copy, [...conditions, test], views)
    },
    groups: request => copy.use(request.signal, table => readGroups(database, columns, withWhere(table, conditions), request)),
    close() {
      isClosed = true
      for (const positions of orders.values()) positions.release()
      for (const child of views) child.close()
      if (parent) parent.delete(view)
      else copy.release()
    },
  }
  parent?.add(view)
  return view
}

/** The query runs when the rows are first counted. */
export function copiedRows(database: Database, { from, columns }: Selectable): EngineRows {
  const list = [...new Set(columns.map(({ sql, stored }) => stored ? `${stored} AS ${sql}` : sql))].join(', ')
  const limit = database.maxCopiedRows === undefined ? '' : ` LIMIT ${database.maxCopiedRows + 1}`
  return viewOf(database, columns, new TemporaryTable(database, database.numbered(ROW_NUMBER, list, from + limit, ''), ROW_NUMBER), [])
}
