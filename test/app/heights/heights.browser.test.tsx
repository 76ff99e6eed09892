import { liveDataFrame } from 'hightable'
import { createRef } from 'react'
import { expect, it } from 'vitest'
import { userEvent } from 'vitest/browser'
import { centre, click, drag, focused, keys, pasted, touch, violations } from '../../support/actions.ts'
import { lazyFrame, never } from '../../support/frames.ts'
import { dragTo, mouse, nextFrame, press, release, settle, showTable, wheel } from '../../support/table.tsx'
import { chatFrame, heightOf, linesAt, showUneven, textAt } from './support.tsx'

const TEXT = { name: 'text', wrap: true, width: 200 }
const auto = (data, props) => ({ data, rowHeight: 'auto', columns: data.header.map(name => name === 'text' ? TEXT : { name, width: 150 }), ...props })
const listOf = texts => liveDataFrame({ key: 'id', rows: texts.map((text, id) => ({ text, id })) })
const expectFitted = table => expect([table.isTiled(), table.heights()]).toEqual([true, table.shownRows().map(({ row }) => heightOf(linesAt(row)))])

it('fits each row to its lines, up to the most that its column allows', async () => {
  const data = listOf([textAt(0, 1), textAt(1, 3), textAt(2, 20), 'x'.repeat(1e6), null])
  const table = await showUneven(auto(data))
  expect(table.heights()).toEqual([1, 3, 8, 8, 1].map(heightOf))
  expect(table.cell(3, 0).textContent.length).toBeLessThan(1000)
  expect(await violations(table.parent)).toEqual([])
  table.update({ columns: [{ ...TEXT, wrap: 2 }] })
  await expect.poll(table.heights).toEqual([1, 2, 2, 2, 1].map(heightOf))
  table.update({ columns: [{ ...TEXT, renderCell: ({ row }) => <div style={{ height: 50 + row }} /> }] })
  await expect.poll(table.heights).toEqual([65, 66, 67, 68, 69])
  table.update({ rowHeight: 60 })
  await expect.poll(table.heights).toEqual([60, 60, 60, 60, 60])
  expect(table.cell(2, 0).firstElementChild.offsetHeight).toBe(3 * 18)
})

it('moves 1:1 with the wheel in a billion rows that were never measured, and keeps still when the thumb is let go', async () => {
  const table = await showUneven(auto(chatFrame(1e9)))
  const x = table.body().right + 7
  await mouse('mouseMoved', x, 25)
  await press(x, 25)
  await dragTo(x, 250)
  const [{ row: landed }] = table.shownRows()
  const held = table.topOf(landed)
  await release(x, 250)
  await settle()
  expect([landed > 1e8, table.topOf(landed)]).toEqual([true, held])
  for (const step of [-150, -150, -150, -150, -150, -150, -150, 120, 120]) {
    const { row } = table.shownRows().at(step < 0 ? 0 : -1)
    const before = table.topOf(row)
    await wheel(step)
    await expect.poll(() => table.topOf(row)).toBe(before - step)
    expectFitted(table)
  }
  const { row } = table.shownRows()[0]
  const before = table.topOf(row)
  await touch([300, 100], [300, 130], [300, 200], [300, 200], [300, 200])
  expect(table.topOf(row)).toBeGreaterThan(before)
  expectFitted(table)
})

it.each([30, 1e5, 1e9])('reaches both ends of %d rows, and any row between', async numRows => {
  const ref = createRef()
  const table = await showUneven(auto(chatFrame(numRows), { ref }))
  const expectEnd = () => expect(table.shownRows().map(({ row, box }) => [row, box.bottom]).at(-1)).toEqual([numRows - 1, table.body().bottom])
  await table.scrollTo(1)
  expectEnd()
  await table.scrollTo(0)
  expect(table.topOf(0)).toBe(0)
  await keys('Control+End')
  await nextFrame()
  expectEnd()
  for (const row of [0.3, 0.7].map(share => Math.floor(share * numRows))) {
    ref.current.scrollToCell({ row, activate: true })
    await nextFrame()
    expect(table.showsWhole(table.cell(row, 0))).toBe(true)
    expectFitted(table)
  }
  for (const key of ['PageUp', 'PageUp', 'PageDown']) {
    const [before] = focused()
    await keys(key)
    await nextFrame()
    expect([Math.abs(focused()[0] - before) > 3, table.showsWhole(document.activeElement)]).toEqual([true, true])
  }
})

it('gives rows that load the estimate, and they do not move what is on screen when they come', async () => {
  const lazy = lazyFrame(1e6, 1, never)
  const data = { ...lazy, getCell: at => lazy.getCell(at) && { value: textAt(at.row) } }
  const table = await showUneven({ data, rowHeight: 'auto', columns: [{ ...TEXT, name: 'c0' }] }, { isLoading: true })
  async function answer() {
    await expect.poll(() => lazy.calls.splice(0).map(call => call.resolve()).length + table.loadingCells()).toBe(0)
    await nextFrame()
  }
  await expect.poll(() => lazy.calls.length).toBeGreaterThan(0)
  await answer()
  await table.scrollTo(0.5)
  expect([new Set(table.heights()).size, Math.abs(table.heights()[0] - heightOf(3)) < 10]).toEqual([1, true])
  await answer()
  while (table.cell(table.shownRows()[0].row, 0).ariaBusy !== 'true') await wheel(-200)
  const { row } = table.shownRows().at(-1)
  const before = table.topOf(row)
  await answer()
  expect(table.topOf(row)).toBe(before)
  expectFitted(table)
})

