import { aggregateDataFrame, arrayDataFrame, editableDataFrame, exportDataFrame, filterDataFrame, liveDataFrame, pagedDataFrame, sortableDataFrame } from 'hightable'
import { exportParquet, parquetDataFrame } from 'hightable/parquet'
import { createRef } from 'react'
import { expect, it, onTestFinished, vi } from 'vitest'
import { page } from 'vitest/browser'
import { click, focused, keys, pasted, pick, violations } from '../../support/actions.ts'
import { nextFrame, settle, showTable } from '../../support/table.tsx'
import { exported } from '../table/orders.ts'

const SALES = [
  { id: 0, region: 'west', item: 'ink', qty: 5, day: '2025-01-03' },
  { id: 1, region: 'east', item: 'pen', qty: 1, day: '2025-02-01' },
  { id: 2, region: 'west', item: 'pen', qty: 7, day: '2025-01-01' },
  { id: 3, region: 'east', item: 'ink', qty: 2, day: '2024-12-31' },
  { id: 4, region: 'west', item: 'ink', qty: 3, day: '2025-02-11' },
  { id: 5, region: 'north', item: 'cap', qty: 9, day: '2025-01-20' },
]
const COLUMNS = [{ name: 'id' }, { name: 'region' }, { name: 'item' }, { name: 'qty', aggregate: 'sum' }]
const salesOf = (count, regions) => Array.from({ length: count }, (_, id) => ({ id, region: `r${String(id % regions).padStart(6, '0')}`, item: 'pen', qty: id % regions + 1 }))

function show(props, options) {
  const [ref, onError] = [createRef(), vi.fn()]
  const table = showTable({ ref, onError, data: liveDataFrame({ key: 'id', rows: SALES }), columns: COLUMNS, defaultGroupBy: ['region'], ...props }, options)
  onTestFinished(() => { if (!props?.fails) expect(onError.mock.calls).toEqual([]) })
  const body = () => table.shownRows().map(({ row }) => table.rowElement(row)).filter(row => !row.matches('.hightable-totals'))
  const last = row => row.lastElementChild.textContent
  return {
    ...table,
    ref,
    onError,
    /** A group as `+key count sum`, or with `-` where it is open, and a record by its first cell. */
    lines: () => body().map(row => row.ariaExpanded ? `${row.ariaExpanded === 'true' ? '-' : '+'}${row.firstChild.textContent} ${last(row)}` : row.children[1].textContent),
    total: () => table.all('.hightable-totals').map(last)[0],
    name: row => table.rowElement(row).querySelector('.hightable-group-name'),
    box: row => table.rowElement(row).querySelector('[role=checkbox]'),
    ids: async () => (await exported({ ...ref.current.view(), columns: ['id'] }, exportDataFrame)).slice(1).map(Number),
  }
}

const CLOSED = ['+east 2 3', '+north 1 9', '+west 3 15']

it('shows groups to any depth as a tree grid, and opens them by click and by keys', async () => {
  const table = show({ defaultGroupBy: ['region', 'item'] })
  await expect.poll(() => [table.lines(), table.total()]).toEqual([CLOSED, '27'])
  await click(table.name(2))
  await keys('ArrowDown', 'ArrowRight')
  await expect.poll(table.lines).toEqual(['+east 2 3', '+north 1 9', '-west 3 15', '-ink 2 8', '0', '4', '+pen 1 7'])
  expect([table.grid.role, table.grid.ariaRowCount, [2, 3, 4].map(row => table.rowElement(row).ariaLevel), table.rowElement(6).ariaPosInSet]).toEqual(['treegrid', '9', ['1', '2', '3'], '2'])
  expect(await violations(table.parent)).toEqual([])
  await keys('ArrowDown', 'ArrowLeft', 'ArrowLeft', 'ArrowLeft', 'Enter')
  expect([table.lines(), focused()]).toEqual([CLOSED, [2, -1]])
  await keys('*')
  await expect.poll(() => table.lines().length).toBe(3 + 5 + 6)
  await keys('/', 'ArrowDown', 'End', 'Control+c')
  expect([table.lines(), focused()]).toEqual([CLOSED, [3, 3]])
  await expect.poll(pasted).toBe('27')
})

