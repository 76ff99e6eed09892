import { describe, expect, it } from 'vitest'
import { userEvent } from 'vitest/browser'
import { after, computedFrame, lazyFrame } from '../support/frames.ts'
import { dragTo, mouse, nextFrame, press, release, settle, showTable, wheel } from '../support/table.tsx'

function expectLastRowWhole(table, numRows) {
  const { row, box } = table.shownRows().at(-1)
  expect(row).toBe(numRows - 1)
  expect(Math.abs(box.bottom - table.body().bottom)).toBeLessThanOrEqual(1)
  expect(table.cell(row, 0).textContent).toBe(`r${numRows - 1} c0`)
}

describe.each([1e3, 1e6, 1e8, 1e9])('%d rows', numRows => {
  it('the thumb reaches the last row and the first', async () => {
    const table = showTable({ data: computedFrame(numRows) })
    const x = table.body().right + 7
    await settle()
    await mouse('mouseMoved', x, 25)
    await press(x, 25)
    for (const y of [100, 300, 600]) await dragTo(x, y)
    await expect.poll(() => table.shownRows().at(-1).row).toBe(numRows - 1)
    expectLastRowWhole(table, numRows)
    await dragTo(x, 1)
    await release(x, 1)
    await expect.poll(table.offset).toBe(0)
  })

  it('Ctrl+End reaches the last row', async () => {
    const table = showTable({ data: computedFrame(numRows) })
    await userEvent.keyboard('{Control>}{End}{/Control}')
    await settle()
    expectLastRowWhole(table, numRows)
  })

  it('the wheel moves the rows 1:1, also across a rest', async () => {
    const table = showTable({ data: computedFrame(numRows) })
    await table.scrollTo(0.5)
    let expected = table.offset()
    for (const distance of [120, 120, 400, 'rest', 7, -300, 5000, 'rest', 120]) {
      if (distance === 'rest') await settle()
      else await wheel(distance)
      expected += distance === 'rest' ? 0 : distance
      await expect.poll(table.offset).toBe(expected)
    }
  })
})

it('shows every row in turn from inside the scaled part to the very end', async () => {
  const table = showTable({ data: computedFrame(1e6) })
  table.grid.scrollTop = table.grid.scrollHeight - 65_000
  await nextFrame()
  const end = 33e6 - (table.body().bottom - table.body().top)
  let expected = table.offset()
  expect(end - expected).toBeGreaterThan(100_000)
  while (expected < end) {
    table.grid.scrollTop += 1500
    await nextFrame()
    expected = Math.min(end, expected + 1500)
    expect(table.offset()).toBe(expected)
  }
  expectLastRowWhole(table, 1e6)
})

it('covers the viewport in every frame of a fast drag, and aborts what it leaves behind', async () => {
  const data = lazyFrame(1e8, 4, after(500))
  const table = showTable({ data })
  for (const fraction of [0.3, 0.9, 0.1, 0.6, 1, 0.4]) {
    // No wait: React has not heard of this scroll yet, just as when the compositor runs ahead.
    const scrolling = table.scrollTo(fraction)
    for (const rows of [table.shownRows(), await scrolling.then(table.shownRows)]) {
      expect(rows[0].box.top).toBeLessThanOrEqual(table.body().top)
      expect(rows.at(-1).box.bottom).toBeGreaterThanOrEqual(table.body().bottom)
    }
  }
  expect(data.calls.filter(({ signal }) => !signal.aborted)).toHaveLength(1)
  await expect.poll(table.loadingCells).toBe(0)
})

it('leaves alone the rows that stay, reuses the nodes of those that leave, and orders them at rest', async () => {
  const table = showTable({ data: computedFrame(1e6) })
  await table.scrollTo(0.001)
  await settle()
  const nodes = table.all('[role=row]')
  const staying = table.rowElement(table.shownRows()[12].row)
  const changes = []
  new MutationObserver(records => changes.push(...records)).observe(staying, { subtree: true, attributes: true, childList: true, characterData: true })
  table.grid.scrollTop += 250
  await nextFrame()
  expect(changes).toEqual([])
  expect(table.all('[role=row]').every((node, index) => node === nodes[index])).toBe(true)
  await settle()
  const indexes = table.all('[role=row]').map(node => Number(node.ariaRowIndex))
  expect(indexes).toEqual(indexes.toSorted((a, b) => a - b))
})

