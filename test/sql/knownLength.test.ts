import { expect, it, vi } from 'vitest'
import { arrayDataFrame, pagedDataFrame, streamDataFrame } from 'hightable/dataframe'
import { readRows } from '../support/readRows.ts'
import { numbers, openQuery } from './results.ts'

const t = arrayDataFrame(numbers(6000))
const GROUPS = 'SELECT id % 510 AS g, count(*) AS n FROM t GROUP BY 1'
const dataSource = {
  columns: ['id'],
  numRows: 6000,
  scan: () => ({ async* rows() { for (const { id } of numbers(6000)) yield { columns: ['id'], cells: { id: async () => id } } } }),
}
const screen = frame => frame.fetch({ rowStart: 0, rowEnd: 48 })

it.each([
  [GROUPS, 510, 509],
  ['SELECT id FROM t GROUP BY id', 6000, 5999],
  ['SELECT id FROM t GROUP BY id HAVING count(*) = 1 AND id > 999', 5000, 5999],
  ['SELECT DISTINCT id % 3000 FROM t GROUP BY id', 3000, 2999],
  [`${GROUPS} ORDER BY g DESC LIMIT 500 OFFSET 20`, 490, 0],
  [`SELECT g + 1 FROM (${GROUPS}) x WHERE g >= 10`, 500, 510],
  ['SELECT id FROM t ORDER BY -id', 6000, 0],
  ['SELECT id + 1 FROM t WHERE id >= 1000 ORDER BY id DESC', 5000, 1001],
  ['SELECT ROW_NUMBER() OVER (ORDER BY -id) FROM t WHERE id % 2 = 0', 3000, 1],
  ['SELECT id FROM t WHERE id % 2 = 0 LIMIT 48', 48, 94],
  ['SELECT id FROM t WHERE id % 2 = 0 LIMIT 300', 300, 598],
  ['SELECT id + 1 FROM t', 6000, 6000],
  ['SELECT id + 1 FROM t LIMIT 2000 OFFSET 5', 2000, 2005],
  ['SELECT id FROM (FROM t LIMIT 510) x WHERE id % 2 = 0', 255, 508],
  ['SELECT id + 1 FROM s LIMIT 2000 OFFSET 5000', 1000, 6000],
  ['SELECT id FROM t WHERE id > 9 LIMIT 100', 100, 109],
])('has the true length of %s after one screen', async (query, numRows, last) => {
  const frame = await openQuery(query, { t, s: dataSource })
  const heard = []
  frame.eventTarget.addEventListener('numrowschange', () => heard.push([frame.numRows, frame.complete]))
  await screen(frame)
  expect([frame.numRows, frame.complete]).toEqual([numRows, true])
  expect(heard.at(-1)).toEqual([numRows, true])
  const [[value]] = await readRows(frame, { rowStart: numRows - 1 })
  expect([Number(value), frame.numRows, frame.complete]).toEqual([last, numRows, true])
})

it('knows that a query with no table has one row', async () => {
  const frame = await openQuery('SELECT 1', {})
  await frame.fetch({ rowStart: 0, rowEnd: 1 })
  expect([frame.numRows, frame.complete]).toEqual([1, true])
})

it('calls a function for no more rows because the length is known', async () => {
  const apply = vi.fn(value => value)
  const functions = { slow: { apply, arguments: { min: 1, max: 1 } } }
  const frame = await openQuery('SELECT slow(id) FROM t GROUP BY id', { t }, { functions })
  await screen(frame)
  expect([frame.numRows, apply.mock.calls.length, frame.getCell({ row: 5999, column: frame.header[0] })]).toEqual([6000, 48, undefined])
  for (const query of ['SELECT id FROM t GROUP BY id HAVING slow(id) >= 0', 'SELECT DISTINCT y FROM (SELECT slow(id) AS y FROM t GROUP BY id) x']) {
    apply.mockClear()
    const tested = await openQuery(query, { t }, { functions })
    await screen(tested)
    expect([tested.complete, apply.mock.calls.length < 3000]).toEqual([false, true])
  }
})

it('reads no more of a table because its length is known', async () => {
  const fetchPage = vi.fn(({ rowStart, rowEnd }) => numbers(rowEnd).slice(rowStart))
  for (const [where, isKnown] of [['', true], ['WHERE id % 2 = 0', false]]) {
    const frame = await openQuery(`SELECT id + 1 FROM t ${where}`, { t: pagedDataFrame({ header: ['id'], numRows: 50_000, fetchPage }) })
    await screen(frame)
    expect(frame.complete).toBe(isKnown)
  }
  expect(fetchPage.mock.calls.length).toBeLessThan(10)
})

it('goes on growing while the length is open', async () => {
  const frame = await openQuery('SELECT id + 1 FROM t LIMIT 5000', { t: streamDataFrame({ header: ['id'], rows: numbers(4000) }) })
  await screen(frame)
  expect([frame.numRows, frame.complete]).toEqual([48, false])
})
