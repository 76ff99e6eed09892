import { describe, expect, it, vi } from 'vitest'
import { sqlDataFrame } from 'hightable/sql'
import { readRows } from '../support/readRows.ts'
import { numbers, openQuery, queryColumn, queryRows } from './results.ts'

describe('tables', () => {
  it('are opened once each by a function, and never for a CTE', async () => {
    const open = vi.fn(async () => numbers(2))
    const query = `WITH a AS (SELECT * FROM a), b AS (SELECT * FROM A JOIN 'x y.csv' c ON a.id = c.id)
      SELECT count(*) FROM b JOIN "x y.csv" d ON true WHERE EXISTS (FROM public.order) AND extract(YEAR FROM '2020-01-01') > 0`
    expect(await queryRows(query, open)).toEqual([[4]])
    expect(open.mock.calls).toEqual(['a', 'x y.csv', 'public.order'].map(name => [name, expect.any(AbortSignal)]))
  })

  it('say what is wrong with them', async () => {
    const open = tables => sqlDataFrame({ query: 'FROM t', tables })
    await expect(open(() => undefined)).rejects.toMatchObject({ message: 'There is no table named "t" (line 1, column 6).', position: { start: 5, end: 6 } })
    await expect(open(() => Promise.reject(new Error('404')))).rejects.toThrow('404')
    await expect(open({ t: 5 })).rejects.toThrow('has to be a DataFrame')
    await expect(open({ t: Promise.resolve([]) })).rejects.toThrow('Await it first')
    await expect(open(undefined)).rejects.toThrow('tables has to be')
  })

  it('may be empty, or the result of another query', async () => {
    expect(await queryRows('SELECT count(*) FROM t', { t: [] })).toEqual([[0]])
    const inner = await openQuery('SELECT id * 2 AS twice FROM t', { t: numbers(4) })
    expect(await queryRows('SELECT sum(twice) FROM r WHERE twice > 2', { r: inner })).toEqual([[10]])
  })
})

describe('a minus with no space after it', () => {
  it('subtracts after a keyword that ends a value', async () => {
    const query = 'SELECT year-1, t.year -0.5, t.order-1, s[\'a\']-1, CASE WHEN true THEN -1 ELSE -2 END-1 FROM t WHERE year-1 BETWEEN -1 AND 2023'
    expect(await queryRows(query, { t: [{ year: 2024, order: 5, s: { a: 3 } }] })).toEqual([[2023, 2023.5, 4, 2, -2]])
  })
})

describe('column names', () => {
  const names = ['a', 'A', 'a_1', 'x.y', '__proto__', 'constructor', '']
  const t = [Object.fromEntries(names.map((name, index) => [name, index]))]

  it.each(['SELECT * FROM t', 'SELECT DISTINCT * FROM t', 'SELECT u.* FROM t JOIN t u ON t."x.y" = u."x.y"'])('may be anything in %s', async query => {
    const frame = await openQuery(query, { t })
    expect([frame.header, await readRows(frame, { rowEnd: 1 })]).toEqual([names, [names.map((_, index) => index)]])
  })

  it('match exactly before they match in any case', async () => {
    expect(await queryColumn('SELECT a FROM t ORDER BY A', { t: [{ a: 1, A: 2 }, { a: 2, A: 1 }] })).toEqual([2, 1])
  })

  it('are the source\'s, the alias or the text, with a suffix for a repeat', async () => {
    const { header } = await openQuery('SELECT a, a, A_1, (a +\n 1), a AS "B" FROM t', { t })
    expect(header).toEqual(['a', 'a_2', 'a_1', '(a + 1)', 'B'])
  })
})

