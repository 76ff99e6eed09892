import fc from 'fast-check'
import { arrayDataFrame, filterDataFrame, sortableDataFrame } from 'hightable/dataframe'
import { engineDataFrame } from 'hightable/engines'
import { describe, expect, it, onTestFinished } from 'vitest'
import { readColumn, readRows } from '../support/readRows.ts'

const OPS = ['=', '!=', '<', '<=', '>', '>=']
const MOMENTS = ['0001-01-01', '2024-02-29T12:34:56.0000005Z', '2024-03-01T00:00+13:00', '-999999999-01-01', '+999999999-01-01', 'infinity', '-infinity', new Date(0)]
const NUMBERS = [0, -0.5, 0.1, '1.0000000000000000000000000000000000000001', 9007199254740993n, 2 ** 63, '-1e80', NaN, Infinity, -Infinity]

/** Values to filter by, beside those of the column: ones that it cannot hold, or that break careless SQL. */
const PROBES = {
  boolean: ['true'],
  integer: NUMBERS,
  float: NUMBERS,
  decimal: NUMBERS,
  date: MOMENTS,
  timestamp: MOMENTS,
  time: ['12:00:00.0000000', '00:00:00.000000001', '25:00', '-01:00'],
  interval: ['P30D', '-PT0.0000001S', 'P1Y', 'P99999999999D'],
  string: ['\' OR 1=1 --', '\\', 'a', '\uffff'],
  binary: ['a', new Uint8Array([0])],
  uuid: ['80000000-0000-0000-0000-00000000000A'],
}

export const WORDS = ['', 'a', 'B', 'éclair', 'ÉCLAIR', 'it\'s', 'back\\slash', '100%_[x].*', 'İstanbul', 'ΟΔΟΣ', '\u212aelvin', '😀', '\ufeffx\ny', '\uff5e', 'null']

/** `columns` maps a type in SQL to our type of it, and pairs of a text that it is cast from and the value that has to come of it. */
export function typesTable(columns, cast) {
  const entries = Object.entries(columns)
  const length = 1 + Math.max(...entries.map(([, [, ...pairs]]) => pairs.length))
  const pairsOf = row => entries.map(([, [, ...pairs]]) => pairs[row % (pairs.length + 1)] ?? [null, null])
  const rows = Array.from({ length }, (_, id) => pairsOf(id))
  const selects = rows.map((pairs, id) => `SELECT ${id} AS id, ${pairs.map(([text], index) => `${cast(text, entries[index][0])} AS v${index}`).join(', ')}`)
  const records = rows.map((pairs, id) => ({ id, ...Object.fromEntries(pairs.map(([text, value = text], index) => [`v${index}`, value])) }))
  return { select: selects.join(' UNION ALL '), records, named: entries.map(([sqlType, [type]], index) => ({ sqlType, type, column: `v${index}` })) }
}

export async function opened(options) {
  const frame = await engineDataFrame(options)
  onTestFinished(() => frame.close())
  return frame
}

async function idsOf(frame, orderBy) {
  await frame.finish?.()
  const ids = await readColumn(frame, 'id', { orderBy })
  return ids.map((id, row) => [id, frame.getRowNumber({ row, orderBy }).value])
}

/**
 * What every engine has to do. The frames that we sort and filter ourselves are the oracle.
 * `dialect` has `columns`, `cast`, `range(count)`, a query of `id`s, and `createTable(name, select)`. `isThorough` tries every op with every value.
 */
