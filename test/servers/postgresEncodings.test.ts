import { arrayDataFrame, filterDataFrame, sortableDataFrame } from 'hightable/dataframe'
import { engineDataFrame, postgresEngine } from 'hightable/engines'
import pg from 'pg'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { opened } from '../engines/engineSuite.ts'
import { readColumn, readRows } from '../support/readRows.ts'
import { createEncoded, ENCODED_WORDS, FOREIGN_WORDS } from './encodedDatabases.ts'
import { startPostgres } from './startPostgres.ts'

const { config, stop } = await startPostgres()
afterAll(stop)

describe.each(Object.keys(ENCODED_WORDS))('a database in %s', database => {
  const words = ENCODED_WORDS[database]
  const client = new pg.Client({ ...config, database })
  const engine = postgresEngine(client)
  const oracle = sortableDataFrame({ ...arrayDataFrame(words.map((word, id) => ({ id, word }))), columnTypes: { word: { kind: 'string' } } })
  beforeAll(() => createEncoded(config, database).then(() => client.connect()))
  afterAll(() => engine.close().then(() => client.end()))

  async function idsWhere(frame, filter) {
    const view = filterDataFrame(frame, filter)
    await view.finish()
    return readColumn(view, 'id').finally(() => view.close())
  }

  describe.each([undefined, 'id'])('with the key %s', key => {
    const open = () => opened({ engine, query: 'SELECT * FROM words ORDER BY id', key })

    it('gives each text, and sorts by code point', async () => {
      const frame = await open()
      expect(await readColumn(frame, 'word')).toEqual(words)
      for (const direction of ['ascending', 'descending']) {
        const orderBy = { column: 'word', direction }
        expect(await readRows(frame, { orderBy })).toEqual(await readRows(oracle, { orderBy }))
      }
    })

    it.each(['contains', '=', '!=', '<', '>=', 'in'])('keeps the rows that we would for %s, also of a text that it cannot hold', async op => {
      const frame = await open()
      for (const text of [...words.filter(word => op === 'contains' ? typeof word === 'string' : word !== null), ...FOREIGN_WORDS]) {
        const filter = { column: 'word', op, value: op === 'in' ? [text, 'a'] : text }
        expect([filter, await idsWhere(frame, filter)]).toEqual([filter, await idsWhere(oracle, filter)])
      }
    })

    it('answers contains itself, on a number too', async () => {
      const frame = await open()
      for (const filter of [{ column: 'word', op: 'contains', value: 'É' }, { not: { column: 'id', op: 'contains', value: 'k' } }]) {
        const view = filterDataFrame(frame, filter)
        await view.fetch({ rowStart: 0, rowEnd: 0 })
        expect([view.complete, view.numRows]).toEqual([true, (await idsWhere(oracle, filter)).length])
      }
    })
  })

  it('takes a text as its key', async () => {
    const frame = await opened({ engine, query: 'SELECT * FROM words WHERE word IS NOT NULL', key: 'word' })
    const inOrder = (await readRows(oracle, { orderBy: { column: 'word' } })).slice(0, -1)
    expect(await readRows(frame)).toEqual(inOrder)
    const orderBy = { column: 'id' }
    const ids = await readColumn(frame, 'id', { orderBy })
    expect(ids.map((_, row) => inOrder[frame.getRowNumber({ row, orderBy }).value][0])).toEqual(ids)
  })

  it('gives the texts of an array', async () => {
    expect(await readRows(await opened({ engine, query: 'SELECT array_agg(word ORDER BY id) FROM words' }))).toEqual([[words]])
  })

  it('marks the fault in a query', async () => {
    const query = `SELECT '${words[0].repeat(9)}', nope, 1`
    const { position } = await engineDataFrame({ engine, query }).catch(error => error)
    expect(query.slice(position.start, position.end)).toBe('nope')
  })
})
