import HighTable, { arrayDataFrame, liveDataFrame, pagedDataFrame } from 'hightable'
import { useState } from 'react'
import { expect, it, vi } from 'vitest'
import { userEvent } from 'vitest/browser'
import { centre, click, focused, keys, pasted, touch, violations } from '../../support/actions.ts'
import { after, computedFrame, lazyFrame } from '../../support/frames.ts'
import { nextFrame, settle, wheel } from '../../support/table.tsx'
import { showUneven } from './support.tsx'

const orders = (count = 200) => liveDataFrame({ key: 'id', rows: Array.from({ length: count }, (_, index) => ({ id: 1000 + index, size: 50 + index % 3 * 20 })) })
const sized = ({ record }) => <div style={{ height: record.size }}>order {record.id}</div>
/** A panel's padding and border. */
const AROUND = 21
const panels = table => table.all('.hightable-detail')
const expander = (table, row) => table.cell(row, -1).querySelector('[role=button]')

it('opens by a click, a tap and the keys, is as tall as its content, and leaves the selection alone', async () => {
  const [onExpandedKeysChange, onSelectedKeysChange] = [vi.fn(), vi.fn()]
  const table = await showUneven({ data: orders(), renderDetail: sized, onExpandedKeysChange, onSelectedKeysChange })
  await click(expander(table, 0))
  await touch(centre(expander(table, 2)))
  await expect.poll(() => table.heights().slice(0, 4)).toEqual([33 + 50 + AROUND, 33, 33 + 90 + AROUND, 33])
  expect([table.isTiled(), table.cell(0, -1).ariaExpanded, table.grid.ariaRowCount]).toEqual([true, 'true', '201'])
  expect(await violations(table.parent)).toEqual([])
  await click(panels(table)[0])
  await click(table.cell(1, 0))
  await keys('Alt+ArrowDown', 'Alt+ArrowUp', 'Home', 'Enter', 'Escape')
  expect(onExpandedKeysChange.mock.calls.flat()).toEqual([[1000], [1000, 1002], [1000, 1002, 1001], [1000, 1002], [1000, 1002, 1001], [1000, 1002]])
  expect(onSelectedKeysChange).not.toHaveBeenCalled()
})

it('is the parent\'s once it has given expandedKeys, and goes by row number with no key column', async () => {
  const onExpandedKeysChange = vi.fn()
  const renderDetail = ({ row, rowNumber, record }) => `${row} ${rowNumber} ${record.c0} ${record.c39}`
  const table = await showUneven({ data: lazyFrame(1e9, 40, after(5)), renderDetail, expandedKeys: [1n, 999_999_999], onExpandedKeysChange })
  await expect.poll(() => panels(table).map(panel => panel.textContent)).toEqual(['1 1 r1 c0 r1 c39'])
  await click(expander(table, 0))
  expect([onExpandedKeysChange.mock.calls, panels(table).length]).toEqual([[[[1n, 999_999_999, 0]]], 1])
  table.grid.scrollLeft = 900
  await nextFrame()
  const { left, right } = panels(table)[0].getBoundingClientRect()
  expect([left, right]).toEqual([table.body().left, table.body().right])
  await keys('Control+End')
  await expect.poll(() => panels(table).at(-1).textContent).toMatch(/^999999999/)
  await expect.poll(() => table.showsWhole(panels(table).at(-1))).toBe(true)
  table.update({ expandedKeys: undefined })
  await expect.poll(() => panels(table).length).toBe(0)
})

it('goes with its record and keeps its state, shows changes, and is dropped with the record', async () => {
  const data = orders()
  const onExpandedKeysChange = vi.fn()
  const table = await showUneven({ data, onExpandedKeysChange, renderDetail: detail => <><input aria-label="Note" />{sized(detail)}</> })
  await click(expander(table, 3))
  await click(table.parent.querySelector('input'))
  await userEvent.keyboard('kept')
  const [height] = table.heights().slice(3)
  data.remove([1000])
  data.upsert([{ id: 1003, size: 150 }])
  await expect.poll(() => table.heights().slice(0, 4)).toEqual([33, 33, height + 100, 33])
  expect(document.activeElement.value).toBe('kept')
  await table.scrollTo(1)
  data.remove([1003])
  await expect.poll(() => onExpandedKeysChange.mock.calls.flat()).toEqual([[1003], []])
})

