import { arrayDataFrame, sortableDataFrame } from 'hightable'
import { describe, expect, it } from 'vitest'
import { page } from 'vitest/browser'
import { centre, click, focused, keys, menuItems, touch, violations } from '../support/actions.ts'
import { CITIES, computedFrame, lazyFrame, never, slowToSort } from '../support/frames.ts'
import { emulate, settle, showTable } from '../support/table.tsx'

const cities = () => sortableDataFrame(arrayDataFrame([...CITIES, { city: null }]))

it.each(['light', 'dark'])('axe finds no violation in any state, %s', async scheme => {
  const data = slowToSort(cities())
  const props = { data, find: true, defaultSelection: { ranges: [{ start: 4, end: 6 }] }, columnConfiguration: { city: { pinned: 'start' } } }
  const table = showTable(props, { css: `height: 400px; color-scheme: ${scheme}` })
  const expectNone = async () => expect(await violations(table.parent)).toEqual([])
  await keys('Control+f', 'o')
  await expect.element(page.getByText('Row 1, city')).toBeVisible()
  await click(table.cell(5, 1), { held: 'Shift' })
  await expectNone()
  await keys('Enter')
  await expectNone()
  await keys('Escape')
  await click(table.header(1))
  await click(table.header(2), { held: 'Shift' })
  await keys('Alt+ArrowDown')
  await settle()
  expect([menuItems().length > 5, table.all('progress').length]).toEqual([true, 1])
  await expectNone()
})

it('names a header by its column alone', async () => {
  showTable({ data: cities() })
  await expect.element(page.getByRole('columnheader', { name: 'country', exact: true })).toBeVisible()
})

it('tells selection, the cursor and loading apart in forced colours', async () => {
  await emulate('forced-colors', 'active')
  const table = showTable({ data: lazyFrame(9, 3, never), defaultSelection: { ranges: [{ start: 3, end: 4 }] } })
  await keys('Shift+ArrowRight')
  const background = (row, column, pseudo) => getComputedStyle(table.cell(row, column), pseudo).backgroundColor
  const canvas = getComputedStyle(table.rowElement(5)).backgroundColor
  for (const color of [background(3, 0), background(0, 0), background(5, 0, '::before')]) expect([canvas, background(5, 0)]).not.toContain(color)
  expect(getComputedStyle(table.cell(0, 1)).outlineWidth).toBe('2px')
})

describe('by touch', () => {
  it('a swipe scrolls, and makes no range', async () => {
    const table = showTable({ data: computedFrame(1e9) })
    await touch([300, 400], [300, 350], [300, 250], [300, 150])
    await expect.poll(table.offset).toBeGreaterThan(200)
    expect([table.offset() < 10_000, table.all('[aria-selected=true]')]).toEqual([true, []])
    // A fling that is still under way would swallow the next test's tap.
    for (let before; before !== table.offset(); await settle()) before = table.offset()
  })

  it('taps choose a cell, select a row, sort, and open the menu', async () => {
    const table = showTable({ data: cities(), defaultSelection: { ranges: [] } })
    await touch(centre(table.cell(2, 1)))
    await expect.poll(focused).toEqual([2, 1])
    await touch(centre(table.cell(4, -1)))
    await expect.poll(table.selectedRows).toEqual([4])
    await touch(centre(table.header(0)))
    await expect.poll(() => table.cell(0, 0).textContent).toBe('Bergen')
    const button = table.header(2).querySelector('button')
    expect(getComputedStyle(button).opacity).toBe('1')
    await touch(centre(button))
    await expect.element(page.getByRole('menu')).toBeVisible()
  })

  it('a drag of an edge resizes', async () => {
    const table = showTable({ data: cities(), columnConfiguration: { city: { width: 100 } } })
    const [x, y] = centre(table.header(0).querySelector('[role=separator]'))
    await touch([x, y], [x + 30, y], [x + 60, y])
    expect(table.header(0).offsetWidth).toBe(160)
  })
})
