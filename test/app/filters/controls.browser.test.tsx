import HighTable, { arrayDataFrame, filterDataFrame, liveDataFrame, pagedDataFrame, aggregateDataFrame, sortableDataFrame } from 'hightable'
import { createRef } from 'react'
import { expect, it, vi } from 'vitest'
import { page, userEvent } from 'vitest/browser'
import { centre, click, focused, keys, menuItems, pick, touch, violations } from '../../support/actions.ts'
import { emulate, look, mount, settle, showTable } from '../../support/table.tsx'

const FLIGHTS = [
  { id: 1, from: 'ORD', fare: 1200.5, at: new Date('2024-01-14T23:30:00Z') },
  { id: 2, from: 'DFW', fare: 80, at: new Date('2024-01-15T12:00:00Z') },
  { id: 3, from: 'ORD', fare: 300, at: new Date('2024-01-15T23:30:00Z') },
  { id: 4, from: 'SFO', fare: 300, at: new Date('2024-01-16T12:00:00Z') },
  { id: 5, from: null, fare: 15, at: null },
]
const COLUMNS = [
  { name: 'id', filterable: false },
  { name: 'from', label: 'From' },
  { name: 'fare', numberFormat: { style: 'currency', currency: 'EUR' } },
  { name: 'at', dateFormat: { dateStyle: 'medium', timeZone: 'Europe/Oslo' } },
  { name: 'double', from: ['fare'], value: ({ fare }) => fare * 2 },
  { name: 'actions', renderCell: () => 'x' },
]

function show(props = {}, options = undefined) {
  const onFilterChange = vi.fn()
  const table = showTable({ data: arrayDataFrame(FLIGHTS), columns: COLUMNS, locale: 'en', onFilterChange, ...props }, options)
  return { ...table, onFilterChange, last: () => onFilterChange.mock.lastCall?.[0] }
}

const expectIds = (table, ids) => expect.poll(() => table.texts(0).join('')).toBe(ids)
const open = name => page.getByRole('button', { name: `Filter ${name}`, exact: true }).click()
const dialog = () => document.querySelector('[role=dialog]')
const listed = () => [...dialog()?.querySelectorAll('label') ?? []].map(label => label.textContent)
const tick = name => page.getByRole('checkbox', { name }).click()
const field = name => page.getByRole('textbox', { name, exact: true })
const choose = label => page.getByRole('combobox', { name: 'Condition' }).selectOptions(label)
const marked = table => table.all('[role=columnheader][aria-description=Filtered]').map(header => header.textContent)

it('keeps ORD or DFW in two clicks, and counts under the other columns\' filters', async () => {
  const table = show()
  await open('From')
  expect(table.all('[aria-haspopup=dialog]').map(button => button.ariaLabel)).toEqual(['Filter From', 'Filter fare', 'Filter at', 'Filter double'])
  await expect.poll(listed).toEqual(['ORD 2', 'DFW 1', 'SFO 1', 'null 1'])
  await tick('ORD')
  await tick('DFW')
  await expectIds(table, '123')
  expect(table.last()).toEqual({ column: 'from', op: 'in', value: ['ORD', 'DFW'] })
  expect(listed()).toHaveLength(4)
  expect(marked(table)).toEqual(['From'])
  expect(await violations(table.parent)).toEqual([])

  await open('fare')
  await expect.poll(listed).toEqual(['€80.00 1', '€300.00 1', '€1,200.50 1'])
  await page.getByRole('searchbox').fill('1,2')
  await expect.poll(listed).toEqual(['€1,200.50 1'])
  await tick('1,200')
  await expectIds(table, '1')
  expect(table.last().and).toHaveLength(2)
  await page.getByRole('button', { name: 'Clear filter' }).click()
  await expectIds(table, '123')
  await pick(table, 1, 'Clear filter')
  await expectIds(table, '12345')
  expect(table.last()).toBe(null)
})

it('reads ranges by the locale, and says what is wrong with one', async () => {
  const table = show({ locale: 'de' })
  await open('double')
  await field('From').fill('600')
  await expectIds(table, '134')
  await field('To').fill('1,5')
  await expect.element(page.getByRole('alert')).toHaveTextContent('The range ends before it begins.')
  await field('To').fill('1.5')
  await keys('Enter')
  await expect.element(page.getByRole('alert')).toHaveTextContent('Could not read “1.5”. Write it like 1234,5.')
  expect(await violations(table.parent)).toEqual([])
  await field('To').fill('2.400,99')
  await keys('Enter')
  await expectIds(table, '34')
  expect(table.last()).toEqual({ and: [{ column: 'double', op: '>=', value: 600 }, { column: 'double', op: '<=', value: 2400.99 }] })
  await open('double')
  await expect.element(field('To')).toHaveValue('2400,99')
})

it('takes a day as the column shows it, and has contains, its opposite and null', async () => {
  const table = show()
  await open('at')
  await choose('is')
  await field('Value').fill('1/15/2024')
  await expectIds(table, '12')
  await page.getByRole('button', { name: 'Clear filter' }).click()
  await open('From')
  await field('Value').fill('f')
  await expectIds(table, '24')
  for (const [condition, ids] of [['does not contain', '13'], ['is null', '5'], ['is not null', '1234']]) {
    await choose(condition)
    await expectIds(table, ids)
  }
})

