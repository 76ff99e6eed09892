import HighTable, { arrayDataFrame } from 'hightable'
import { createRef } from 'react'
import { describe, expect, it, vi } from 'vitest'
import { userEvent } from 'vitest/browser'
import { centre, click, drag, focused, keys } from '../support/actions.ts'
import { after, CITIES, computedFrame, lazyFrame } from '../support/frames.ts'
import { look, mount, nextFrame, settle, showTable, wheel } from '../support/table.tsx'

const rangeCells = table => table.all('[role=gridcell][aria-selected=true]').map(cell => cell.textContent).sort()

it('follows the WAI-ARIA grid keys, and shows each cell whole', async () => {
  const table = showTable({ data: lazyFrame(1e9, 60, after(30)) })
  const last = 1e9 - 1
  await settle()
  for (const [chord, row, position] of [
    ['ArrowRight', 0, 1],
    ['ArrowDown', 1, 1],
    ['PageDown', 14, 1],
    ['PageUp', 1, 1],
    ['PageUp', 0, 1],
    ['ArrowUp', -1, 1],
    ['ArrowUp', -1, 1],
    ['Control+ArrowDown', last, 1],
    ['ArrowDown', last, 1],
    ['End', last, 59],
    ['ArrowRight', last, 59],
    ['Home', last, -1],
    ['Control+ArrowRight', last, 59],
    ['Control+ArrowUp', 0, 59],
    ['Control+ArrowLeft', 0, 0],
    ['Control+End', last, 59],
    ['Control+Home', -1, -1],
  ]) {
    await keys(chord)
    expect([chord, focused()]).toEqual([chord, [row, position]])
    await expect.poll(table.loadingCells).toBe(0)
    if (row >= 0) expect([chord, table.showsWhole(document.activeElement)]).toEqual([chord, true])
  }
  expect([table.offset(), table.grid.scrollLeft]).toEqual([0, 0])
})

it('steps row by row in the middle of a billion', async () => {
  const table = showTable({ data: computedFrame(1e9) })
  await table.scrollTo(0.5)
  const { row } = table.shownRows().at(-3)
  await click(table.cell(row, 1))
  await userEvent.keyboard('{ArrowDown>25/}')
  await settle()
  expect([focused(), table.shownRows().at(-1).row]).toEqual([[row + 25, 1], row + 25])
})

it.each([['chosen', 3], ['given on mount', 0]])('after a wheel far away from a cell that was %s, Down goes to the next and shows it', async (_, row) => {
  const table = showTable({ data: computedFrame(1e8, 50) })
  if (row > 0) await click(table.cell(row, 0))
  const cell = document.activeElement
  await wheel(50_000, 2000)
  await settle()
  expect(table.shownRows()[0].row).toBeGreaterThan(1000)
  expect(document.activeElement).toBe(row > 0 ? cell : table.grid)
  await keys('ArrowDown')
  await nextFrame()
  expect([focused(), table.showsWhole(document.activeElement)]).toEqual([[row + 1, 0], true])
})

describe('Tab', () => {
  function showBetweenButtons(props) {
    const { parent } = mount(<><button>before</button><div style={{ height: 400 }}><HighTable focus={false} {...props} /></div><button>after</button></>)
    parent.querySelector('button').focus()
    return look(parent)
  }

  it('stops once, whatever controls the cells have, and comes back to the same cell', async () => {
    const columnConfiguration = { c0: { renderCell: () => <a href="#a">link</a>, headerComponent: <input aria-label="Filter" /> } }
    const table = showBetweenButtons({ data: computedFrame(1e6), columnConfiguration })
    await keys('Tab')
    expect(focused()).toEqual([0, 0])
    await keys('PageDown', 'PageDown', 'ArrowRight', 'Tab')
    expect(document.activeElement.textContent).toBe('after')
    await table.scrollTo(0.7)
    await keys('Shift+Tab')
    await nextFrame()
    expect([focused(), table.showsWhole(document.activeElement)]).toEqual([[22, 1], true])
    await keys('Shift+Tab')
    expect(document.activeElement.textContent).toBe('before')
  })

  it('enters at what is in view if no cell was chosen', async () => {
    const table = showBetweenButtons({ data: computedFrame(1e6) })
    await table.scrollTo(0.7)
    const [{ row }] = table.shownRows()
    await keys('Tab')
    expect(focused()).toEqual([row, 0])
  })
})

it('leaves the browser its own keys', () => {
  const table = showTable({ data: computedFrame(100) })
  const isTaken = init => !table.cell(0, 0).dispatchEvent(new KeyboardEvent('keydown', { bubbles: true, cancelable: true, ...init }))
  const theirs = [{ key: 'ArrowLeft', altKey: true }, { key: 'ArrowLeft', metaKey: true }, { key: 'PageDown', ctrlKey: true }, { key: 'f', ctrlKey: true }, { key: 'Escape' }]
  expect(theirs.filter(isTaken)).toEqual([])
  expect(isTaken({ key: 'ArrowLeft' })).toBe(true)
})

