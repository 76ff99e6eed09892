import HighTable, { arrayDataFrame, filterDataFrame, sortableDataFrame } from 'hightable'
import { sqlDataFrame } from 'hightable/sql'
import { useState } from 'react'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { page } from 'vitest/browser'
import { click, keys, pasted } from '../support/actions.ts'
import { lazyFrame, never } from '../support/frames.ts'
import { look, mount, nextFrame, settle, showTable } from '../support/table.tsx'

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
  ['a sorted filter of a query', async source => filterDataFrame(await query('SELECT id FROM t WHERE isOpen = true')(source), { column: 'id', op: '<', value: 9 }), { column: 'id' }, HighTable],
  ['a query of a query', async source => query('SELECT id FROM t WHERE id < 9')(await query('SELECT id FROM t WHERE isOpen = true')(source)), undefined, HighTable],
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

/** Gives what a reader must not have seen so far: cells that went back to loading or failed, and ticks that blinked. */
function watch(table, ticks = 0) {
  const seen = new Set()
  const observer = new MutationObserver(() => {
    if (table.all('[aria-busy]').length > 0) seen.add('loading')
    if (table.all('[role=alert], .hightable-failure').length > 0) seen.add('failed')
    if (table.all('[role=row][aria-selected=true]').length !== ticks) seen.add('blinked')
  })
  observer.observe(table.parent, { subtree: true, childList: true, attributes: true })
  onTestFinished(() => observer.disconnect())
  return () => [...seen]
}

function every(milliseconds, act) {
  const timer = setInterval(act, milliseconds)
  onTestFinished(() => clearInterval(timer))
  return () => clearInterval(timer)
}

describe('the rows stay on screen', () => {
  const FIRST = 2000

  it.each([
    ['a sorted view', sortableDataFrame, ['numrowschange']],
    ['a sorted and filtered view', source => filterDataFrame(sortableDataFrame(source), OPEN), ['numrowschange']],
    ['a filtered view', source => filterDataFrame(source, OPEN), ['numrowschange', 'update']],
  ])('while %s catches up with a source that gains a row every 100 ms', async (_, view, events) => {
    const rows = Array.from({ length: FIRST + 100 }, (_, id) => ({ id, isOpen: true }))
    const { header, getCell, getRowNumber } = arrayDataFrame(rows)
    // A fetch that takes a while keeps the view from catching up within one task.
    const source = { header, getCell, getRowNumber, numRows: FIRST, eventTarget: new EventTarget(), fetch: () => new Promise(resolve => setTimeout(resolve)) }
    const data = view(source)
    const table = showTable({ data, defaultOrderBy: data.sortable ? { column: 'id', direction: 'descending' } : undefined })
    await expect.poll(() => table.cell(0, 0)?.textContent).toBe(data.sortable ? String(FIRST - 1) : '0')
    await settle()
    const seen = watch(table)
    const stop = every(100, () => {
      if (!data.sortable) rows[0].id = source.numRows
      source.numRows++
      for (const type of events) source.eventTarget.dispatchEvent(new Event(type))
    })
    await expect.poll(() => Number(table.cell(0, 0).textContent)).toBeGreaterThan(FIRST + 10)
    stop()
    await expect.poll(() => table.cell(0, 0).textContent).toBe(String(source.numRows - 1))
    expect(seen()).toEqual([])
  })

  it('with their ticks, which never blink or pass to a neighbour', async () => {
    const { source, setOpen } = orders(12)
    const table = showTable({ data: filterDataFrame(source, OPEN), defaultSelection: { ranges: [] } })
    await expect.poll(() => table.cell(4, 0)?.textContent).toBe('5')
    await click(table.cell(4, -1))
    await keys('Control+c').then(() => expect.poll(pasted).toBe('5\ttrue'))
    const seen = watch(table, 1)
    for (const id of [1, 2, 3]) {
      setOpen(false, id)
      await expect.poll(() => [table.cell(0, 0).textContent, selectedIds(table)]).toEqual([String(id + 1), [5]])
    }
    expect(seen()).toEqual([])
  })

  it('while changes overtake each fetch, which is neither aborted nor taken for a failure', async () => {
    let isOvertaken = false
    const data = lazyFrame(100, 2, call => setTimeout(() => isOvertaken ? call.resolveEmpty() : call.resolve(), 60))
    const table = showTable({ data })
    await settle()
    const seen = watch(table)
    isOvertaken = true
    data.calls.length = 0
    const stop = every(10, () => {
      data.loaded.clear()
      data.send('update')
    })
    await expect.poll(() => data.calls.length).toBeGreaterThan(5)
    isOvertaken = false
    stop()
    await expect.poll(() => data.loaded.has('r0 c0')).toBe(true)
    expect([seen(), data.calls.filter(({ signal }) => signal.aborted)]).toEqual([[], []])
  })

  it('only to be seen: a copy and the value dialog wait for the new value, and a failure shows', async () => {
    const lazy = lazyFrame(5, 2, never)
    let text = 'old'
    const table = showTable({ data: { ...lazy, getCell: at => lazy.getCell(at) && { value: text } }, onError: vi.fn() })
    function change(next) {
      text = next
      lazy.loaded.clear()
      lazy.send('update')
    }
    lazy.calls.at(-1).resolve()
    await click(table.cell(1, 1))
    change('new')
    await keys('Control+c')
    await expect.element(page.getByText('Copying…')).toBeVisible()
    await keys('Enter')
    expect([table.cell(1, 1).textContent, table.cell(1, -1).textContent, table.all('dialog')]).toEqual(['old', '2', []])
    for (const call of lazy.calls) call.resolve()
    await expect.element(page.getByRole('dialog').getByRole('document')).toHaveTextContent('new')
    await keys('Escape')
    await expect.poll(pasted).toBe('new')
    change('lost')
    await nextFrame()
    lazy.calls.at(-1).reject(new Error('Down.'))
    await expect.poll(() => table.cell(1, 1).textContent).toBe('Failed')
  })
})

