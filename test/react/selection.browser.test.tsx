import HighTable, { arrayDataFrame, exportDataFrame, pagedDataFrame, sortableDataFrame } from 'hightable'
import { useState } from 'react'
import { describe, expect, it, vi } from 'vitest'
import { click, keys } from '../support/actions.ts'
import { CITIES, computedFrame, lazyFrame, never, slowToSort } from '../support/frames.ts'
import { look, mount, nextFrame, settle, showTable } from '../support/table.tsx'

const cities = () => sortableDataFrame(arrayDataFrame(CITIES))
const ranges = (...pairs) => pairs.map(([start, end]) => ({ start, end }))
const selectedCities = table => table.selectedRows().map(row => table.cell(row, 0).textContent)
const corner = table => table.header(-1).querySelector('[role=checkbox]')

function showSelectable(props) {
  const onSelectionChange = vi.fn()
  return { ...showTable({ onSelectionChange, ...props }), onSelectionChange, last: () => onSelectionChange.mock.lastCall?.[0] }
}

it('is off unless a prop asks for it', async () => {
  const table = showTable({ data: cities() })
  await click(table.cell(1, -1))
  expect([corner(table), table.rowElement(1).ariaSelected]).toEqual([null, null])
})

it('toggles by a click on a row header, and extends by Shift over rows that are not loaded', async () => {
  const table = showSelectable({ data: lazyFrame(1e9, 3, never) })
  await click(table.cell(1, -1))
  await click(table.cell(3, -1))
  expect([table.selectedRows(), table.last(), corner(table).ariaChecked]).toEqual([[1, 3], { ranges: ranges([1, 2], [3, 4]), anchor: 3 }, 'mixed'])
  await table.scrollTo(1)
  await click(table.cell(1e9 - 2, -1), { held: 'Shift' })
  expect(table.last()).toEqual({ ranges: ranges([1, 2], [3, 1e9 - 1]), anchor: 3 })
  await click(table.cell(1e9 - 3, -1))
  expect(table.last().ranges).toEqual(ranges([1, 2], [3, 1e9 - 3], [1e9 - 2, 1e9 - 1]))
})

it('toggles all from the corner, and an export then has every row of a lazy frame', async () => {
  const fetchPage = async ({ rowStart, rowEnd }) => Array.from({ length: rowEnd - rowStart }, (_, index) => ({ n: rowStart + index }))
  const data = pagedDataFrame({ header: ['n'], numRows: 5000, fetchPage })
  const table = showSelectable({ data })
  await click(corner(table))
  expect([table.last(), corner(table).ariaChecked]).toEqual([{ ranges: ranges([0, 5000]) }, 'true'])
  const lines = (await new Response(exportDataFrame(data, { format: 'jsonl', selection: table.last() })).text()).trim().split('\n')
  expect([lines.length, lines.at(-1)]).toEqual([5000, '{"n":4999}'])
  await click(corner(table))
  expect([table.last(), table.selectedRows()]).toEqual([{ ranges: [] }, []])
})

it.each([[0, []], [1, [[{ ranges: ranges([0, 1]) }]]]])('selects all of %d rows calmly', async (numRows, calls) => {
  const table = showSelectable({ data: computedFrame(numRows) })
  await click(corner(table))
  await keys('Control+a')
  expect([table.onSelectionChange.mock.calls, corner(table).ariaChecked]).toEqual([calls, String(numRows > 0)])
})

it('takes Space, Shift+Space and Ctrl+A', async () => {
  const table = showSelectable({ data: computedFrame(100) })
  await keys('ArrowDown', ' ', 'ArrowDown', 'ArrowDown', 'Shift+ ')
  expect([table.selectedRows(), table.offset()]).toEqual([[1, 2, 3], 0])
  await keys('Control+a')
  expect(table.last().ranges).toEqual(ranges([0, 100]))
})

it('draws what the parent gives, in any order of ranges, and nothing else', async () => {
  const table = showSelectable({ data: cities(), selection: { ranges: ranges([3, 4], [0, 1], [2, 2]) } })
  await click(table.cell(1, -1))
  expect([table.selectedRows(), table.last().ranges]).toEqual([[0, 3], ranges([0, 2], [3, 4])])
  table.update({ selection: undefined })
  expect(table.selectedRows()).toEqual([])
})

it('starts afresh with a new frame, with no callback, and not with one that grows', async () => {
  const data = lazyFrame(5)
  const table = showSelectable({ data, defaultSelection: { ranges: ranges([1, 3]) } })
  Object.assign(data, { numRows: 9 }).send('numrowschange')
  await expect.poll(() => table.shownRows().length).toBe(9)
  expect(table.selectedRows()).toEqual([1, 2])
  table.update({ data: lazyFrame(5) })
  await nextFrame()
  expect([table.selectedRows(), table.last()]).toEqual([[], undefined])
})