it('fills its height in its first frame, and draws the rows past the edges at rest', async () => {
  const table = showTable({ data: computedFrame(1e6) }, { css: 'width: 800px; height: 690px' })
  expect(table.shownRows().at(-1).box.bottom).toBeGreaterThanOrEqual(table.body().bottom)
  const next = table.shownRows().at(-1).row + 3
  expect(table.rowElement(next)).toBeNull()
  await expect.poll(() => table.rowElement(next)).not.toBeNull()
})

it('changes no node for a scroll within the drawn rows, and still reports it', async () => {
  const reports = []
  const table = showTable({ data: computedFrame(1e6), onViewportChange: ({ rowStart }) => reports.push(rowStart) })
  await settle()
  const changes = []
  new MutationObserver(records => changes.push(...records)).observe(table.grid, { subtree: true, attributes: true, childList: true, characterData: true })
  table.grid.scrollTop = 100
  await expect.poll(() => reports).toEqual([0, 3])
  expect([table.offset(), changes]).toEqual([100, []])
})

it('keeps the header and the row numbers in place', async () => {
  const table = showTable({ data: computedFrame(1e6, 40) })
  table.grid.scrollTo(900, 5000)
  await nextFrame()
  const { row } = table.shownRows()[3]
  expect(document.elementFromPoint(300, 10).closest('[role]').role).toBe('columnheader')
  expect(document.elementFromPoint(20, table.rowElement(row).getBoundingClientRect().top + 10).textContent).toBe(String(row + 1))
})

it('draws and fetches only the visible ones of 30,000 columns, and reaches the last', async () => {
  const data = lazyFrame(1000, 30_000)
  const table = showTable({ data })
  await expect.poll(table.loadingCells).toBe(0)
  table.grid.scrollLeft = table.grid.scrollWidth
  await expect.poll(() => table.cell(0, 29_999)?.textContent).toBe('r0 c29999')
  await settle()
  expect(Math.round(table.cell(0, 29_999).getBoundingClientRect().right)).toBe(table.body().right)
  expect(table.all('[role=columnheader]').length).toBeLessThan(20)
  expect(new Set(data.calls.flatMap(({ columns }) => columns)).size).toBeLessThan(40)
})

it('stays on its rows when the frame grows or shrinks', async () => {
  const data = lazyFrame(200_000)
  const table = showTable({ data })
  await table.scrollTo(0.5)
  const offset = table.offset()
  for (const numRows of [1e9, 500_000, 150_000]) {
    data.numRows = numRows
    data.send('numrowschange')
    await expect.poll(() => table.grid.ariaRowCount).toBe(String(numRows + 1))
    expect(table.offset()).toBe(offset)
    await settle()
    expect(table.offset()).toBe(offset)
  }
  data.numRows = 50
  data.send('numrowschange')
  await expect.poll(() => table.cell(49, 0)?.textContent).toBe('r49 c0')
  expectLastRowWhole(table, 50)
})

it('keeps its position and widths when hidden and shown, and when resized', async () => {
  const table = showTable({ data: computedFrame(1e8, 30) })
  await table.scrollTo(0.4)
  table.grid.scrollLeft = 200
  await settle()
  const state = () => [table.offset(), table.grid.scrollLeft, table.header(4).offsetWidth]
  const before = state()
  table.parent.style.display = 'none'
  await settle()
  table.parent.style.display = ''
  await settle()
  expect(state()).toEqual(before)
  table.parent.style.height = '690px'
  await settle()
  expect(state()).toEqual(before)
  expect(table.shownRows().at(-1).box.bottom).toBeGreaterThanOrEqual(table.body().bottom)
})

it('keeps the top row when rowHeight changes', async () => {
  const table = showTable({ data: computedFrame(1e7) })
  await table.scrollTo(0.9)
  const [{ row }] = table.shownRows()
  table.update({ rowHeight: 20 })
  await settle()
  expect(table.shownRows()[0]).toMatchObject({ row, box: { height: 20 } })
})