describe('a large selection of sorted rows', () => {
  const orderBy = { column: 'id', direction: 'descending' }

  async function selectAndChange(wrap) {
    const { source, setOpen } = orders(20_000)
    const data = wrap(filterDataFrame(sortableDataFrame(source), OPEN))
    await data.fetch({ rowStart: 0, rowEnd: 1, orderBy })
    const [onSelectionChange, onError] = [vi.fn(), vi.fn()]
    showTable({ data, orderBy, defaultSelection: { ranges: [{ start: 10, end: 6010 }] }, onSelectionChange, onError })
    // No lookup has had the time.
    setOpen(false, 19_999)
    await expect.poll(() => onSelectionChange.mock.calls.length).toBe(1)
    return [onSelectionChange.mock.lastCall[0].ranges, onError.mock.calls.map(([{ message }]) => message)]
  }

  it('follows an update that comes at once', async () => {
    expect(await selectAndChange(frame => frame)).toEqual([[{ start: 9, end: 6009 }], []])
  })

  it('is cleared with a message where the frame cannot tell which rows it had', async () => {
    expect(await selectAndChange(frame => Object.create(frame))).toEqual([[], [expect.stringContaining('The selection was cleared')]])
  })
})

it('ticks a row at once, and tells the parent, while updates leave the view no time', async () => {
  const { source, setOpen } = orders(50)
  const slow = { ...source, fetch: () => new Promise(resolve => setTimeout(resolve, 30)) }
  const onSelectionChange = vi.fn()
  const table = showTable({ data: sortableDataFrame(slow), defaultOrderBy: { column: 'id', direction: 'descending' }, onSelectionChange })
  await expect.poll(() => table.cell(2, 0)?.textContent).toBe('47')
  every(4, () => setOpen(true))
  await nextFrame()
  await click(table.cell(2, -1))
  expect(selectedIds(table)).toEqual([47])
  await expect.poll(() => onSelectionChange.mock.lastCall?.[0].ranges).toEqual([{ start: 2, end: 3 }])
})
