import { arrayDataFrame } from 'hightable'
import { createRef } from 'react'
import { describe, expect, it, vi } from 'vitest'
import { page } from 'vitest/browser'
import { centre, click, drag, focused, keys, menuItems, pick } from '../support/actions.ts'
import { columnNames, computedFrame, lazyFrame } from '../support/frames.ts'
import { nextFrame, settle, showTable } from '../support/table.tsx'

const fixed = (count, more = {}) => Object.fromEntries(columnNames(count).map(name => [name, { width: 100, ...more[name] }]))
const edge = (table, position) => table.header(position).querySelector('[role=separator]')
const box = element => element.getBoundingClientRect()
const widths = table => table.all('[role=columnheader]').slice(1).map(header => header.offsetWidth)
const dragBy = (element, distance, whileHeld) => drag(centre(element), [centre(element)[0] + distance, centre(element)[1]], whileHeld)

function showColumns(count, props, options) {
  const onColumnLayoutChange = vi.fn()
  const data = { ...computedFrame(100, count), multiSort: true }
  const table = showTable({ data, columnConfiguration: fixed(count), onColumnLayoutChange, ...props }, options)
  return { ...table, changes: () => onColumnLayoutChange.mock.calls.map(([layout]) => layout) }
}

describe('widths', () => {
  it('follow a drag of the edge, which reports once and does not sort', async () => {
    const table = showColumns(3)
    await dragBy(edge(table, 1), 60, () => expect.poll(() => [widths(table), table.changes()]).toEqual([[100, 160, 100], []]))
    expect([table.cell(0, 1).offsetWidth, table.header(1).ariaSort]).toEqual([160, 'none'])
    expect(table.changes()).toEqual([{ version: 1, columns: { c1: { width: 160 } } }])
  })

  it('follow a drag during which the frame is replaced', async () => {
    const table = showColumns(3)
    await dragBy(edge(table, 1), 60, () => table.update({ data: computedFrame(7, 3) }))
    expect(widths(table)).toEqual([100, 160, 100])
  })

  it('stop at minWidth, and go back on Escape', async () => {
    const table = showColumns(3, { columnConfiguration: fixed(3, { c1: { minWidth: 80 } }) })
    await dragBy(edge(table, 1), -90)
    await dragBy(edge(table, 0), 50, () => keys('Escape'))
    expect([widths(table), table.header(0).ariaSort]).toEqual([[100, 80, 100], 'none'])
  })

  it('follow Shift and the arrows on a header', async () => {
    const table = showColumns(3)
    await keys('ArrowUp', 'Shift+ArrowRight', 'Shift+ArrowRight', 'ArrowRight', 'Shift+ArrowLeft')
    expect(widths(table)).toEqual([120, 90, 100])
  })

  it.each(['a double-click on the edge', 'the menu', 'autoSizeColumns'])('fit the content by %s', async way => {
    const ref = createRef()
    const table = showTable({ data: arrayDataFrame([{ c0: 'some words '.repeat(8), c1: 1 }]), columnConfiguration: fixed(2), ref })
    if (way === 'the menu') await pick(table, 0, 'Fit to content')
    else if (way === 'autoSizeColumns') ref.current.autoSizeColumns()
    else await click(edge(table, 0), { count: 2 })
    await expect.poll(() => widths(table)[0]).toBeGreaterThan(400)
    expect(table.cell(0, 0).scrollWidth).toBe(table.cell(0, 0).clientWidth)
    // How narrow depends on the font.
    expect(widths(table)[1] < 70).toBe(way === 'autoSizeColumns')
  })

  it('are fitted after autoSizeColumns when their columns come into view', async () => {
    const ref = createRef()
    const table = showColumns(40, { ref, data: computedFrame(9, 40) })
    ref.current.autoSizeColumns()
    await keys('End')
    await expect.poll(() => table.header(39).offsetWidth).toBeLessThan(90)
  })

  it('share spare width, but for those that are given, at any size of the table', async () => {
    const table = showTable({ data: computedFrame(100, 3), columnConfiguration: { c1: { width: 100 } } })
    for (const width of [800, 990, 500]) {
      table.parent.style.width = `${width}px`
      await expect.poll(() => Math.abs(table.body().right - box(table.header(2)).right)).toBeLessThan(2.5)
      expect([widths(table)[1], table.grid.offsetHeight - table.grid.clientHeight]).toEqual([100, 0])
    }
  })

  it('let the edge of a stretched column follow the pointer', async () => {
    const table = showTable({ data: computedFrame(100, 3) })
    const before = box(table.header(1)).right
    await dragBy(edge(table, 1), -70)
    expect(box(table.header(1)).right).toBeCloseTo(before - 70, 0)
  })
})

