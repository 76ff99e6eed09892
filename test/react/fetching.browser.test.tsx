import { arrayDataFrame } from 'hightable'
import { describe, expect, it, vi } from 'vitest'
import { page } from 'vitest/browser'
import { after, computedFrame, lazyFrame, never } from '../support/frames.ts'
import { emulate, nextFrame, settle, showTable } from '../support/table.tsx'

describe('loading', () => {
  it('fills each cell on its own', async () => {
    const data = lazyFrame(100, 4, never)
    const table = showTable({ data })
    const loading = table.loadingCells()
    data.loaded.add('r2 c1')
    data.send('resolve')
    await expect.poll(() => table.cell(2, 1).textContent).toBe('r2 c1')
    expect([table.cell(2, 1).ariaBusy, table.cell(2, 2).ariaBusy, table.loadingCells()]).toEqual([null, 'true', loading - 1])
  })

  it('animates all placeholders as one, unless motion is to be reduced', async () => {
    const table = showTable({ data: lazyFrame(100, 4, never) })
    const colour = () => getComputedStyle(table.cell(0, 0), '::before').backgroundColor
    const first = colour()
    expect(table.grid.getAnimations({ subtree: true })).toHaveLength(1)
    await expect.poll(colour).not.toBe(first)
    await emulate('prefers-reduced-motion', 'reduce')
    await expect.poll(() => table.grid.getAnimations({ subtree: true })).toEqual([])
    expect(parseFloat(getComputedStyle(table.cell(0, 0), '::before').width)).toBeGreaterThan(20)
  })

  it('works with a frame that sends no events', async () => {
    const table = showTable({ data: { ...lazyFrame(100, 4, after(20)), eventTarget: undefined } })
    await expect.poll(() => table.cell(3, 3).textContent).toBe('r3 c3')
  })

  it('fetches a little ahead in the direction of travel, and nothing twice', async () => {
    const data = lazyFrame(100_000)
    const table = showTable({ data })
    for (const [fraction, direction] of [[0.6, 1], [0.3, -1]]) {
      data.calls.length = 0
      await table.scrollTo(fraction)
      for (let step = 0; step < 20; step++) {
        table.grid.scrollTop += direction * 100
        await nextFrame()
      }
      const rows = data.calls.flatMap(({ rowStart, rowEnd }) => Array.from({ length: rowEnd - rowStart }, (_, index) => rowStart + index))
      const shown = table.shownRows().map(({ row }) => row)
      const ahead = direction > 0 ? Math.max(...rows) - shown.at(-1) : shown[0] - Math.min(...rows)
      expect(ahead).toBeGreaterThan(8)
      expect(ahead).toBeLessThan(40)
      expect(new Set(rows).size).toBe(rows.length)
      expect(data.calls.length).toBeLessThan(10)
    }
  })

  it('fetches evicted cells again, from a frame that keeps only its latest range', async () => {
    const data = lazyFrame(1000, 4, call => {
      data.loaded.clear()
      call.resolve()
    })
    const table = showTable({ data })
    for (const distance of [300, 300, -300, 200, -500]) {
      table.grid.scrollTop += distance
      await nextFrame()
      await expect.poll(table.loadingCells).toBe(0)
    }
    expect(table.all('[role=alert]')).toEqual([])
  })

  it('reads again after an update', async () => {
    const rows = [{ n: 1 }]
    const data = { ...arrayDataFrame(rows), eventTarget: new EventTarget() }
    const table = showTable({ data })
    rows[0].n = 2
    data.eventTarget.dispatchEvent(new Event('update'))
    await expect.poll(() => table.cell(0, 0).textContent).toBe('2')
  })

  it('asks a growing frame for more at zero rows and near the end, and no further', async () => {
    const data = lazyFrame(0, 2, call => {
      data.numRows = Math.min(150, Math.max(data.numRows, call.rowEnd))
      data.complete = data.numRows === 150
      call.resolve()
    })
    data.complete = false
    const table = showTable({ data })
    await settle()
    expect([table.cell(0, 0).textContent, table.grid.ariaRowCount]).toEqual(['r0 c0', '-1'])
    expect(data.numRows).toBeLessThan(60)
    await expect.poll(() => table.scrollTo(1).then(() => table.cell(149, 0)?.textContent)).toBe('r149 c0')
    expect(table.grid.ariaRowCount).toBe('151')
  })

  it('never shows a late answer for the frame before, and starts the new one at the top', async () => {
    const first = lazyFrame(1000, 4, never)
    const table = showTable({ data: first })
    await table.scrollTo(0.5)
    table.update({ data: lazyFrame(1000, 4, never) })
    for (const call of first.calls) call.load()
    first.send('resolve')
    await settle()
    expect([table.offset(), table.cell(0, 0).ariaBusy]).toEqual([0, 'true'])
    expect(first.calls.every(({ signal }) => signal.aborted)).toBe(true)
  })

  it('aborts on unmount, which is no error', async () => {
    const data = lazyFrame(1000, 4, never)
    const onError = vi.fn()
    showTable({ data, onError }).unmount()
    await nextFrame()
    expect(data.calls.map(({ signal }) => signal.aborted)).not.toContain(false)
    expect(onError).not.toHaveBeenCalled()
  })

  it('does not fetch again for inline props', async () => {
    const data = lazyFrame(1000)
    const table = showTable({ data })
    await settle()
    const calls = data.calls.length
    for (let render = 0; render < 5; render++) table.update({ columnConfiguration: { c0: { minWidth: 10 } }, onError: () => undefined })
    await settle()
    expect(data.calls).toHaveLength(calls)
  })
})

