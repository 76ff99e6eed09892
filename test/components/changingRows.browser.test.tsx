import HighTable, { arrayDataFrame, filterDataFrame, sortableDataFrame } from 'hightable'
import { sqlDataFrame } from 'hightable/sql'
import { useState } from 'react'
import { describe, expect, it, vi } from 'vitest'
import { click, keys, pasted } from '../support/actions.ts'
import { look, mount, settle, showTable } from '../support/table.tsx'

const OPEN = { column: 'isOpen', op: '=', value: true }
const selectedIds = table => table.selectedRows().map(row => Number(table.cell(row, 0).textContent))
const rowsOf = ({ ranges }) => ranges.flatMap(({ start, end }) => Array.from({ length: end - start }, (_, index) => start + index))

/** Orders whose ids are their row numbers. All are open but the first. */
function orders(count) {
  const rows = Array.from({ length: count }, (_, id) => ({ id, isOpen: id > 0 }))
  const source = { ...arrayDataFrame(rows), eventTarget: new EventTarget() }
  function setOpen(isOpen, ...ids) {
    for (const id of ids) rows[id].isOpen = isOpen
    source.eventTarget.dispatchEvent(new Event('update'))
  }
  return { source, setOpen }
}

function Controlled({ onSelectionChange, ...props }) {
  const [selection, setSelection] = useState(null)
  return <HighTable {...props} selection={selection} onSelectionChange={next => { onSelectionChange(next); setSelection(next) }} />
}

const query = text => source => sqlDataFrame({ query: text, tables: { t: source } })

describe.each([
  ['a filter', source => filterDataFrame(source, OPEN), undefined, HighTable],
  ['a filter, under a parent that controls it', source => filterDataFrame(source, OPEN), undefined, Controlled],
  ['a sorted filter', source => filterDataFrame(sortableDataFrame(source), OPEN), { column: 'id' }, HighTable],
  ['a query', query('SELECT id FROM t WHERE isOpen = true'), undefined, HighTable],
  ['an ordered query that the reader sorts', query('SELECT id FROM t WHERE isOpen = true ORDER BY id DESC'), { column: 'id' }, Controlled],
])('a selection in %s', (_, view, orderBy, Table) => {
  it('stays on its records as others leave and enter, and drops one that leaves', async () => {
    const { source, setOpen } = orders(10)
    const onSelectionChange = vi.fn()
    const table = look(mount(<Table data={await view(source)} defaultOrderBy={orderBy} onSelectionChange={onSelectionChange} />).parent)
    await expect.poll(() => table.cell(4, 0)?.textContent).toBe('5')
    for (const row of [2, 4]) await click(table.cell(row, -1))
    for (const [change, first, rows, ids] of [[[false, 1], '2', [1, 3], [3, 5]], [[true, 0, 1], '0', [3, 5], [3, 5]], [[false, 0, 3], '1', [3], [5]], [[true, 0, 3], '0', [5], [5]]]) {
      setOpen(...change)
      const seen = () => [table.cell(0, 0).textContent, rowsOf(onSelectionChange.mock.lastCall[0]), selectedIds(table)]
      await expect.poll(seen).toEqual([first, rows, ids])
    }
  })
})

it('drops the records that leave from a selection of thousands', async () => {
  const { source, setOpen } = orders(6001)
  const data = filterDataFrame(source, OPEN)
  await data.finish()
  const onSelectionChange = vi.fn()
  showTable({ data, defaultSelection: { ranges: [{ start: 10, end: 5010 }] }, onSelectionChange })
  await settle()
  setOpen(false, 1, 2, 100, 200)
  await expect.poll(() => onSelectionChange.mock.calls).toEqual([[{ ranges: [{ start: 8, end: 5006 }] }]])
})

it('leaves a selection alone, with no callback, where an update moves no row', async () => {
  const { source, setOpen } = orders(50_000)
  const onSelectionChange = vi.fn()
  const table = showTable({ data: sortableDataFrame(source), defaultSelection: { ranges: [{ start: 12, end: 40_000 }] }, onSelectionChange })
  setOpen(false, 1)
  await expect.poll(() => table.cell(1, 1).textContent).toBe('false')
  await settle()
  expect([table.selectedRows(), onSelectionChange.mock.calls]).toEqual([[12, 13, 14], []])
})

it('copies the selected records, and not those that have taken their places', async () => {
  const { source, setOpen } = orders(10)
  const data = filterDataFrame(source, OPEN)
  let answer
  const answered = new Promise(resolve => answer = resolve)
  const slow = Object.create(data, { locateRows: { value: want => answered.then(() => data.locateRows(want)) } })
  const table = showTable({ data: slow, defaultSelection: { ranges: [] } })
  await expect.poll(() => table.cell(2, 0)?.textContent).toBe('3')
  await click(table.cell(2, -1))
  setOpen(false, 1)
  await expect.poll(() => table.cell(0, 0).textContent).toBe('2')
  await click(table.cell(4, -1))
  await keys('Control+c')
  answer()
  await expect.poll(() => selectedIds(table)).toEqual([3, 6])
  await expect.poll(pasted).toBe('3\ttrue\n6\ttrue')
})