describe('pins', () => {
  it('keep columns at either edge, drawn and fetched, over thousands of others', async () => {
    const data = lazyFrame(100, 5000)
    const table = showColumns(5000, { data, columnConfiguration: fixed(5000, { c4000: { pinned: 'start' } }) })
    await pick(table, 2, 'Pin to end')
    table.grid.scrollTo(200_000, 1000)
    await expect.poll(() => table.cell(35, 4999)?.textContent).toBe('r35 c1')
    expect(box(table.cell(35, 0)).left).toBeCloseTo(box(table.cell(35, -1)).right, 0)
    expect(box(table.header(4999)).right).toBeCloseTo(table.body().right, 0)
    expect([0, 4999].map(position => document.elementFromPoint(...centre(table.cell(35, position))).textContent)).toEqual(['r35 c4000', 'r35 c1'])
    expect(table.names().length).toBeLessThan(14)
    await pick(table, 0, 'Unpin')
    expect(table.changes().at(-1).columns).toEqual({ c1: { pinned: 'end' }, c4000: { pinned: null } })
  })

  it('never cover the cursor', async () => {
    showColumns(20, { columnConfiguration: fixed(20, { c0: { pinned: 'start' }, c1: { pinned: 'end' } }) })
    for (const chord of [...Array(8).fill('ArrowRight'), ...Array(7).fill('ArrowLeft')]) {
      await keys(chord)
      const { left, right, top } = box(document.activeElement)
      expect([left + 2, right - 2].map(x => document.elementFromPoint(x, top + 5))).toEqual([document.activeElement, document.activeElement])
    }
  })

  it('scroll with the rest where they would leave no room', async () => {
    const table = showColumns(9, { columnConfiguration: fixed(9, { c0: { pinned: 'start', width: 300 } }) }, { css: 'width: 350px; height: 300px' })
    await keys('End')
    expect(document.elementFromPoint(...centre(table.cell(0, 8))).textContent).toBe('r0 c8')
  })
})

describe('order', () => {
  it('follows a drag, which does not sort', async () => {
    const table = showColumns(4)
    await drag(centre(table.header(0)), centre(table.header(2)), () => expect(table.header(2).dataset.drop).toBe('after'))
    expect([table.names(), table.cell(0, 2).textContent, table.all('[aria-sort=ascending], [data-drop]')]).toEqual([['c1', 'c2', 'c0', 'c3'], 'r0 c0', []])
    expect(table.changes()).toEqual([{ version: 1, order: ['c1', 'c2', 'c0', 'c3'] }])
  })

  it('follows a drag that scrolls to the far end', async () => {
    const table = showColumns(20)
    await drag(centre(table.header(0)), [900, 15], () => expect.poll(() => table.header(19)?.dataset.drop).toBe('after'))
    expect(table.changes()[0].order.at(-1)).toBe('c0')
  })

  it('follows the keys and the menu, and focus goes along', async () => {
    const table = showColumns(4)
    await keys('ArrowUp', 'Control+Shift+ArrowRight', 'Control+Shift+ArrowRight')
    expect([table.names(), focused()]).toEqual([['c1', 'c2', 'c0', 'c3'], [-1, 2]])
    await pick(table, 3, 'Move left')
    expect([table.names(), focused()]).toEqual([['c1', 'c2', 'c3', 'c0'], [-1, 2]])
  })
})

describe('the menu', () => {
  it('hides a column, shows it again, and resets', async () => {
    const table = showColumns(3)
    await pick(table, 1, 'Hide column')
    expect([table.names(), table.grid.ariaColCount, table.cell(0, 1).textContent, focused()]).toEqual([['c0', 'c2'], '3', 'r0 c2', [-1, 1]])
    await pick(table, 0, 'Show c1')
    expect(table.names()).toEqual(['c0', 'c1', 'c2'])
    await pick(table, 0, 'Reset columns')
    expect(table.changes().at(-1)).toEqual({ version: 1 })
  })

  it('works by keyboard, and gives focus back', async () => {
    const table = showColumns(3)
    await keys('ArrowUp', 'Alt+ArrowDown', 'ArrowUp')
    expect(document.activeElement.textContent).toBe('Hide column')
    await keys('Escape')
    expect([menuItems(), focused()]).toEqual([[], [-1, 0]])
    await keys('Alt+ArrowDown', 'p', 'p', 'Enter')
    expect([table.names(), focused()]).toEqual([['c1', 'c2', 'c0'], [-1, 2]])
  })

  it('opens by a right click, reaches outside a small table, and closes by its button or a click elsewhere', async () => {
    const table = showColumns(3, {}, { css: 'width: 400px; height: 80px; overflow: hidden; transform: translateX(0)' })
    await click(table.header(1), { button: 'right' })
    expect(document.elementFromPoint(...centre(menuItems().at(-1))).textContent).toBe('Hide column')
    await click(table.header(1).querySelector('button'))
    expect(menuItems()).toEqual([])
    await click(table.header(1).querySelector('button'))
    await click(table.cell(0, 0))
    expect([menuItems(), focused()]).toEqual([[], [0, 0]])
  })

  it('has a stand-in when every column is hidden', async () => {
    const table = showColumns(1, { columnConfiguration: { c0: { hidden: true } } })
    await page.getByRole('button', { name: 'Show all columns' }).click()
    expect(table.names()).toEqual(['c0'])
  })
})