it('orders the groups by an aggregate, follows the filter, and keeps open groups open', async () => {
  const table = show({ filter: null })
  await expect.poll(table.lines).toEqual(CLOSED)
  await click(table.cell(2, 1))
  table.update({ orderBy: { column: 'qty', direction: 'descending' } })
  await expect.poll(table.lines).toEqual(['-west 3 15', '2', '0', '4', '+north 1 9', '+east 2 3'])
  expect(await table.ids()).toEqual([2, 0, 4, 5, 3, 1])
  table.update({ orderBy: { column: 'region', direction: 'descending' }, filter: { column: 'item', op: '=', value: 'ink' } })
  await expect.poll(() => [table.lines(), table.total()]).toEqual([['-west 2 8', '0', '4', '+east 1 2'], '10'])
})

it('follows live changes, with the cursor on its record', async () => {
  const data = liveDataFrame({ key: 'id', rows: SALES })
  const onActiveCellChange = vi.fn()
  const table = show({ data, onActiveCellChange })
  await expect.poll(table.lines).toEqual(CLOSED)
  await click(table.name(2))
  await click(table.cell(4, 0))
  expect(onActiveCellChange).toHaveBeenLastCalledWith({ row: 4, rowNumber: 2, column: 'id', value: 2 })
  data.upsert([{ id: 9, region: 'alps', item: 'cap', qty: 100 }, { id: 2, qty: 8 }])
  data.remove([0, 5])
  await expect.poll(() => [table.lines(), table.total(), focused()]).toEqual([['+alps 1 100', '+east 2 3', '-west 2 11', '2', '4'], '114', [3, 0]])
})

it('tells keys apart that read alike, and names bins and parts of dates', async () => {
  const alike = show({ data: arrayDataFrame([null, '', 'null', 0, false, NaN].map(region => ({ id: 0, region, qty: 1 }))) })
  await expect.poll(() => alike.lines().length).toBe(6)
  await click(alike.name(alike.lines().indexOf('+null 1 1')))
  expect(alike.lines().filter(line => line.includes('null')).sort()).toEqual(['+null 1 1', '-null 1 1'])
  alike.unmount()
  const table = show({ data: arrayDataFrame(SALES), defaultGroupBy: [{ column: 'day', by: 'month' }, { column: 'qty', by: 6 }] })
  await expect.poll(table.lines).toEqual(['+2024-12 1 2', '+2025-01 3 21', '+2025-02 2 4'])
  table.ref.current.scrollToCell({ row: 3, activate: true })
  await expect.poll(table.lines).toEqual(['+2024-12 1 2', '-2025-01 3 21', '+0 – 6 1 5', '-6 – 12 2 16', '2', '5', '+2025-02 2 4'])
})

it('puts each record under its own heading where a collator sorts the texts', async () => {
  const rows = ['b', 'A', 'a', 'B', 'b'].map((region, id) => ({ id, region, qty: id }))
  const table = show({ data: sortableDataFrame(arrayDataFrame(rows), { collator: new Intl.Collator('en') }) })
  await expect.poll(() => table.lines().length).toBe(4)
  await pick(table, 1, 'Open all groups')
  await expect.poll(table.lines).toEqual(['-a 1 2', '2', '-A 1 1', '1', '-b 2 4', '0', '4', '-B 1 3', '3'])
})

