import HighTable, { arrayDataFrame, sortableDataFrame } from 'hightable'
import { useState } from 'react'
import { describe, expect, it, vi } from 'vitest'
import { page } from 'vitest/browser'
import { click, keys, menuItems, pick } from '../support/actions.ts'
import { CITIES, computedFrame, lazyFrame, never, slowToSort } from '../support/frames.ts'
import { look, mount, nextFrame, settle, showTable } from '../support/table.tsx'

const cities = (rows = CITIES) => sortableDataFrame(arrayDataFrame(rows))
const UNSORTED = ['Oslo', 'Lyon', 'Bergen', 'Nice', 'Graz']
const BY_CITY = UNSORTED.toSorted()
const expectCities = (table, names) => expect.poll(() => table.texts(0)).toEqual(names)

describe('a click on a header', () => {
  it('goes ascending, descending, unsorted, and shows the source\'s row numbers', async () => {
    const table = showTable({ data: cities() })
    for (const [sort, names] of [['ascending', BY_CITY], ['descending', BY_CITY.toReversed()], ['none', UNSORTED]]) {
      await click(table.header(0))
      await expectCities(table, names)
      expect(table.header(0).ariaSort).toBe(sort)
      expect(table.texts(-1)).toEqual(names.map(name => String(UNSORTED.indexOf(name) + 1)))
    }
  })

  it('with Shift adds a tie-breaker', async () => {
    const onOrderByChange = vi.fn()
    const table = showTable({ data: cities(), onOrderByChange })
    await click(table.header(1))
    await click(table.header(2), { held: 'Shift' })
    await expectCities(table, ['Graz', 'Nice', 'Lyon', 'Bergen', 'Oslo'])
    await click(table.header(2), { held: 'Shift' })
    await expectCities(table, ['Graz', 'Lyon', 'Nice', 'Oslo', 'Bergen'])
    expect(onOrderByChange).toHaveBeenLastCalledWith({ column: 'country', direction: 'ascending', thenBy: { column: 'people', direction: 'descending' } })
    expect([1, 2].map(column => table.header(column).dataset.rank)).toEqual(['1', '2'])
  })

  it('never asks a frame that is only sortable for more than one ascending column', async () => {
    const data = { ...lazyFrame(50), sortable: true }
    const fetch = vi.spyOn(data, 'fetch')
    const table = showTable({ data })
    await click(table.header(0))
    await click(table.header(1), { held: 'Shift' })
    await click(table.header(1))
    expect(new Set(fetch.mock.calls.map(([{ orderBy }]) => JSON.stringify(orderBy)))).toEqual(
      new Set([undefined, '{"column":"c0","direction":"ascending"}', '{"column":"c1","direction":"ascending"}']),
    )
    await click(table.header(1).querySelector('button'))
    expect(menuItems().map(item => item.textContent).filter(label => /sort/i.test(label))).toEqual(['Sort ascending'])
  })

  it.each([
    ['the frame is not sortable', { data: arrayDataFrame(CITIES) }],
    ['the column is not', { data: cities(), columnConfiguration: { city: { sortable: false } } }],
    ['the parent controls the order and takes no change', { data: cities(), orderBy: null }],
  ])('does nothing where %s', async (_, props) => {
    const table = showTable(props)
    await click(table.header(0))
    expect([table.header(0).ariaSort, table.texts(0)]).toEqual([null, UNSORTED])
  })

  it('goes back to the top, and aborts the fetch for the order before', async () => {
    const data = Object.assign(lazyFrame(1e6, 3, never), { multiSort: true })
    const table = showTable({ data })
    await table.scrollTo(0.5)
    await click(table.header(1))
    expect(table.offset()).toBe(0)
    expect(data.calls.filter(({ signal }) => !signal.aborted).map(({ orderBy, rowStart }) => [orderBy.column, rowStart])).toEqual([['c1', 0]])
  })
})

it('sorts from the keyboard and from the menu', async () => {
  const table = showTable({ data: cities() })
  await keys('ArrowUp', 'Enter')
  await expectCities(table, BY_CITY)
  await pick(table, 2, 'Sort descending')
  await expectCities(table, ['Oslo', 'Lyon', 'Nice', 'Graz', 'Bergen'])
  await pick(table, 2, 'Clear sort')
  await expectCities(table, UNSORTED)
})

describe('the parent', () => {
  it('can keep the order in a plain useState', async () => {
    function Parent({ data }) {
      const [orderBy, setOrderBy] = useState()
      return <HighTable data={data} orderBy={orderBy} onOrderByChange={setOrderBy} onOrderByClear={() => setOrderBy(undefined)} />
    }
    const table = look(mount(<Parent data={cities()} />).parent)
    for (const names of [BY_CITY, BY_CITY.toReversed(), UNSORTED, BY_CITY]) {
      await click(table.header(0))
      await expectCities(table, names)
    }
  })

  it('gets no unsorted step without onOrderByClear', async () => {
    const onOrderByChange = vi.fn()
    const table = showTable({ data: cities(), onOrderByChange })
    for (let count = 0; count < 3; count++) await click(table.header(0))
    expect(onOrderByChange.mock.calls.map(([{ direction }]) => direction)).toEqual(['ascending', 'descending', 'ascending'])
  })

  it('has the last word, and undefined then means unsorted', async () => {
    const table = showTable({ data: cities(), orderBy: { column: 'city' }, defaultOrderBy: { column: 'people' }, onOrderByChange: vi.fn() })
    await click(table.header(2))
    await expectCities(table, BY_CITY)
    table.update({ orderBy: undefined })
    await expectCities(table, UNSORTED)
  })
})