describe('the layout', () => {
  /** As the first format stores it. Every later release has to open this. */
  const VERSION_1 = '{"version":1,"order":["c2","gone","c0"],"columns":{"c0":{"width":150},"c1":{"hidden":true},"c3":{"pinned":"start"},"gone":{"width":70}}}'

  it('is kept under cacheKey, and comes back in another table', async () => {
    const first = showColumns(3, { cacheKey: 'trips' })
    await dragBy(edge(first, 0), 30)
    await pick(first, 1, 'Hide column')
    first.unmount()
    first.parent.remove()
    const second = showColumns(3, { cacheKey: 'trips' })
    expect([second.names(), widths(second), second.changes()]).toEqual([['c0', 'c2'], [130, 100], []])
    second.update({ cacheKey: 'other' })
    await expect.poll(() => widths(second)).toEqual([100, 100, 100])
  })

  it('opens in its first format, keeps what it does not use, and gives way to columnLayout', async () => {
    localStorage.setItem('hightable:trips', VERSION_1)
    const table = showColumns(4, { cacheKey: 'trips' })
    expect([table.names(), widths(table)]).toEqual([['c3', 'c2', 'c0'], [100, 100, 150]])
    await pick(table, 1, 'Move right')
    expect(JSON.parse(localStorage.getItem('hightable:trips'))).toMatchObject({ order: ['gone', 'c0', 'c2', 'c1', 'c3'], columns: { gone: { width: 70 } } })
    table.update({ columnLayout: { order: ['c1'] } })
    await expect.poll(table.names).toEqual(['c1', 'c0', 'c2', 'c3'])
  })

  it.each(['{', 'null', '[1]', '{"order":7,"columns":{"c0":null,"c1":{"width":"wide","pinned":3}}}', '{"version":99,"order":["c1"]}'])('ignores a stored %s', rubbish => {
    localStorage.setItem('hightable:trips', rubbish)
    const table = showColumns(2, { cacheKey: 'trips' })
    expect([table.names(), widths(table)]).toEqual([['c0', 'c1'], [100, 100]])
  })

  it('works where storage is blocked', async () => {
    vi.spyOn(window, 'localStorage', 'get').mockImplementation(() => { throw new DOMException('Denied', 'SecurityError') })
    const table = showColumns(2, { cacheKey: 'trips' })
    await dragBy(edge(table, 0), 30)
    expect(widths(table)).toEqual([130, 100])
    vi.restoreAllMocks()
  })

  it('stays as a controlling parent has it', async () => {
    const table = showColumns(2, { columnLayout: null })
    await dragBy(edge(table, 0), 30)
    expect([widths(table), table.changes()[0].columns]).toEqual([[100, 100], { c0: { width: 130 } }])
  })

  it('lasts while new frames have the same columns', async () => {
    const table = showColumns(3)
    await pick(table, 0, 'Hide column')
    table.update({ data: computedFrame(7, 3) })
    await nextFrame()
    expect(table.names()).toEqual(['c1', 'c2'])
    table.update({ data: computedFrame(7, 2) })
    await nextFrame()
    expect([table.names(), table.changes().length]).toEqual([['c0', 'c1'], 1])
  })
})

it('mirrors the header, the pins, resizing and the keys from right to left', async () => {
  document.body.dir = 'rtl'
  const table = showColumns(30, { columnConfiguration: fixed(30, { c5: { pinned: 'start' }, c6: { pinned: 'end' } }) }, { css: 'width: 1000px; height: 400px' })
  expect(box(table.header(-1)).right).toBeCloseTo(table.body().right, 0)
  await dragBy(edge(table, 1), -40)
  expect(table.header(1).offsetWidth).toBe(140)
  await click(table.cell(0, 0))
  await keys('ArrowLeft', 'ArrowLeft', 'ArrowRight')
  expect(focused()).toEqual([0, 1])
  await keys('End', 'ArrowRight')
  await settle()
  expect(document.elementFromPoint(...centre(document.activeElement)).textContent).toBe('r0 c29')
  expect(box(table.cell(0, 0)).right).toBeCloseTo(box(table.cell(0, -1)).left, 0)
  expect(box(table.cell(0, 29)).left).toBeCloseTo(table.body().left, 0)
  await drag(centre(table.cell(0, 27)), centre(table.cell(0, 26)))
  expect(table.all('[role=gridcell][aria-selected]').map(cell => cell.textContent)).toEqual(['r0 c27', 'r0 c28'])
})
