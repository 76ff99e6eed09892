import HighTable, { arrayDataFrame, exportDataFrame, filterDataFrame, pagedDataFrame, sortableDataFrame, streamDataFrame } from 'hightable'
import { openDataFrame } from 'hightable/files'
import { exportParquet, parquetDataFrame } from 'hightable/parquet'
import { sqlDataFrame } from 'hightable/sql'
import { useState } from 'react'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { page } from 'vitest/browser'
import { click, keys, pasted } from '../support/actions.ts'
import { look, mount, settle, showTable } from '../support/table.tsx'

const ROWS = 5000
const numbers = (start, end) => Array.from({ length: end - start }, (_, index) => start + index)
const records = (start, end) => numbers(start, end).map(n => ({ n }))
const ranges = (...pairs) => pairs.map(([start, end]) => ({ start, end }))
const corner = table => table.header(-1).querySelector('[role=checkbox]')
const stream = () => streamDataFrame({ header: ['n'], rows: records(0, ROWS) })
const exported = async (data, options) => (await new Response(exportDataFrame(data, { format: 'csv', ...options })).text()).trim().split('\n').slice(1).map(Number)

/** Each has the numbers from 0, of which it finds only the first at once. */
const GROWING = [
  ['a stream', stream],
  ['a filter', () => filterDataFrame(arrayDataFrame(numbers(0, ROWS * 60).map(n => ({ n: n % 60 ? -1 : n / 60 }))), { column: 'n', op: '>=', value: 0 })],
  ['a query', () => sqlDataFrame({ query: 'SELECT n + 0 AS n FROM t', tables: { t: stream() } })],
  ['pages of unknown length', () => pagedDataFrame({ header: ['n'], fetchPage: ({ rowStart, rowEnd }) => records(Math.min(rowStart, ROWS), Math.min(rowEnd, ROWS)) })],
]

async function show(data, props) {
  const onSelectionChange = vi.fn()
  const table = showTable({ data, onSelectionChange, ...props })
  await expect.poll(() => table.cell(3, 0)?.textContent).toBe('3')
  expect(data.complete).toBe(false)
  return { ...table, last: () => onSelectionChange.mock.lastCall?.[0] }
}

describe.each(GROWING)('all of %s', (_, open) => {
  it('is extended as the frame grows, and an export of what was first reported reads to the end', async () => {
    const data = await open()
    const table = await show(data)
    await click(corner(table))
    const selection = table.last()
    expect(selection.ranges[0].end).toBeLessThan(ROWS)
    expect(await exported(data, { selection })).toEqual(numbers(0, ROWS))
    await expect.poll(table.last).toEqual({ ranges: ranges([0, ROWS]) })
    expect(corner(table).ariaChecked).toBe('true')
  })

  it.each([['rows', {}], ['cells', { onSelectionChange: undefined }]])('is copied to the end, as %s', async (_, props) => {
    await show(await open(), props)
    await keys('Control+a', 'Control+c')
    await expect.element(page.getByText('Copied'), { timeout: 10_000 }).toBeVisible()
    expect(await pasted() === numbers(0, ROWS).join('\n')).toBe(true)
  })
})

it('takes all of a CSV that is still being read, in both kinds of export', async () => {
  const count = 600_000
  const data = await openDataFrame(new File([`n\n${numbers(0, count).join('\n')}\n`], 'numbers.csv'))
  onTestFinished(() => data.close())
  // The file is read in the background, so only a click in this same task is sure to find it unfinished.
  const onSelectionChange = vi.fn()
  corner(showTable({ data, onSelectionChange })).click()
  const [selection] = onSelectionChange.mock.lastCall
  expect(selection.ranges.at(0)?.end ?? 0).toBeLessThan(count)
  const [text, parquet] = await Promise.all([exported(data, { selection }), new Response(exportParquet(data, { selection })).blob()])
  const written = await parquetDataFrame(parquet)
  onTestFinished(() => written.close())
  expect([text.length, written.numRows]).toEqual([count, count])
  await expect.poll(() => onSelectionChange.mock.lastCall).toEqual([{ ranges: ranges([0, count]) }])
})