it('keeps heights when the wrapped column leaves the view, and draws only the columns in it', async () => {
  const table = await showUneven(auto(chatFrame(1000, 200)))
  table.grid.scrollLeft = 9000
  await settle()
  expect([table.cell(0, 0), table.rowElement(0).children.length < 12]).toEqual([null, true])
  expectFitted(table)
})

it('follows a column\'s width and a change of font, with the top row still', async () => {
  const table = await showUneven(auto(listOf(Array(500).fill('word '.repeat(18)))))
  await table.scrollTo(0.4)
  await settle()
  const [{ row }] = table.shownRows()
  await wheel(table.topOf(row + 1) - 10 + 20)
  await settle()
  const [height] = table.heights()
  const [x, y] = centre(table.header(0).querySelector('[data-part=edge]'))
  await drag([x, y], [x + 300, y])
  await expect.poll(() => table.heights()[0]).toBe(heightOf(2))
  expect([height > heightOf(2), table.topOf(row + 1), table.isTiled()]).toEqual([true, -10, true])
  // As when a font loads, nothing renders.
  table.parent.style.letterSpacing = '8px'
  await expect.poll(() => table.heights()[0]).toBe(heightOf(3))
  expect([table.topOf(row + 1), table.isTiled()]).toEqual([-10, true])
})

it('moves heights with their records, and holds the top row through updates', async () => {
  const data = listOf(Array.from({ length: 300 }, (_, id) => textAt(id)))
  const table = await showUneven(auto(data))
  await table.scrollTo(0.5)
  await settle()
  const screen = () => table.shownRows().map(({ row, box }) => [table.cell(row, 0).textContent, box.top, box.height])
  const before = screen()
  const [{ row }] = table.shownRows()
  data.remove([0, 1, 2])
  await expect.poll(() => table.shownRows()[0].row).toBe(row - 3)
  expect(screen()).toEqual(before)
  data.upsert([{ id: row - 1, text: textAt(0, 8) }, { id: row + 1, text: textAt(0, 7) }])
  await expect.poll(() => table.heights()[1]).toBe(heightOf(7))
  expect(screen()[0]).toEqual(before[0])
})

it('lets the keys reach all of a row that is taller than the table', async () => {
  const table = await showUneven(auto(listOf([textAt(0, 70), 'next']), { columns: [{ ...TEXT, wrap: Infinity }, { name: 'id' }] }))
  await keys('ArrowDown')
  expect([focused(), table.topOf(0)]).toEqual([[0, 0], -99])
  await keys('ArrowRight')
  expect(table.topOf(0)).toBe(-99)
  await keys('PageDown', 'PageDown')
  expect([focused(), table.rowElement(0).getBoundingClientRect().bottom]).toEqual([[0, 1], table.body().bottom])
  await keys('ArrowDown')
  expect(focused()).toEqual([1, 1])
})

it('selects a range by a drag over uneven rows, and copies it', async () => {
  const table = await showUneven(auto(chatFrame(100, 1)))
  await click(table.cell(0, 1))
  await drag(centre(table.cell(1, 1)), centre(table.cell(4, 1)))
  await expect.poll(focused).toEqual([4, 1])
  await keys('Control+c')
  expect(await pasted()).toBe('r1 c0\nr2 c0\nr3 c0\nr4 c0')
})

it.each([
  ['past the end of a line', false, `${'word '.repeat(40)}needle and more`],
  ['past the text that a cell holds', false, `${'word '.repeat(4000)}needle`],
  ['past the last line', 3, `${textAt(0, 12)} needle\nlast`],
  ['far down a row that is taller than the table', Infinity, `${textAt(0, 90)} needle`],
])('shows a match that lies %s', async (_, wrap, text) => {
  const data = listOf([...Array.from({ length: 200 }, (_, row) => textAt(row)), text, 'after'])
  const table = await showUneven(auto(data, { find: true, columns: [{ ...TEXT, wrap }] }))
  await keys('Control+f')
  await userEvent.keyboard('needle')
  const isSeen = mark => mark !== null && document.elementFromPoint(...centre(mark)) === mark && table.showsWhole(mark)
  await expect.poll(() => isSeen(table.grid.querySelector('mark'))).toBe(true)
  const { height } = table.rowElement(200).getBoundingClientRect()
  await keys('Escape')
  await settle()
  expect([table.cell(200, 0).textContent.slice(0, 4), table.rowElement(200).getBoundingClientRect().height]).toEqual([text.slice(0, 4), height])
})

it('keeps its rows when it is hidden and shown', async () => {
  const table = await showUneven(auto(chatFrame(1e6)))
  await table.scrollTo(0.5)
  await settle()
  const [{ row }] = table.shownRows()
  const before = table.topOf(row)
  table.parent.style.display = 'none'
  await settle()
  table.parent.style.display = ''
  await settle()
  expect(table.topOf(row)).toBe(before)
  expectFitted(table)
})

it('refuses a rowHeight that is no height', () => {
  const errors = []
  const onError = event => { errors.push(event.error.message); event.preventDefault() }
  window.addEventListener('error', onError)
  console.warn.mockImplementation(() => undefined)
  console.error.mockImplementation(() => undefined)
  showTable({ data: chatFrame(3), rowHeight: 'tall' })
  window.removeEventListener('error', onError)
  expect(errors.join()).toMatch(/rowHeight has to be/)
})