it.each(['onSelectionChange', 'onSelectedKeysChange'])('selects a group by its box, with %s', async prop => {
  const onChange = vi.fn()
  const table = show({ [prop]: onChange })
  await expect.poll(() => table.box(2)?.ariaChecked).toBe('false')
  await click(table.box(2))
  await expect.poll(() => onChange.mock.lastCall?.[0]).toMatchObject(prop === 'onSelectionChange' ? { ranges: [{ start: 3, end: 6 }] } : { keys: [0, 2, 4] })
  await expect.poll(() => [table.lines(), table.box(2).ariaChecked, table.box(0).ariaChecked]).toEqual([CLOSED, 'true', 'false'])
  await click(table.name(2))
  await click(table.cell(4, -1))
  await expect.poll(() => [table.selectedRows(), table.box(2).ariaChecked]).toEqual([[3, 5], 'mixed'])
  expect(await violations(table.parent)).toEqual([])
  await keys('Control+c')
  await expect.poll(pasted).toBe('0\twest\tink\t5\n4\twest\tink\t3')
  table.update({ groupBy: ['item'] })
  await expect.poll(() => [0, 1, 2].map(row => table.box(row)?.ariaChecked)).toEqual(['false', 'mixed', 'false'])
  expect(await table.ids()).toEqual([0, 4])
})

it('finds in closed groups, and copies a range without the groups\' rows', async () => {
  const onRangeChange = vi.fn()
  const table = show({ find: true, onRangeChange })
  await expect.poll(table.lines).toEqual(CLOSED)
  await keys('Control+f', ...'cap')
  await expect.poll(table.lines).toEqual(['+east 2 3', '-north 1 9', '5', '+west 3 15'])
  await keys('Control+f', ...'west')
  await expect.poll(() => table.lines().length).toBe(7)
  await keys('Escape', 'Shift+ArrowUp', 'Shift+ArrowUp', 'Control+c')
  await expect.poll(pasted).toBe('north\nwest')
  expect(onRangeChange).toHaveBeenLastCalledWith({ rowStart: 2, rowEnd: 4, columns: ['region'] })
})

it('edits within groups, passes over their rows, and totals the edits', async () => {
  const data = editableDataFrame(sortableDataFrame(arrayDataFrame(SALES)))
  const table = show({ data, columns: COLUMNS.map(column => ({ ...column, editable: column.name === 'qty' })) })
  await expect.poll(table.lines).toEqual(CLOSED)
  await pick(table, 1, 'Open all groups')
  await click(table.cell(2, 3))
  await keys('4', '0', 'Enter')
  await expect.poll(() => [table.lines()[0], table.total()]).toEqual(['-east 2 41', '65'])
  await click(table.cell(2, 3))
  await click(table.cell(4, 3), { held: 'Shift' })
  await keys('Control+d')
  await expect.poll(() => [table.lines().slice(0, 5), table.total()]).toEqual([['-east 2 41', '1', '3', '-north 1 40', '5'], '96'])
})

it('shows the groups of rows that come after there were none', async () => {
  const data = liveDataFrame({ key: 'id', header: Object.keys(SALES[0]) })
  const table = show({ data, empty: 'None' })
  for (let round = 0; round < 2; round++) {
    await expect.poll(() => table.parent.innerText).toContain('None')
    await settle()
    data.upsert(SALES)
    await expect.poll(table.lines).toEqual(CLOSED)
    data.replace([])
  }
})

it.for(['an array', 'a file'])('totals anew when a computed column gives other results, with all groups closed: %s', async kind => {
  const rows = arrayDataFrame(SALES)
  const data = kind === 'a file' ? await parquetDataFrame(await new Response(exportParquet(rows)).arrayBuffer()) : rows
  onTestFinished(() => data.close?.())
  const at = rate => [{ name: 'id' }, { name: 'worth', from: ['qty'], value: sale => Number(sale.qty) * rate, aggregate: 'sum' }]
  const table = show({ data, columns: at(1) })
  await expect.poll(() => [table.lines(), table.total()]).toEqual([CLOSED, '27'])
  table.update({ columns: at(10) })
  await expect.poll(() => [table.lines(), table.total()]).toEqual([CLOSED.map(line => `${line}0`), '270'])
})