it('does not extend a range that only happens to end at the last row so far', async () => {
  const data = stream()
  const table = await show(data)
  await settle()
  const { numRows } = data
  table.update({ selection: { ranges: ranges([0, numRows - 1]), anchor: 0 } })
  await keys('Control+End')
  table.cell(numRows - 1, -1).click()
  expect([table.last().ranges, corner(table).ariaChecked]).toEqual([ranges([0, numRows]), 'mixed'])
  const selection = table.last()
  table.update({ selection })
  expect(await exported(data, { selection })).toEqual(numbers(0, numRows))
  await data.finish()
  await settle()
  expect(table.last()).toBe(selection)
})

it.each([
  ['keeps it', selection => selection, 0],
  ['clones it', structuredClone, 0],
  ['clones it, late', structuredClone, 60],
])('keeps out the rows that are then unticked, under a parent that %s', async (_, keep, delay) => {
  const data = stream()
  const onRender = vi.fn()
  function Parent() {
    const [selection, setSelection] = useState(null)
    onRender(selection)
    return <HighTable data={data} selection={selection} onSelectionChange={next => setTimeout(() => setSelection(keep(next)), delay)} />
  }
  const table = look(mount(<Parent />).parent)
  await expect.poll(() => table.cell(3, 0)?.textContent).toBe('3')
  await click(corner(table))
  await expect.poll(() => corner(table).ariaChecked).toBe('true')
  await click(table.cell(1, -1))
  await data.fetch({ rowStart: 0, rowEnd: 1000 })
  await settle()
  await data.finish()
  await expect.poll(() => onRender.mock.lastCall[0].ranges).toEqual(ranges([0, 1], [2, ROWS]))
  expect([table.selectedRows().slice(0, 2), corner(table).ariaChecked]).toEqual([[0, 2], 'mixed'])
})

it('keeps out the last row so far, and takes those after it', async () => {
  const rows = records(0, 5)
  const data = Object.assign(arrayDataFrame(rows), { complete: false, eventTarget: new EventTarget(), fetch: undefined })
  const table = await show(data)
  await click(corner(table))
  await click(table.cell(4, -1))
  const selection = table.last()
  expect(await exported(arrayDataFrame(records(0, 8)), { selection })).toEqual([0, 1, 2, 3, 5, 6, 7])
})

it.each([[[], [[0, ROWS]]], [[1], [[0, ROWS - 2], [ROWS - 1, ROWS]]]])('lasts through a sort, without rows %j', async (unticked, expected) => {
  const table = await show(sortableDataFrame(stream()))
  await click(corner(table))
  for (const row of unticked) await click(table.cell(row, -1))
  table.update({ orderBy: { column: 'n', direction: 'descending' } })
  await expect.poll(() => table.last().ranges).toEqual(ranges(...expected))
})

it('takes no rows that come once the frame has been complete', async () => {
  const data = Object.assign({ ...arrayDataFrame(records(0, 9)), numRows: 5 }, { complete: false, eventTarget: new EventTarget(), fetch: undefined })
  const table = await show(data)
  await click(corner(table))
  for (const numRows of [7, 9]) {
    Object.assign(data, { numRows, complete: true }).eventTarget.dispatchEvent(new Event('numrowschange'))
    await expect.poll(() => table.shownRows().length).toBe(numRows)
  }
  expect([table.last().ranges, corner(table).ariaChecked]).toEqual([ranges([0, 7]), 'mixed'])
})

describe('a source with no end', () => {
  const header = numbers(0, 50).map(String)

  function endless(stallsAt) {
    async function* rows() {
      for (let n = 0; n !== stallsAt; n++) yield { 0: n }
      await new Promise(() => undefined)
    }
    return streamDataFrame({ header, rows: rows() })
  }

  it('meets the copy limit', async () => {
    await show(endless())
    await keys('Control+a', 'Control+c')
    await expect.element(page.getByText(/limit is 1,000,000 cells/), { timeout: 20_000 }).toBeVisible()
  })

  it('shows how far the copy is, and stops on Cancel', async () => {
    const table = await show(endless(3000))
    await keys('Control+a', 'Control+c')
    await expect.element(page.getByText(/Copying… [12],\d{3} rows/)).toBeVisible()
    await page.getByRole('button', { name: 'Cancel' }).click()
    await expect.poll(() => table.all('[role=status]')).toEqual([])
  })
})