describe('a failed read', () => {
  function failingFrame() {
    const data = lazyFrame(1000, 3, call => {
      if (!data.isBroken) return call.resolve()
      call.load(['c0', 'c2'])
      call.reject(new Error('The server is down.'))
    })
    return Object.assign(data, { isBroken: true })
  }

  it('shows in its cells while the rest works, and is reported once', async () => {
    const onError = vi.fn()
    const data = failingFrame()
    const table = showTable({ data, onError })
    await expect.element(page.getByRole('alert')).toHaveTextContent('The server is down.')
    expect([0, 1, 2].map(column => table.cell(1, column).textContent)).toEqual(['r1 c0', 'Failed', 'r1 c2'])
    await table.scrollTo(0.5)
    await settle()
    expect(onError.mock.calls).toEqual([[new Error('The server is down.')]])
    expect(data.calls.filter(({ signal }) => !signal.aborted)).toHaveLength(2)
  })

  it.each(['gridcell', 'alert'])('is tried again from the button in the %s', async role => {
    const data = failingFrame()
    const table = showTable({ data, onError: vi.fn() })
    await expect.element(page.getByRole('alert')).toBeVisible()
    data.isBroken = false
    await page.getByRole(role).getByRole('button', { name: /Retry/ }).first().click()
    await expect.poll(() => table.cell(1, 1).textContent).toBe('r1 c1')
    expect(table.all('[role=alert]')).toEqual([])
  })

  it('goes to console.error by default', async () => {
    const logged = vi.mocked(console.error).mockImplementation(() => undefined)
    showTable({ data: failingFrame() })
    await expect.poll(() => logged.mock.calls).toEqual([[new Error('The server is down.')]])
  })

  it.each([
    ['a fetch that resolves without the data', lazyFrame(100, 2, call => call.resolveEmpty()), /fetch resolved, but rows 0 to \d+ are not all readable/],
    ['a fetch that throws', { ...lazyFrame(100, 2), fetch: () => JSON.parse('{') }, /JSON/],
    ['a getCell that throws', { ...computedFrame(100, 2), getCell: () => JSON.parse('{') }, /JSON/],
  ])('is what %s gives, with no loop', async (_, data, message) => {
    const onError = vi.fn()
    const table = showTable({ data, onError })
    await settle()
    expect(onError.mock.calls.map(([error]) => error.message)).toEqual([expect.stringMatching(message)])
    expect(table.cell(0, 0).textContent).toBe('Failed')
    expect(data.calls?.length ?? 0).toBeLessThan(5)
  })
})