it('opens the group that the record of an open editor moves into, and keeps what is typed', async () => {
  const [data, onEdit] = [liveDataFrame({ key: 'id', rows: SALES }), vi.fn()]
  const table = show({ data, onEdit, defaultGroupBy: undefined, groupBy: [], columns: COLUMNS.map(column => ({ ...column, editable: column.name === 'qty' })) })
  await expect.poll(table.total).toBe('27')
  await click(table.cell(1, 3))
  await keys('4')
  table.update({ groupBy: ['region'] })
  await expect.poll(() => table.lines().slice(0, 3)).toEqual(['-east 2 3', '1', '3'])
  await keys('2')
  data.upsert([{ id: 1, region: 'north' }])
  await expect.poll(() => table.lines().slice(2, 5)).toEqual(['-north 2 10', '1', '5'])
  await keys('Enter')
  await expect.poll(() => onEdit.mock.calls).toMatchObject([[[{ key: 1, column: 'qty', value: 42 }]]])
})

it('wraps rows within groups', async () => {
  const rows = SALES.map(row => ({ ...row, item: 'word '.repeat(row.id * 10) }))
  const table = show({ data: arrayDataFrame(rows), rowHeight: 'auto', columns: [{ name: 'id' }, { name: 'item', wrap: true, width: 120 }, COLUMNS[3]] })
  await expect.poll(table.lines).toEqual(CLOSED)
  await click(table.name(1))
  await expect.poll(() => table.rowElement(2).offsetHeight).toBeGreaterThan(100)
  const boxes = [0, 1, 2, 3].map(row => table.rowElement(row).getBoundingClientRect())
  expect([boxes.slice(1).map(({ top }, at) => top - boxes[at].bottom), boxes[3].height]).toEqual([[0, 0, 0], 33])
})

it('offers groups and totals in the menu only where grouping is on', async () => {
  const onGroupByChange = vi.fn()
  const table = show({ defaultGroupBy: undefined, onGroupByChange, columns: [{ name: 'id' }, { name: 'day' }, { name: 'qty' }] })
  await settle()
  expect([table.grid.role, table.total()]).toEqual(['grid', undefined])
  await pick(table, 1, 'Group by year')
  await click(table.header(2).querySelector('[aria-haspopup=menu]'))
  await page.getByRole('menuitemradio', { name: 'Total: median' }).click()
  await expect.poll(() => [table.lines(), table.total()]).toEqual([['+2024 1 2', '+2025 5 5'], '4'])
  await pick(table, 1, 'Ungroup')
  await expect.poll(() => [table.lines().length, table.grid.role]).toEqual([6, 'grid'])
  expect(onGroupByChange.mock.calls).toEqual([[[{ column: 'day', by: 'year' }]], [[]]])
})

it('keeps the heading at the top and the totals at the bottom of a large group, in line with the pins', async () => {
  const columns = [{ name: 'id', pinned: 'start' }, { name: 'region', width: 500 }, { name: 'item', width: 500 }, { ...COLUMNS[3], pinned: 'end' }]
  const table = show({ data: arrayDataFrame(salesOf(100_000, 2)), columns })
  await expect.poll(table.lines).toEqual(['+r000000 50,000 50000', '+r000001 50,000 100000'])
  await click(table.name(0))
  table.grid.scrollLeft = 200
  await table.scrollTo(0.5)
  await settle()
  const [[heading], [totals], { top, bottom }] = [table.all('.hightable-heading'), table.all('.hightable-totals'), table.body()]
  const lefts = row => [...row.children].map(cell => cell.getBoundingClientRect().left)
  expect([heading.firstChild.textContent, heading.getBoundingClientRect().top, totals.getBoundingClientRect().bottom]).toEqual(['r000000 50,000', top, bottom])
  expect([lefts(heading), lefts(totals)]).toEqual([lefts(table.rowElement(-1)), lefts(table.rowElement(-1))])
  await click(table.cell(table.shownRows()[3].row, 0))
  await keys('ArrowUp', 'ArrowUp', 'ArrowUp', 'ArrowUp')
  expect(document.activeElement.getBoundingClientRect().top).toBe(heading.getBoundingClientRect().bottom)
  await keys('Control+End')
  await expect.poll(() => document.activeElement.parentElement.getBoundingClientRect().bottom).toBe(totals.getBoundingClientRect().top)
  await click(table.all('.hightable-heading .hightable-group-name')[0])
  await expect.poll(table.lines).toEqual(['+r000000 50,000 50000', '+r000001 50,000 100000'])
})