it('works by keys alone, inside a form, and applies what was typed when it closes', async () => {
  const onSubmit = vi.fn(event => event.preventDefault())
  const table = look(mount(<form style={{ height: 300 }} onSubmit={onSubmit}><HighTable data={arrayDataFrame(FLIGHTS)} defaultFilter={null} /></form>).parent)
  await expect.poll(() => table.all('[aria-haspopup=dialog]').length).toBe(4)
  await click(table.cell(0, 1))
  await keys('ArrowUp', 'f')
  await expect.poll(listed).toHaveLength(4)
  await keys('Tab', 'ArrowDown', 'ArrowDown', ' ', 'End', ' ')
  await expectIds(table, '25')
  await keys('Tab', 'Tab', 'Tab')
  expect(document.activeElement.ariaLabel).toBe('Condition')
  await keys('Escape')
  expect([dialog(), focused()]).toEqual([null, [-1, 1]])
  await keys('Alt+ArrowDown')
  await expect.poll(() => document.activeElement.textContent).toBe('Filter…')
  await keys('Enter')
  await expect.poll(() => document.activeElement.ariaLabel).toBe('Value')
  await keys('s', 'Escape')
  await expectIds(table, '4')
  await keys('f', 'Backspace', 'Enter')
  expect(onSubmit).not.toHaveBeenCalled()
})

it('keeps a filter across columns whole, marks its columns, and clears a hidden column\'s', async () => {
  const either = { or: [{ column: 'from', op: '=', value: 'DFW' }, { column: 'fare', op: '>', value: 200 }] }
  const fixed = { column: 'id', op: '>', value: 1 }
  const table = show({ defaultFilter: { and: [fixed, either] } })
  await expectIds(table, '234')
  expect(marked(table)).toEqual(['id', 'From', 'fare'])
  await open('double')
  await tick('600')
  await expectIds(table, '34')
  expect(table.last()).toEqual({ and: [fixed, either, { column: 'double', op: 'in', value: [600] }] })
  await open('fare')
  await expect.element(page.getByText('A filter on From, fare together also applies')).toBeVisible()
  await keys('Escape')
  await pick(table, 4, 'Hide column')
  await pick(table, 0, 'Clear all filters')
  await expectIds(table, '2345')
  expect(table.last()).toEqual(fixed)
})

it('follows a parent that controls it, however late that answers', async () => {
  const table = show({ filter: { column: 'from', op: 'contains', value: 'o' } })
  await expectIds(table, '134')
  await open('From')
  await field('Value').fill('or')
  await expect.poll(table.last).toMatchObject({ value: 'or' })
  expect(table.texts(0).join('')).toBe('134')
  await field('Value').fill('ord')
  table.update({ filter: { column: 'from', op: 'contains', value: 'or' } })
  await expectIds(table, '13')
  await expect.element(field('Value')).toHaveValue('ord')
  await expect.poll(table.last).toMatchObject({ value: 'ord' })
  table.update({ filter: { column: 'from', op: '!=', value: 'SFO' }, onFilterChange: undefined })
  await expect.element(field('Value')).toHaveValue('SFO')
  await expect.element(field('Value')).toBeDisabled()
  table.update({ filter: undefined })
  await expectIds(table, '12345')
})

it('reports a filter that does not suit the frame, and lets the reader clear it', async () => {
  const onError = vi.fn()
  const table = show({ defaultFilter: { column: 'gone', op: '=', value: 1 }, onError })
  await expect.element(page.getByRole('alert')).toHaveTextContent('no column named "gone"')
  await pick(table, 1, 'Clear all filters')
  await expect.element(page.getByRole('alert')).not.toBeInTheDocument()
  expect(onError).toHaveBeenCalledOnce()
})

it('keeps the reader\'s filter and selected records, and drops the filter for other columns', async () => {
  const ref = createRef()
  const table = show({ ref, columns: undefined, defaultSelection: { ranges: [{ start: 2, end: 3 }] } })
  await open('from')
  await tick('ORD')
  await expectIds(table, '13')
  await expect.poll(table.selectedRows).toEqual([1])
  expect(ref.current.view().frame.numRows).toBe(2)
  table.update({ data: arrayDataFrame(FLIGHTS.toReversed()) })
  await expectIds(table, '31')
  await expect.element(page.getByRole('checkbox', { name: 'ORD' })).toBeChecked()
  table.update({ data: arrayDataFrame([{ id: 8 }, { id: 9 }]) })
  await expectIds(table, '89')
  expect([dialog(), table.all('[role=alert]')]).toEqual([null, []])
})