it.each([['a cell', 'renderCell', []], ['a header', 'headerComponent', ['ArrowUp']]])('Enter goes to the input in %s, whose keys are its own', async (_, prop, way) => {
  const controls = <><input aria-label="Note" /><button>Save</button></>
  const callbacks = { onDoubleClickCell: vi.fn(), onSelectionChange: vi.fn(), onOrderByChange: vi.fn() }
  const columnConfiguration = { c0: { [prop]: prop === 'renderCell' ? () => controls : controls } }
  showTable({ data: { ...computedFrame(9), multiSort: true }, columnConfiguration, find: true, ...callbacks })
  await keys(...way)
  const cell = document.activeElement
  await keys('Enter', 'x', 'Control+a', 'b', ' ', 'c', 'Home', 'a', 'ArrowRight', 'ArrowDown', 'Enter')
  expect(document.activeElement.value).toBe('ab c')
  await keys('Tab')
  expect(document.activeElement.textContent).toBe('Save')
  await keys('Escape')
  expect(document.activeElement).toBe(cell)
  expect(Object.values(callbacks).flatMap(callback => callback.mock.calls)).toEqual([])
})

describe('a cell range', () => {
  it('grows by Shift and the arrows, stays in the body, and ends with Escape or a move', async () => {
    const table = showTable({ data: computedFrame(100) })
    await keys('ArrowDown', 'ArrowRight', 'Shift+ArrowUp', 'Shift+ArrowUp', 'Shift+ArrowLeft', 'Shift+ArrowLeft')
    expect(rangeCells(table)).toEqual(['r0 c0', 'r0 c1', 'r1 c0', 'r1 c1'])
    await keys('Escape')
    expect(rangeCells(table)).toEqual([])
    await keys('Shift+End', 'ArrowDown')
    expect(rangeCells(table)).toEqual([])
  })

  it('is made by a drag, or by Shift and a click', async () => {
    const table = showTable({ data: computedFrame(100) })
    await drag(centre(table.cell(3, 2)), centre(table.cell(2, 1)))
    expect(rangeCells(table)).toEqual(['r2 c1', 'r2 c2', 'r3 c1', 'r3 c2'])
    await click(table.cell(4, 2), { held: 'Shift' })
    expect([rangeCells(table), focused(), String(getSelection())]).toEqual([['r3 c2', 'r4 c2'], [4, 2], ''])
  })

  it('scrolls while it is dragged past an edge, and stops with the release', async () => {
    const table = showTable({ data: computedFrame(1e8, 100) })
    await drag(centre(table.cell(1, 1)), [850, 560], () => expect.poll(() => Math.min(...focused())).toBeGreaterThan(25))
    const offset = table.offset()
    expect(table.cell(table.shownRows()[0].row, focused()[1] - 2).ariaSelected).toBe('true')
    await settle()
    expect(table.offset()).toBe(offset)
  })
})

describe('the ref', () => {
  it('scrolls to a cell, and focus then begins there', async () => {
    const ref = createRef()
    const table = showTable({ data: lazyFrame(1e9, 200, after(30)), focus: false, ref, columnConfiguration: { c0: { pinned: 'end' } } })
    ref.current.scrollToCell({ row: 777_777_777, column: 'c150' })
    await expect.poll(() => table.cell(777_777_777, 149)?.textContent).toBe('r777777777 c150')
    await settle()
    const cell = table.cell(777_777_777, 149)
    expect([document.elementFromPoint(...centre(cell)), table.showsWhole(cell), document.activeElement]).toEqual([cell, true, document.body])
    ref.current.focus()
    expect(document.activeElement).toBe(cell)
  })

  it('moves the active cell only when asked to, and opens the find bar', async () => {
    const ref = createRef()
    showTable({ data: computedFrame(1e6), ref, find: true })
    await keys('ArrowRight')
    for (const [activate, row] of [[false, 0], [true, 5000]]) {
      ref.current.scrollToCell({ row: 5000, activate })
      await nextFrame()
      expect(focused()).toEqual([row, 1])
    }
    ref.current.openFind()
    await expect.poll(focused).toBe('INPUT')
  })

  it.each([[{ row: -1 }, /no row -1/], [{ row: 0, column: 'town' }, /no column named "town"/]])('refuses %j', (at, message) => {
    const ref = createRef()
    showTable({ data: arrayDataFrame(CITIES), ref })
    expect(() => ref.current.scrollToCell(at)).toThrow(message)
  })
})

it('keeps focus in the table when its row, its column or its frame goes', async () => {
  const data = lazyFrame(100)
  const table = showTable({ data })
  await keys('Control+End')
  Object.assign(data, { numRows: 10 }).send('numrowschange')
  await expect.poll(focused).toEqual([9, 3])
  table.update({ columnConfiguration: { c3: { hidden: true } } })
  await expect.poll(focused).toEqual([9, 2])
  table.update({ data: computedFrame(0) })
  await expect.poll(focused).toEqual([-1, 0])
})