it('keeps the order for a new frame with the same columns, and drops it for another, with no callback', async () => {
  const callbacks = { onOrderByChange: vi.fn(), onOrderByClear: vi.fn(), onError: vi.fn() }
  const table = showTable({ data: cities(), ...callbacks })
  await click(table.header(0))
  table.update({ data: cities(CITIES.slice(0, 3)) })
  await expectCities(table, ['Bergen', 'Lyon', 'Oslo'])
  table.update({ data: arrayDataFrame(CITIES) })
  await expectCities(table, UNSORTED)
  table.update({ data: cities(CITIES.map(({ city }) => ({ city }))) })
  await expectCities(table, UNSORTED)
  expect(Object.values(callbacks).map(callback => callback.mock.calls.length)).toEqual([1, 0, 0])
})

it('shows that a slow sort is under way, with its progress, and no rows of the order before', async () => {
  const data = slowToSort(cities())
  const table = showTable({ data })
  await click(table.header(0))
  await expect.element(page.getByRole('progressbar', { name: 'Sorting…' })).toBeVisible()
  expect(table.texts(0)).toEqual(['', '', '', '', ''])
  data.eventTarget.dispatchEvent(new CustomEvent('progress', { detail: { task: 'sort', done: 1, total: 4 } }))
  await expect.poll(() => table.all('progress')[0].value).toBe(0.25)
  data.eventTarget.dispatchEvent(new CustomEvent('progress', { detail: { task: 'sort', done: 4, total: 4 } }))
  await expect.poll(() => table.all('progress')[0].position).toBe(-1)
  data.finish()
  await expectCities(table, BY_CITY)
  expect(table.all('progress')).toEqual([])
})

it('cancels a slow sort', async () => {
  const table = showTable({ data: slowToSort(cities()), defaultOrderBy: { column: 'city' } })
  await page.getByRole('button', { name: 'Cancel' }).click()
  await expectCities(table, UNSORTED)
})

it('takes a frame with columnDescriptors, and its array of an order', async () => {
  const { getRowNumber } = computedFrame(3)
  const data = {
    columnDescriptors: [{ name: 'a', sortable: true }, { name: 'b', sortable: true }, { name: 'c' }],
    numRows: 3,
    exclusiveSort: true,
    getRowNumber,
    getCell: ({ orderBy }) => ({ value: orderBy?.map(({ column, direction }) => `${column} ${direction}`).join() }),
  }
  const onOrderByChange = vi.fn()
  const table = showTable({ data, orderBy: [{ column: 'a', direction: 'descending' }], onOrderByChange })
  expect([table.cell(0, 0).textContent, table.header(0).ariaSort, table.header(2).ariaSort]).toEqual(['a descending', 'descending', null])
  await click(table.header(1), { held: 'Shift' })
  expect(onOrderByChange.mock.calls).toEqual([[{ column: 'b', direction: 'ascending' }]])
})

describe('a frame that breaks the contract', () => {
  it.each([
    ['a repeated column name', { data: { ...computedFrame(3), header: ['a', 'a'] } }, /"a" is repeated/],
    ['a negative numRows', { data: computedFrame(-1) }, /numRows .* not -1/],
    ['an unknown column in orderBy', { data: cities(), orderBy: { column: 'town' } }, /no column named "town"/],
    ['an order that it does not offer', { data: computedFrame(3), defaultOrderBy: { column: 'c0' } }, /not sortable/],
    ['a bare value from getCell', { data: { ...computedFrame(3), getCell: () => 'text' } }, /\{ value \}/],
    ['an array in its place', { data: CITIES }, /arrayDataFrame/],
    ['nothing in its place', { data: undefined }, /has to be an object/],
  ])('with %s gets one clear error', async (_, props, message) => {
    const onError = vi.fn()
    const table = showTable({ ...props, onError })
    await nextFrame()
    table.update({ rowHeight: 30 })
    await nextFrame()
    expect(onError.mock.calls.map(([error]) => error.message)).toEqual([expect.stringMatching(message)])
    await expect.element(page.getByRole('alert')).toHaveTextContent(message)
  })

  it('later on gets one too, and the table recovers with it', async () => {
    const onError = vi.fn()
    const data = lazyFrame(10)
    const table = showTable({ data, onError })
    Object.assign(data, { numRows: NaN }).send('numrowschange')
    await expect.element(page.getByRole('alert')).toHaveTextContent('not NaN')
    Object.assign(data, { numRows: 2 }).send('numrowschange')
    await expect.poll(() => table.texts(0)).toEqual(['r0 c0', 'r1 c0'])
    expect([onError.mock.calls.length, table.all('[role=alert]')]).toEqual([1, []])
  })

  it('does not loop with a parent that makes it on each render and keeps the error in state', async () => {
    const onRender = vi.fn()
    function Parent() {
      const [, setError] = useState()
      onRender()
      return <HighTable data={computedFrame(-1)} onError={setError} />
    }
    mount(<Parent />, { strict: false })
    await settle()
    expect(onRender).toHaveBeenCalledTimes(2)
  })
})
