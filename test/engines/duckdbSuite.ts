import { arrayDataFrame, pagedDataFrame, streamDataFrame } from 'hightable/dataframe'
import { engineDataFrame } from 'hightable/engines'
import { describe, expect, it, vi } from 'vitest'
import { readColumn, readRows } from '../support/readRows.ts'
import { opened, WORDS } from './engineSuite.ts'

/** What DuckDB has to do through either client. It needs the table that `describeEngine` makes. */
export function describeDuckDb(name, engine) {
  const query = (query, options) => opened({ engine, query, ...options })
  const rowsOf = async text => readRows(await query(text))

  async function roundTrip(frame) {
    await engine.register('given', frame)
    return query('FROM given')
  }

  describe(name, () => {
    it('sees in a registered frame the values that the table shows', async () => {
      const source = await query('SELECT *, [v0] AS l0, [v3] AS l3, [v4] AS l4, [v6] AS l6, {\'a"\\\': v9} AS s9, [v11] AS l11, [v18] AS l18 FROM every_type')
      const copy = await roundTrip(source)
      for (const column of source.header) {
        expect(copy.columnTypes[column].kind, column).toBe(source.columnTypes[column].kind)
        expect(await readColumn(copy, column), column).toEqual(await readColumn(source, column))
      }
    })

    it('carries any text inside nested values', async () => {
      const texts = [...WORDS, 'NULL', ' a ', '"', 'a\0b', '}],=:', '\\"']
      const string = { kind: 'string' }
      const map = { kind: 'map', children: [{ name: 'key', type: string }, { name: 'value', type: string }] }
      const struct = { kind: 'struct', children: [{ name: '__proto__', type: string }, { name: 'map', type: map }] }
      const columnTypes = { text: string, list: { kind: 'list', children: [{ name: 'element', type: struct }] } }
      const records = texts.map(text => ({ text, list: [{ ['__proto__']: text, map: { [text]: text } }, null] }))
      expect(await readRows(await roundTrip({ ...arrayDataFrame(records), columnTypes }))).toEqual(records.map(Object.values))
    })

    it('takes bytes that the table shows as text for text', async () => {
      const binary = { kind: 'binary' }
      const columnTypes = { text: binary, list: { kind: 'list', children: [{ name: 'element', type: binary }] }, mixed: binary }
      const records = [{ text: 'é', list: ['é', null], mixed: 'a' }, { text: null, list: null, mixed: new Uint8Array([255]) }]
      const copy = await roundTrip({ ...arrayDataFrame(records), columnTypes })
      expect(await readRows(copy)).toEqual([['é', ['é', null], new Uint8Array([97])], [null, null, new Uint8Array([255])]])
    })

    it('finds types that lose nothing for a frame that has none', async () => {
      const copy = await roundTrip(arrayDataFrame([
        { int: 1, float: 1, long: 2 ** 40, huge: 1, mixed: 0.5, date: new Date(1), nested: { a: [1n] }, none: null },
        { int: undefined, float: 0.5, long: 9007199254740993n, huge: 2n ** 100n, mixed: 9007199254740993n, date: null, nested: null, none: null },
      ]))
      expect(await readRows(copy)).toEqual([
        [1, 1, 2n ** 40n, '1', '0.5', '1970-01-01T00:00:00.001Z', '{"a":[1]}', null],
        [null, 0.5, 9007199254740993n, String(2n ** 100n), '9007199254740993', null, null, null],
      ])
    })

    it('keeps as text a decimal that it could not hold, and refuses a value that it would round', async () => {
      const typed = (type, ...values) => ({ ...arrayDataFrame(values.map(value => ({ value }))), columnTypes: { value: type } })
      const wide = `${'9'.repeat(40)}.5`
      expect(await readRows(await roundTrip(typed({ kind: 'decimal', precision: 50, scale: 1 }, wide)))).toEqual([[wide]])
      expect(await readRows(await roundTrip(typed({ kind: 'decimal', precision: 3, scale: 1 }, '0.5', '1000.25')))).toEqual([['0.50'], ['1000.25']])
      await expect(engine.register('given', typed({ kind: 'integer', bits: 32 }, 1.5))).rejects.toThrow('"value" holds 1.5')
      await expect(engine.register('given', typed({ kind: 'interval' }, 'PT0.000000001S'))).rejects.toThrow('"value" holds "PT0.000000001S"')
      expect(await rowsOf('SELECT count(*) FROM given')).toEqual([[2n]])
    })

    it('takes any names, no rows, and a frame that grows', async () => {
      await engine.register('my "file".csv', streamDataFrame({ header: ['a', 'A', 'A_1', ''], rows: Array.from({ length: 40_000 }, (_, a) => ({ a, A: 'x', A_1: true, '': 0.5 })) }))
      const copy = await query('FROM "my ""file"".csv"')
      expect([copy.header, copy.numRows]).toEqual([['a', 'A_2', 'A_1', 'column'], 40_000])
      expect(await readRows(copy, { rowStart: 39_999 })).toEqual([[39_999, 'x', true, 0.5]])
      expect((await roundTrip(pagedDataFrame({ header: ['a'], numRows: 0, fetchPage: () => [] }))).numRows).toBe(0)
    })

    it('reads a frame again only if it is another or has changed, and lets it go', async () => {
      let value = 1
      const fetchPage = vi.fn(() => [{ value }])
      const frame = pagedDataFrame({ header: ['value'], numRows: 1, fetchPage })
      await Promise.all([engine.register('t', frame), engine.register('T', frame)])
      const getCell = vi.spyOn(frame, 'getCell')
      await engine.register('t', frame)
      expect(getCell).not.toHaveBeenCalled()
      value = 2
      frame.invalidate()
      await engine.register('t', frame)
      expect(await rowsOf('FROM t')).toEqual([[2]])
      await engine.unregister('t')
      await expect(query('FROM t')).rejects.toThrow('does not exist')
    })

    it('keeps the latest of two frames that race for a name, and stops one that is aborted', async () => {
      const endless = () => pagedDataFrame({ header: ['value'], numRows: 1, fetchPage: () => new Promise(() => undefined) })
      const slow = engine.register('t', endless()).catch(error => error.name)
      await engine.register('t', arrayDataFrame([{ value: 3 }]))
      const controller = new AbortController()
      const aborted = engine.register('t', endless(), { signal: controller.signal }).catch(error => error.name)
      controller.abort()
      expect([await slow, await aborted, await rowsOf('FROM t')]).toEqual(['AbortError', 'AbortError', [[3]]])
    })

    it('runs its own kinds of query, and its first statements', async () => {
      expect(await rowsOf('SELECT twice(21), row(1, [row(\'a\')]), union_value(n := 1), \'101\'::BIT, 1::BIGNUM')).toEqual([[42, { v1: 1, v2: [{ v1: 'a' }] }, '1', '101', '1']])
      expect(await rowsOf('SELECT [], [NULL], map(), {a: NULL}, map([[1]], [2])')).toEqual([[[], [null], {}, { a: null }, { '[1]': 2 }]])
      expect(await rowsOf('PIVOT (FROM range(4)) ON range % 2 USING sum(range)')).toEqual([['2', '4']])
      expect(await rowsOf('-- all\nSHOW TABLES')).toContainEqual(['every_type'])
      expect((await rowsOf('DESCRIBE SELECT $$;$$ AS a'))[0].slice(0, 2)).toEqual(['a', 'VARCHAR'])
    })

    it('marks a fault that shows only as the query runs', async () => {
      const text = 'SELECT \'é\', CAST(\'x\' || range AS INTEGER) FROM range(3)'
      const message = expect.stringMatching(/^Conversion Error: Could not convert/)
      await expect(query(text)).rejects.toMatchObject({ message, position: { start: 12, end: 16 } })
    })

    it('stops a query that is cancelled', async () => {
      // It would run for days, and the next query waits for the connection.
      const controller = new AbortController()
      const failure = engineDataFrame({ engine, query: 'SELECT count(*) FROM range(1e15::BIGINT) WHERE range % 7 = 1', signal: controller.signal }).catch(error => error.name)
      await new Promise(resolve => setTimeout(resolve, 200))
      controller.abort()
      expect([await failure, await rowsOf('SELECT 1')]).toEqual(['AbortError', [[1]]])
    })

    it('downloads no extension', async () => {
      const settings = await rowsOf('SELECT current_setting(\'autoinstall_known_extensions\'), current_setting(\'autoload_known_extensions\') AND platform LIKE \'wasm%\' FROM pragma_platform()')
      expect(settings).toEqual([[false, false]])
      await expect(query('SELECT \'127.0.0.1\'::INET')).rejects.toThrow(/extension/i)
    })
  })
}