it('does not move the screen when a panel above it grows late', async () => {
  let grow
  function Late() {
    const [height, setHeight] = useState(20)
    grow = setHeight
    return <div style={{ height }} />
  }
  const table = await showUneven({ data: computedFrame(1e6), expandedKeys: [2], renderDetail: () => <Late /> })
  await wheel(170)
  await settle()
  const before = table.topOf(6)
  grow(300)
  await expect.poll(() => table.rowElement(2).offsetHeight).toBe(33 + 300 + AROUND)
  expect(table.topOf(6)).toBe(before)
})

it('holds a table with keys, focus, copy and styles of its own, and is entered and left by keys', async () => {
  const lines = arrayDataFrame([{ item: 'lamp' }, { item: 'desk' }])
  const renderDetail = () => <><HighTable data={lines} aria-label="Lines" style={{ height: 120 }} /><div style={{ height: 900 }} /><button>Last</button></>
  const table = await showUneven({ data: orders(), renderDetail, onSelectedKeysChange: vi.fn() })
  await keys('ArrowDown', 'Alt+ArrowDown')
  await settle()
  const inner = table.parent.querySelector('[aria-label=Lines]')
  expect([focused(), inner.querySelector('[aria-selected]'), getComputedStyle(inner.querySelector('[role=gridcell]')).outlineStyle]).toEqual([[1, 0], null, 'none'])
  await keys('Alt+ArrowDown')
  expect(document.activeElement).toBe(panels(table)[0])
  await keys('Tab', 'ArrowDown', 'Control+c')
  expect([document.activeElement.textContent, await pasted()]).toEqual(['desk', 'desk'])
  await keys('Tab', 'x')
  await nextFrame()
  expect([document.activeElement.textContent, table.showsWhole(document.activeElement)]).toEqual(['Last', true])
  await keys('Shift+Tab')
  await nextFrame()
  expect([document.activeElement.textContent, table.showsWhole(document.activeElement)]).toEqual(['desk', true])
  await keys('Escape')
  expect(document.activeElement).toBe(table.cell(1, -1))
  for (let presses = 0; focused()[0] === 1 && presses < 4; presses++) await keys('PageDown')
  expect(focused()[0]).toBeGreaterThan(1)
})

it('leaves the table one tab stop', async () => {
  const table = await showUneven({ data: orders(), expandedKeys: [1000, 1001], renderDetail: ({ row }) => <button>In {row}</button> })
  const next = document.body.appendChild(document.createElement('button'))
  await keys('Alt+ArrowDown', 'Tab')
  expect(document.activeElement.textContent).toBe('In 0')
  await keys('Tab', 'Tab')
  expect(document.activeElement).toBe(next)
  await keys('Shift+Tab')
  expect(document.activeElement).toBe(table.cell(0, -1))
})

it('says why its record could not be read, and tries again', async () => {
  let isDown = true
  const data = lazyFrame(50, 40, call => isDown && call.columns.includes('c39') ? call.reject(new Error('Down')) : call.resolve())
  const onError = vi.fn()
  const table = await showUneven({ data, expandedKeys: [0], renderDetail: ({ record }) => record.c39, onError })
  await expect.poll(() => panels(table)[0].textContent).toBe('DownRetry')
  isDown = false
  await click(panels(table)[0].querySelector('button'))
  await expect.poll(() => panels(table)[0].textContent).toBe('r0 c39')
  expect(onError).toHaveBeenCalledOnce()
})

it('needs a key where a server sorts', async () => {
  const data = pagedDataFrame({ header: ['n'], numRows: 3, sortable: true, fetchPage: () => [{ n: 1 }, { n: 2 }, { n: 3 }] })
  const table = await showUneven({ data, expandedKeys: [0], renderDetail: ({ record }) => record.n, onError: vi.fn() })
  await expect.poll(() => panels(table).length).toBe(1)
  await click(table.header(0))
  await expect.poll(() => table.parent.querySelector('[role=alert]')?.textContent).toMatch(/need a key column/)
  expect(panels(table)).toEqual([])
})