describe('through a sort', () => {
  const lyonAndBergen = { ranges: ranges([1, 3]), anchor: 1 }

  it('the same records stay selected, and their new positions are reported', async () => {
    const table = showSelectable({ data: cities(), defaultSelection: lyonAndBergen })
    for (const [names, positions, anchor] of [[['Bergen', 'Lyon'], [[0, 1], [2, 3]], 2], [['Lyon', 'Bergen'], [[2, 3], [4, 5]], 2], [['Lyon', 'Bergen'], [[1, 3]], 1]]) {
      await click(table.header(0))
      await expect.poll(table.last).toEqual({ ranges: ranges(...positions), anchor })
      await expect.poll(() => selectedCities(table)).toEqual(names)
    }
    expect(table.onSelectionChange).toHaveBeenCalledTimes(3)
  })

  it('they do so under a parent that keeps both in state, and its own change of both wins', async () => {
    const parent = {}
    function Parent({ data, onReady }) {
      const [state, setState] = useState({ selection: lyonAndBergen })
      onReady(setState)
      const keep = name => value => setState(old => ({ ...old, [name]: value }))
      return <HighTable data={data} {...state} onOrderByChange={keep('orderBy')} onSelectionChange={keep('selection')} />
    }
    const table = look(mount(<Parent data={cities()} onReady={setState => parent.setState = setState} />).parent)
    await click(table.header(2))
    await expect.poll(() => selectedCities(table)).toEqual(['Bergen', 'Lyon'])
    parent.setState({ orderBy: { column: 'city' }, selection: { ranges: ranges([1, 2]) } })
    await settle()
    expect(selectedCities(table)).toEqual(['Graz'])
  })

  it('it is never drawn on other records, while a sort is slow or the parent does not listen', async () => {
    const data = slowToSort(cities())
    const table = showSelectable({ data, selection: lyonAndBergen })
    await click(table.header(0))
    await click(table.header(0))
    await click(table.cell(0, -1))
    expect([table.selectedRows(), table.last()]).toEqual([[], undefined])
    data.finish()
    await expect.poll(() => selectedCities(table)).toEqual(['Lyon', 'Bergen'])
    expect(table.onSelectionChange).toHaveBeenCalledTimes(1)
  })

  it.each([['a click', [-1, 0]], ['two sorts', [0, 2]]])('it stays on its records when the parent answers %s late', async (_, clicks) => {
    const answers = []
    function Parent({ data }) {
      const [selection, setSelection] = useState({ ranges: clicks[0] < 0 ? [] : ranges([1, 2]) })
      return <HighTable data={data} selection={selection} onSelectionChange={next => answers.push(() => setSelection(next))} />
    }
    const table = look(mount(<Parent data={cities()} />).parent)
    for (const column of clicks) await click(column < 0 ? table.cell(1, -1) : table.header(column)).then(settle)
    while (answers.length > 0) {
      answers.shift()()
      await settle()
      expect(selectedCities(table)).toEqual(['Lyon'])
    }
  })

  it('it follows its records under a parent that makes its frame on each render', async () => {
    function Parent() {
      const [state, setState] = useState({ selection: lyonAndBergen })
      const keep = name => value => setState(old => ({ ...old, [name]: value }))
      return <HighTable data={cities()} {...state} onOrderByChange={keep('orderBy')} onSelectionChange={keep('selection')} />
    }
    const table = look(mount(<Parent />).parent)
    await click(table.header(0))
    await expect.poll(() => selectedCities(table)).toEqual(['Bergen', 'Lyon'])
  })

  it('it follows its records when an update sorts the rows anew', async () => {
    const rows = structuredClone(CITIES)
    const source = pagedDataFrame({ header: Object.keys(rows[0]), numRows: 5, fetchPage: () => structuredClone(rows) })
    const table = showSelectable({ data: sortableDataFrame(source), defaultOrderBy: { column: 'people' } })
    await expect.poll(table.loadingCells).toBe(0)
    await click(table.cell(1, -1)).then(settle)
    for (const [people, row, calls] of [[1, 2, 2], [2, 2, 2]]) {
      rows[0].people = people
      source.invalidate()
      await expect.poll(() => [table.cell(0, 2).textContent, selectedCities(table)]).toEqual([String(people), ['Graz']])
      expect([table.last().ranges, table.onSelectionChange.mock.calls.length]).toEqual([ranges([row, row + 1]), calls])
    }
  })

  it.each([
    ['is cleared without locateRows', lyonAndBergen, [], [[{ ranges: [] }]]],
    ['stays without locateRows if it is all rows', { ranges: ranges([0, 5]) }, [0, 1, 2, 3, 4], []],
  ])('it %s', async (_, defaultSelection, rows, calls) => {
    const table = showSelectable({ data: { ...cities(), locateRows: undefined }, defaultSelection })
    await click(table.header(0))
    await settle()
    expect([table.selectedRows(), table.onSelectionChange.mock.calls]).toEqual([rows, calls])
  })

  it('it is cleared, with an error, if locateRows fails', async () => {
    const onError = vi.fn()
    const table = showSelectable({ data: { ...cities(), locateRows: () => Promise.reject(new Error('Down.')) }, defaultSelection: lyonAndBergen, onError })
    await click(table.header(0))
    await expect.poll(table.last).toEqual({ ranges: [] })
    expect(onError.mock.calls).toEqual([[new Error('Down.')]])
  })
})