describe('a bad query', () => {
  const tables = { t: [{ id: 1, Word: 'a', WORD: 'b' }, { id: 2, Word: 'c', WORD: 'd' }] }

  it.each([
    ['SELECT id\nFROM t WHERE «»', 'Expected expression after "WHERE" but found end of query (line 2, column 14).'],
    ['SELECT «nope» FROM t', 'The columns are "id", "Word", "WORD"'],
    ['SELECT «"ID"» FROM t', 'no column named "ID"'],
    ['SELECT «word» FROM t', 'it may be "Word", "WORD"'],
    ['SELECT «id» FROM t JOIN t u ON true', 'put the name of its table before it'],
    ['SELECT «u.id» FROM t', 'no table named "u"'],
    ['SELECT * FROM «toString»', 'The tables are "t"'],
    ['SELECT * FROM t «JOIN t» ON true', 'Give one of them an alias'],
    ['SELECT «nope»(id) FROM t', 'nope'],
    ['SELECT «id», count(*) FROM t', 'has to be in GROUP BY'],
    ['SELECT sum(«max(id)») FROM t', 'cannot be used here'],
    ['SELECT id FROM t WHERE «row_number() OVER ()» = 1', 'only in the SELECT list'],
    ['SELECT id FROM t ORDER BY «2»', 'no column number 2'],
    ['SELECT «(SELECT id FROM t)» FROM t', 'more than one row'],
    ['SELECT id FROM t WHERE «id IN (SELECT * FROM t)»', 'one column, not 3'],
    ['SELECT (SELECT «sum(t.id)» FROM t u) FROM t', 'a column of that subquery'],
    ['SELECT id FROM t UNION «SELECT id, id FROM t»', 'same number of columns'],
    ['SELECT CAST(«Word» AS INT) FROM t', '"a" is not a finite number'],
    ['SELECT sum(«Word») FROM t', '"a" is not a number'],
    ['SELECT id FROM t WHERE CURRENT_DATE > «\'soon\'»', 'cannot be read as a value of type date'],
    ['SELECT date_trunc(«\'decade\'», Word) FROM t', 'has to be one of'],
    ['SELECT id FROM t; «DROP» TABLE t', 'Expected the end of the query'],
  ])('names the place in %s', async (marked, message) => {
    const position = { start: marked.indexOf('«'), end: marked.indexOf('»') - 1 }
    await expect(queryRows(marked.replace(/[«»]/g, ''), tables)).rejects.toMatchObject({ message: expect.stringContaining(message), position })
  })
})

describe('values with no column type', () => {
  it('compares a Date, a number and a text with a literal', async () => {
    const t = [{ at: new Date('2019-06-01'), n: 5 }, { at: new Date('2020-06-01'), n: 30n }, { at: '2021-01-01', n: 'n/a' }, {}]
    expect(await queryColumn('SELECT n FROM t WHERE at > \'2020-01-01\'', { t })).toEqual([30n, 'n/a'])
    expect(await queryColumn('SELECT n FROM t WHERE at IN (\'2019-06-01\') OR n = \'30\'', { t })).toEqual([5, 30n])
    expect(await queryColumn('SELECT n FROM t WHERE at < CURRENT_DATE', { t })).toEqual([5, 30n, 'n/a'])
    expect(await queryColumn('SELECT n FROM t WHERE NOT n > 10', { t })).toEqual([5])
    expect(await queryColumn('SELECT NOT n > 10 FROM t', { t })).toEqual([true, false, null, null])
  })

  it('takes a long list of texts that read as numbers', async () => {
    const list = Array.from({ length: 10_000 }, (_, index) => `'${index}'`).join()
    expect(await queryColumn(`SELECT n FROM t WHERE n IN (${list})`, { t: ['7', '07', 7, -1, null].map(n => ({ n })) })).toEqual(['7', 7])
  })

  it('leaves a Date as it was', async () => {
    const t = [{ at: new Date('2020-01-31T10:00:00.123Z') }]
    expect(await queryRows('SELECT at + INTERVAL 1 MONTH, date_trunc(\'year\', at), at FROM t', { t }))
      .toEqual([['2020-02-29T10:00:00.123Z', '2020-01-01', '2020-01-31T10:00:00.123Z'].map(text => new Date(text))])
  })

  it('keeps the digits of a bigint, in JSON too', async () => {
    const t = [{ n: 9007199254740993n, doc: '{"n":9007199254740993}' }]
    expect(await queryRows('SELECT n + 2, json_extract(doc, \'$.n\'), value FROM t, json_each(doc)', { t })).toEqual([[t[0].n + 2n, t[0].n, t[0].n]])
  })

  it('gives one random number for an alias, and another for the next call', async () => {
    const rows = await queryRows('SELECT random() AS a, random() FROM t WHERE a < 0.5 ORDER BY a', { t: numbers(100) })
    expect(rows.map(([a]) => a)).toEqual(rows.map(([a]) => a).filter(a => a < 0.5).sort((a, b) => a - b))
    expect(rows.some(([, b]) => b > 0.5)).toBe(true)
  })

  it('finds a quantile among many values, with ties and NaN', async () => {
    const t = Array.from({ length: 20_001 }, (_, id) => ({ x: id % 10 === 0 ? NaN : id * 7919 % 1000 }))
    const sorted = Float64Array.from(t, ({ x }) => x).sort()
    expect(await queryRows('SELECT median(x), approx_quantile(x, 0), approx_quantile(x, 1) FROM t', { t })).toEqual([[sorted[10_000], sorted[0], NaN]])
  })
})
