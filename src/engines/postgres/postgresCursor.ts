import { compileFilter } from '../../jobs/compileFilter.js'
import type { CursorTable } from '../../sql/openTables.js'
import type { RowChoice } from '../../sql/run/queryView.js'
import type { Filter } from '../../table/contract.js'
import { decodeValue, type Database } from '../dialect/database.js'
import { filterSql } from '../paging/filterSql.js'
import { columnNamed, orderTerms } from '../paging/pageSql.js'

/** The first fetch is small, since nothing is known yet of how long a row is. */
const FIRST_ROWS = 32
const MOST_ROWS = 4096
/** What the text of one fetch should come to. */
const FETCH_CHARACTERS = 4 * 2 ** 20

let cursors = 0

async function* fetchAll(database: Database, select: string, signal: AbortSignal): AsyncGenerator<unknown[][]> {
  const cursor = `hightable_${cursors++}`
  await database.run(`DECLARE ${cursor} NO SCROLL CURSOR FOR ${select}`, signal)
  try {
    for (let count = FIRST_ROWS; ;) {
      const rows = await database.run(`FETCH ${count} FROM ${cursor}`, signal)
      if (rows.length > 0) yield rows
      if (rows.length < count) return
      let characters = 1
      for (const row of rows) for (const text of row as (string | null)[]) characters += text?.length ?? 0
      count = Math.min(4 * count, MOST_ROWS, Math.ceil(count * FETCH_CHARACTERS / characters))
    }
  } finally {
    // After a failure the transaction takes no statement, and its end closes the cursor.
    await database.run(`CLOSE ${cursor}`, signal).catch(() => undefined)
  }
}

/** A table or a view, by its quoted name. `database` has to be in a transaction, which a cursor needs. */
export async function postgresCursorTable(database: Database, table: string, signal: AbortSignal): Promise<CursorTable> {
  const { from, columns } = await database.describe(`SELECT * FROM ${table}`, signal)
  const shape = { header: columns.map(({ name }) => name), columnTypes: Object.fromEntries(columns.map(({ name, type }) => [name, type])) }

  function where(filter: Filter): string | undefined {
    compileFilter(shape, filter)
    return filterSql(database, columns, filter)
  }

  function select(outputs: string[], { filter, orderBy, offset, limit }: RowChoice): string {
    const order = orderTerms(columns, orderBy)
    return [
      `SELECT ${outputs.join(', ')} FROM ${from}`,
      filter && `WHERE ${where(filter)}`,
      order.length > 0 && `ORDER BY ${order.join(', ')}`,
      limit <= Number.MAX_SAFE_INTEGER && `LIMIT ${limit}`,
      offset > 0 && `OFFSET ${offset}`,
    ].filter(Boolean).join(' ')
  }

  return {
    isCursor: true,
    columns,
    canFilter: filter => where(filter) !== undefined,
    canSort: name => !['list', 'json'].includes(columnNamed(columns, name).type.kind),
    async* read(names, choice, signal) {
      const wanted = names.map(name => columnNamed(columns, name))
      // ORDER BY takes a bare name for an output first, so no output may bear the name of a column.
      const outputs = wanted.map(({ output }, index) => `${output} AS output${index}`)
      for await (const rows of fetchAll(database, select(outputs, choice), signal)) {
        yield rows.map(row => wanted.map((column, index) => decodeValue(column, row[index])))
      }
    },
    async count(choice, signal) {
      const [[count]] = await database.run(`SELECT CAST(count(*) AS text) FROM (${select([], { ...choice, orderBy: undefined })}) AS chosen`, signal)
      return Number(count)
    },
  }
}
