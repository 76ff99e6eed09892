import { DuckDBInstance } from '@duckdb/node-api'
import { PGlite } from '@electric-sql/pglite'
import { aggregateDataFrame, computedDataFrame, editableDataFrame, sortableDataFrame } from 'hightable/dataframe'
import { duckdbEngine, postgresEngine } from 'hightable/engines'
import { afterAll, expect, it, vi } from 'vitest'
import { duckdb, postgres } from '../../engines/dialects.ts'
import { opened } from '../../engines/engineSuite.ts'
import { describeGroups } from '../../engines/groupsSuite.ts'
import { readRows } from '../../support/readRows.ts'

const instance = await DuckDBInstance.create()
const own = await instance.connect()
const engine = duckdbEngine(() => instance, { initQueries: ['SET TimeZone = \'Asia/Kolkata\''] })
const client = new PGlite()
await client.exec(postgres.oddSettings)
const pglite = postgresEngine(client)
afterAll(() => Promise.all([engine.close(), pglite.close().then(() => client.close())]))

describeGroups('DuckDB', () => engine, { ...duckdb, createTable: (name, select) => own.run(`CREATE TABLE ${name} AS ${select}`) })
describeGroups('PGlite', () => pglite, { ...postgres, createTable: (name, select) => client.exec(`CREATE TABLE ${name} AS ${select}`) })

const total = { aggregates: { total: { op: 'sum', column: 'id' } } }

it('asks the engine again after invalidate(), through views that leave its rows as they are', async () => {
  await own.run('CREATE TABLE growing AS SELECT range AS id FROM range(4)')
  const read = vi.fn()
  const frame = await opened({ engine: { ...engine, open: async (...query) => ({ ...await engine.open(...query), read }) }, query: 'FROM growing', key: 'id' })
  const result = await aggregateDataFrame(sortableDataFrame(computedDataFrame(frame, { twice: { from: ['id'], value: ({ id }) => 2n * id } })), total)
  expect(await readRows(result)).toEqual([[6n]])
  await own.run('INSERT INTO growing VALUES (10)')
  frame.invalidate()
  expect(await readRows(result)).toEqual([[16n]])
  expect(read).not.toHaveBeenCalled()
})

it('has the engine group an editable frame until its edits matter', async () => {
  const groups = vi.fn()
  async function open(...query) {
    const rows = await engine.open(...query)
    return { ...rows, groups: groups.mockImplementation(rows.groups) }
  }
  const edited = editableDataFrame(await opened({ engine: { ...engine, open }, query: duckdb.range(5) }))
  const result = await aggregateDataFrame(edited, total)
  expect(await readRows(result)).toEqual([[10n]])
  edited.edit([{ rowNumber: 0, column: 'id', value: 100 }])
  expect([await readRows(result), groups.mock.calls.length]).toEqual([[[110n]], 1])
})

it('reads the rows of an engine that cannot group', async () => {
  const older = { ...engine, open: async (...query) => ({ ...await engine.open(...query), groups: undefined }) }
  expect(await readRows(await aggregateDataFrame(await opened({ engine: older, query: duckdb.range(5) }), total))).toEqual([[10n]])
})

it('gives a result that an engine takes as a table', async () => {
  const frame = await opened({ engine, query: 'SELECT 9223372036854775807 AS id FROM range(3)' })
  await engine.register('totals', await aggregateDataFrame(frame, { aggregates: { ...total.aggregates, n: { op: 'count' } } }))
  expect(await readRows(await opened({ engine, query: 'SELECT total + n FROM totals' }))).toEqual([['27670116110564327424']])
})