it('scrolls through 100,000 groups of a Parquet file, ordered by their totals', async () => {
  const file = await new Response(exportParquet(arrayDataFrame(salesOf(120_000, 100_000)))).blob()
  const data = await parquetDataFrame(file)
  onTestFinished(() => data.close())
  const table = show({ data, defaultOrderBy: { column: 'qty', direction: 'descending' } })
  await expect.poll(() => table.lines()[0], { timeout: 20_000 }).toBe('+r099999 1 100000')
  await pick(table, 1, 'Open all groups')
  await expect.poll(() => table.grid.ariaRowCount).toBe('220002')
  await table.scrollTo(1)
  await expect.poll(() => table.lines().slice(-3), { timeout: 20_000 }).toEqual(['-r000000 2 2', '0', '100000'])
})

function server(options = {}) {
  const all = arrayDataFrame(salesOf(3000, 3))
  async function pageOf(frame, { rowStart, rowEnd }) {
    await frame.finish?.()
    const end = Math.min(rowEnd, frame.numRows)
    await frame.fetch({ rowStart: Math.min(rowStart, end), rowEnd: end })
    const rowAt = row => Object.fromEntries(frame.header.map(column => [column, frame.getCell({ row, column }).value]))
    return { rows: Array.from({ length: Math.max(0, end - rowStart) }, (_, at) => rowAt(rowStart + at)), total: frame.numRows }
  }
  const passing = filter => filter ? filterDataFrame(all, filter) : all
  const fetchPage = vi.fn(request => pageOf(passing(request.filter), request))
  const fetchGroups = async request => pageOf(await aggregateDataFrame(passing(request.filter), request), request)
  return [pagedDataFrame({ header: all.header, key: 'id', filterable: true, pageSize: 200, fetchPage, ...options.hasGroups && { fetchGroups } }), fetchPage]
}

const SERVED = ['+r000000 1,000 1000', '+r000001 1,000 2000', '+r000002 1,000 3000']

it('has a server make the groups, and reads only the pages of an open one', async () => {
  const [data, fetchPage] = server({ hasGroups: true })
  const table = show({ data })
  await expect.poll(() => [table.lines(), table.total()]).toEqual([SERVED, '6000'])
  await click(table.name(1))
  await expect.poll(() => table.lines().slice(1, 4)).toEqual(['-r000001 1,000 2000', '1', '4'])
  expect(fetchPage.mock.calls.map(([{ filter, rowStart }]) => [filter, rowStart])).toEqual([[{ column: 'region', op: '=', value: 'r000001' }, 0]])
  data.invalidate()
  await settle()
  await expect.poll(() => [table.lines().slice(1, 4), table.all('.hightable-outdated')]).toEqual([['-r000001 1,000 2000', '1', '4'], []])
})

it('reads all the pages of a server that has no groups only when the reader asks', async () => {
  const [data, fetchPage] = server()
  const table = show({ data })
  await expect.poll(() => table.lines()[0]).toBe('0')
  await settle()
  expect([fetchPage.mock.calls.length, table.total()]).toEqual([1, undefined])
  await page.getByRole('button', { name: 'Read all rows' }).click()
  await expect.poll(() => [table.lines(), table.total()]).toEqual([SERVED, '6000'])
  await click(table.name(2))
  await expect.poll(() => table.lines().slice(3, 5)).toEqual(['2', '5'])
})

it('names a group or an aggregate that cannot be, and shows the rows', async () => {
  const table = show({ fails: true, defaultGroupBy: ['nope'], columns: [{ name: 'id' }, { name: 'item', aggregate: 'sum' }] })
  await expect.poll(() => table.onError.mock.calls.map(([{ message }]) => message).join()).toMatch(/no column named "nope".*sum.*"item"/)
  await nextFrame()
  expect([table.lines().length, table.total()]).toEqual([6, 'Failed'])
})