function server({ hasGroups }) {
  const rows = Array.from({ length: 5000 }, (_, id) => ({ id, from: `A${id % 1000}` }))
  const pages = []
  async function answer(frame, { rowStart, rowEnd }) {
    await frame.finish?.()
    const end = Math.min(rowEnd, frame.numRows)
    await frame.fetch({ rowStart, rowEnd: end })
    await new Promise(resolve => setTimeout(resolve, 150))
    const record = row => Object.fromEntries(frame.header.map(column => [column, frame.getCell({ row, column }).value]))
    return { total: frame.numRows, rows: Array.from({ length: end - rowStart }, (_, at) => record(rowStart + at)) }
  }
  const matching = ({ filter }) => filterDataFrame(arrayDataFrame(rows), filter ?? { and: [] })
  const data = pagedDataFrame({
    header: ['id', 'from'],
    key: 'id',
    filterable: true,
    fetchPage: request => (pages.push(['rows', request.rowStart]), answer(matching(request), request)),
    fetchGroups: hasGroups ? async request => (pages.push(['groups', request.rowStart]), answer(await aggregateDataFrame(matching(request), request), request)) : undefined,
  })
  return { data, pages }
}

it('keeps the field and its focus while a slow server filters, and reads no pages for counts', async () => {
  const { data, pages } = server({ hasGroups: false })
  const table = show({ data, columns: undefined })
  await expect.poll(() => table.texts(1)[0]).toBe('A0')
  await open('from')
  const input = document.activeElement
  for (const [letter, first] of [['9', 'A9'], ['9', 'A99'], ['8', 'A998']]) {
    await userEvent.keyboard(letter)
    await expect.poll(() => table.texts(1)[0]).toBe(first)
    expect(document.activeElement).toBe(input)
  }
  expect(dialog().querySelector('[type=search]')).toBe(null)
  expect(pages.every(([, start]) => start === 0)).toBe(true)
})

it('has a server count and search, a page at a time', async () => {
  const { data, pages } = server({ hasGroups: true })
  const table = show({ data, columns: undefined })
  await open('from')
  await expect.element(page.getByText('Showing 100 of 1,000 values')).toBeVisible()
  await page.getByRole('searchbox').fill('a999')
  await expect.poll(listed).toEqual(['A999 5'])
  await tick('A999')
  await expect.poll(() => table.texts(0)).toEqual(['999', '1999', '2999', '3999', '4999'])
  expect(pages.every(([, start]) => start === 0)).toBe(true)
})

it('searches all of a million values, lists the ticked ones, and can be cancelled', async () => {
  const data = arrayDataFrame(Array.from({ length: 1e6 }, (_, n) => ({ n })))
  show({ data, columns: undefined, defaultFilter: { column: 'n', op: 'in', value: [777_777, -1] } })
  await expect.poll(() => document.querySelector('[aria-haspopup=dialog]')).not.toBe(null)
  document.querySelector('[aria-haspopup=dialog]').click()
  await expect.poll(() => dialog()?.querySelector('[role=status] + button')?.textContent, { interval: 1 }).toBe('Cancel')
  dialog().querySelector('[role=status] + button').click()
  await settle()
  expect(listed()).toEqual([])
  await page.getByRole('button', { name: 'Count values' }).click()
  await expect.poll(() => listed().slice(0, 3), { timeout: 30_000 }).toEqual(['777777 1', '-1 0', '0 1'])
  await expect.element(page.getByText('of 1,000,000 values')).toBeVisible()
  await page.getByRole('searchbox').fill('999999')
  await expect.poll(listed, { timeout: 30_000 }).toEqual(['999999 1'])
})

it('follows live rows, and leaves each value in its place', async () => {
  const data = liveDataFrame({ key: 'id', rows: FLIGHTS })
  show({ data })
  await open('From')
  await expect.poll(listed).toHaveLength(4)
  data.upsert([6, 7, 8].map(id => ({ id, from: 'SFO', fare: 1 })))
  await expect.poll(listed).toEqual(['ORD 2', 'DFW 1', 'SFO 4', 'null 1'])
})

it('opens by touch, right to left, whole, out of a small parent that clips', async () => {
  await emulate('forced-colors', 'active')
  const table = show({}, { css: 'width: 390px; height: 120px; overflow: hidden; transform: translate(0); direction: rtl' })
  await expect.poll(() => table.texts(2)[0]).toBe('€1,200.50')
  await touch(centre(table.header(1).querySelector('[aria-haspopup=dialog]')))
  await expect.poll(listed).toHaveLength(4)
  const last = dialog().querySelector('label:last-child')
  expect(last.contains(document.elementFromPoint(...centre(last)))).toBe(true)
  await touch(centre(last))
  await expectIds(table, '5')
  await touch([900, 600])
  await expect.poll(dialog).toBe(null)
})

it('offers tie-breakers in the menu once another column is sorted', async () => {
  const table = showTable({ data: sortableDataFrame(arrayDataFrame(FLIGHTS)) })
  await pick(table, 2, 'Sort ascending')
  await pick(table, 1, 'Then sort by this, descending')
  await expectIds(table, '52431')
  await pick(table, 1, 'Then sort by this, ascending')
  await expectIds(table, '52341')
  await click(table.header(2).querySelector('[aria-haspopup]'))
  expect(menuItems().filter(item => item.textContent.startsWith('Then'))).toEqual([])
})
