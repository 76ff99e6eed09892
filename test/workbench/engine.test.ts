import { DuckDBInstance } from '@duckdb/node-api'
import { arrayDataFrame } from 'hightable/dataframe'
import { duckdbEngine, engineDataFrame } from 'hightable/engines'
import { expect, it, onTestFinished, vi } from 'vitest'
import { QueryOpener } from '../../src/workbench/run/queryOpener.ts'

const one = n => arrayDataFrame([{ n }])

function duckdb(options?) {
  const engine = duckdbEngine(() => DuckDBInstance.create(), options)
  onTestFinished(() => engine.close())
  return engine
}

async function firstCell(opening) {
  const frame = await opening
  await frame.fetch({ rowStart: 0, rowEnd: 1 })
  const { value } = frame.getCell({ row: 0, column: frame.header[0] })
  frame.close()
  return Number(value)
}

const ask = (opener, query, sources) => firstCell(opener.open(query, sources, new AbortController().signal))
const askDirectly = (engine, query) => firstCell(engineDataFrame({ engine, query }))

it('registers the tables that the query names, of each kind, and no other', async () => {
  const engine = duckdb()
  const register = vi.spyOn(engine, 'register')
  const source = {
    columns: ['n'],
    scan: () => ({ appliedWhere: false, appliedLimitOffset: false, async* rows() { yield { columns: ['n'], cells: { n: async () => 100 } } } }),
  }
  const tables = { Frame: one(1), 'an "array"': [{ n: 10 }], source, n: one(0) }
  expect(await ask(new QueryOpener(), 'SELECT f.n + a.n + source.n AS n FROM frame f, "an ""array""" a CROSS JOIN source', { engine, tables })).toBe(111)
  expect(register.mock.calls.map(([name]) => name)).toEqual(['Frame', 'an "array"', 'source'])
})

it('asks a function for files, and leaves other names to the engine', async () => {
  const engine = duckdb({ initQueries: ['CREATE TABLE own AS SELECT 10 AS n'] })
  const tables = vi.fn(name => name === 'a.csv' ? one(1) : undefined)
  expect(await ask(new QueryOpener(), 'WITH w AS (FROM \'a.csv\') SELECT w.n + own.n FROM w, own', { engine, tables })).toBe(11)
  expect(tables.mock.calls.map(([name]) => name)).toEqual(['a.csv', 'own'])
})

it('follows a table that is replaced, and forgets one that is taken away', async () => {
  const [engine, opener] = [duckdb(), new QueryOpener()]
  expect(await ask(opener, 'FROM t', { engine, tables: { t: one(1) } })).toBe(1)
  expect(await ask(opener, 'FROM t', { engine, tables: { t: one(2) } })).toBe(2)
  await expect(ask(opener, 'FROM t', { engine, tables: {} })).rejects.toThrow('does not exist')
})

it('keeps a table on a shared engine until the last workbench lets go', async () => {
  const [engine, first, second] = [duckdb(), new QueryOpener(), new QueryOpener()]
  const sources = { engine, tables: { t: one(1) } }
  for (const opener of [first, second]) await ask(opener, 'FROM t', sources)
  first.release()
  await ask(first, 'SELECT 1', { engine })
  expect(await askDirectly(engine, 'FROM t')).toBe(1)
  second.release()
  await ask(second, 'SELECT 1', { engine })
  await expect(askDirectly(engine, 'FROM t')).rejects.toThrow('does not exist')
})

it('keeps its tables on the engine while it runs on squirreling, so that a switch back copies nothing', async () => {
  const [engine, opener, tables] = [duckdb(), new QueryOpener(), { t: one(1) }]
  const unregister = vi.spyOn(engine, 'unregister')
  for (const sources of [{ engine, tables }, { tables }, { engine, tables }]) expect(await ask(opener, 'SELECT n FROM t', sources)).toBe(1)
  expect(unregister).not.toHaveBeenCalled()
})