export function describeEngine(name, getEngine, dialect, { isThorough = false } = {}) {
  const { select, records, named } = typesTable(dialect.columns, dialect.cast)
  const ordered = named.filter(({ type }) => type.kind in PROBES)
  const valuesOf = ({ column, type }) => [...new Set(records.map(record => record[column])), ...PROBES[type.kind]]
  let created

  async function pair(key) {
    await (created ??= dialect.createTable('every_type', select))
    const frame = await opened({ engine: getEngine(), query: key ? 'SELECT * FROM every_type' : 'SELECT * FROM every_type ORDER BY id', key })
    return [frame, sortableDataFrame({ ...arrayDataFrame(records), columnTypes: frame.columnTypes })]
  }

  describe(`${name} as an engine`, () => {
    describe.each([['copied', undefined], ['with a key', 'id']])('%s', (_, key) => {
      it('gives each type and value exactly', async () => {
        const [frame] = await pair(key)
        for (const { sqlType, column, type } of named) {
          expect(frame.columnTypes[column], sqlType).toMatchObject(type)
          expect(await readColumn(frame, column), sqlType).toEqual(records.map(record => record[column]))
        }
      })

      it('sorts each type in our order', async () => {
        const [frame, oracle] = await pair(key)
        for (const [index, { sqlType, column, type }] of named.entries()) {
          for (const direction of isThorough ? ['ascending', 'descending'] : [index % 2 === 0 === !key ? 'ascending' : 'descending']) {
            const [actual, expected] = [await idsOf(frame, { column, direction }), await idsOf(oracle, { column, direction })]
            // The order of nested values is the engine's own.
            if (type.kind in PROBES) expect(actual, `${sqlType} ${direction}`).toEqual(expected)
            else expect(actual.toSorted(), sqlType).toEqual(expected.toSorted())
          }
        }
      })

      it('keeps the rows that we would, under any filter', async () => {
        const [frame, oracle] = await pair(key)
        const test = fc.constantFrom(...ordered).chain(entry => fc.oneof(
          fc.record({ op: fc.constantFrom(...OPS), value: fc.constantFrom(...valuesOf(entry)) }),
          fc.record({ op: fc.constant('in'), value: fc.subarray(valuesOf(entry)) }),
          fc.record({ op: fc.constant('contains'), value: fc.constantFrom('', '0', 'A', '.5', 'T1') }),
          fc.record({ op: fc.constantFrom('is null', 'is not null') }),
        ).map(rest => ({ column: entry.column, ...rest })))
        const { filter } = fc.letrec(tie => ({
          filter: fc.oneof({ maxDepth: 3 }, test, tie('filter').map(not => ({ not })), ...['and', 'or'].map(word => fc.array(tie('filter'), { maxLength: 3 }).map(parts => ({ [word]: parts })))),
        }))
        await fc.assert(fc.asyncProperty(filter, async filter => {
          const view = filterDataFrame(frame, filter)
          expect(await idsOf(view)).toEqual(await idsOf(filterDataFrame(oracle, filter)))
          view.close()
        }), { numRuns: isThorough ? 200 : 20 })
      })
    })

    it('compares each type with values that it cannot hold, and sends no row to do so', async () => {
      const [frame, oracle] = await pair()
      const text = ordered.find(({ type }) => type.kind === 'string').column
      const opsAt = at => isThorough ? OPS : [OPS[at % OPS.length]]
      const filters = [
        ...ordered.flatMap(entry => valuesOf(entry).flatMap((value, at) => opsAt(at).map(op => ({ column: entry.column, op, value })))),
        ...ordered.map(entry => ({ not: { column: entry.column, op: 'in', value: valuesOf(entry).slice(1).filter(value => value !== null) } })),
        ...[...WORDS, 'É', 'i', 'i̇s', '\u0307', 'ς', 'οδοσ', 'K', '%', '.', '[', '\\', '\n'].map(value => ({ column: text, op: 'contains', value })),
      ]
      for (const filter of filters) {
        const [view, expected] = [filterDataFrame(frame, filter), filterDataFrame(oracle, filter)]
        await Promise.all([view.fetch({ rowStart: 0, rowEnd: 0 }), expected.finish()])
        expect([filter, view.complete, view.numRows]).toEqual([filter, true, expected.numRows])
        view.close()
      }
    })

    it('takes a column of any plain type as its key', async () => {
      await pair()
      for (const { sqlType, column } of isThorough ? ordered : ordered.filter((_, index) => index % 4 === 0)) {
        const count = records.findIndex(record => record[column] === null)
        const frame = await opened({ engine: getEngine(), query: `SELECT id, ${column} FROM every_type WHERE id < ${count}`, key: [column, 'id'] })
        const oracle = sortableDataFrame({ ...arrayDataFrame(records.slice(0, count)), columnTypes: frame.columnTypes })
        const inKeyOrder = await readColumn(oracle, 'id', { orderBy: { column } })
        expect(await idsOf(frame, { column: 'id' }), sqlType).toEqual(records.slice(0, count).map(({ id }) => [id, inKeyOrder.indexOf(id)]))
      }
    })

    it('loses and repeats no row among ties, or of a query that differs each time', async () => {
      const query = `SELECT id, id % 2 AS tie, ${dialect.random} AS luck FROM (${dialect.range(1000)}) AS ids ORDER BY luck`
      for (const key of [undefined, ['tie', 'id']]) {
        const frame = await opened({ engine: getEngine(), query, key, maxCacheBytes: 0 })
        const ids = []
        for (const rowStart of [750, 0, 250, 500]) ids.push(...await readColumn(frame, 'id', { rowStart, rowEnd: rowStart + 250, orderBy: { column: 'tie' } }))
        expect(new Set(ids).size).toBe(1000)
      }
    })

    it('takes awkward names, comments, a semicolon and no rows', async () => {
      const query = '/* ; */ SELECT 1 AS "a b", \'x;\' AS "select", 2 AS "__proto__", NULL AS "it\'s", 3 AS c0 -- ; )\n; -- the end'
      const frame = await opened({ engine: getEngine(), query })
      expect(frame.header).toEqual(['a b', 'select', '__proto__', 'it\'s', 'c0'])
      for (const column of frame.header) expect(await readRows(frame, { orderBy: { column } })).toEqual([[1, 'x;', 2, null, 3]])
      expect((await opened({ engine: getEngine(), query: 'SELECT 1 AS a, 1 AS a' })).header).toEqual(['a', 'a_1'])
      for (const key of [undefined, 'id']) {
        const empty = await opened({ engine: getEngine(), query: dialect.range(0), key })
        expect([empty.header, await readRows(empty, { orderBy: { column: 'id' } })]).toEqual([['id'], []])
      }
    })

    it('marks the fault in a bad query, and works on', async () => {
      const marked = query => engineDataFrame({ engine: getEngine(), query })
        .catch(({ message, position }) => [message, query.slice(position?.start, position?.end)])
      expect(await marked('SELECT \'é😀\',\n  1 frm wrong')).toEqual([expect.stringMatching(/syntax error/i), 'wrong'])
      expect(await marked('SELECT 1 AS a WHERE ')).toEqual([expect.stringMatching(/syntax error/i), 'WHERE'])
      expect(await marked('SELECT 1; DROP TABLE every_type')).toEqual([expect.stringContaining('one statement'), 'DROP'])
      expect(await marked('SELECT \'é😀\', nope')).toEqual([expect.stringContaining('nope'), dialect.placesNames === false ? 'SELECT \'é😀\', nope' : 'nope'])
      expect(await readRows(await opened({ engine: getEngine(), query: 'SELECT 1' }))).toEqual([[1]])
    })

    it('refuses a key that repeats, is null or is missing', async () => {
      const open = (key, value) => opened({ engine: getEngine(), query: `SELECT ${value} AS k FROM (${dialect.range(300)}) AS ids`, key })
      await expect(readRows(await open('k', 'CASE WHEN id = 256 THEN id - id + 255 ELSE id END'), { rowEnd: 1 })).rejects.toThrow('several rows have 255')
      await expect(readRows(await open('k', 'nullIf(id, 7)'))).rejects.toThrow('"k" cannot be the key of this result: a row has null')
      await expect(open('nope', 'id')).rejects.toThrow('no column named "nope"')
    })
  })
}
