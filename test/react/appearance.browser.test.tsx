import axe from 'axe-core'
import { arrayDataFrame } from 'hightable'
import { describe, expect, it } from 'vitest'
import { page } from 'vitest/browser'
import { computedFrame, lazyFrame } from '../support/frames.ts'
import { nextFrame, settle, showTable } from '../support/table.tsx'

const isCut = element => element.scrollWidth > element.clientWidth
const mixed = () => arrayDataFrame([
  { id: 1, name: 'a rather long piece of text', big: 9007199254740993n, note: 'null' },
  { id: null, name: '', big: -5n, note: null },
])

describe('markup', () => {
  it('is an ARIA grid', async () => {
    const table = showTable({ data: mixed(), 'aria-label': 'Things' })
    await expect.element(page.getByRole('grid', { name: 'Things' })).toHaveAttribute('aria-rowcount', '3')
    expect(table.grid.ariaColCount).toBe('5')
    expect(table.all('[role=columnheader]').slice(1).map(header => header.textContent)).toEqual(['id', 'name', 'big', 'note'])
    expect(table.all('[role=rowheader]').map(header => header.textContent)).toEqual(['1', '2'])
    expect(table.all('[role=gridcell]').slice(0, 4).map(cell => cell.textContent)).toEqual(['1', 'a rather long piece of text', '9007199254740993', 'null'])
  })

  it.each([[undefined, true], [false, false]])('with focus=%s, has focus: %s', async (focus, expected) => {
    const table = showTable({ data: mixed(), focus })
    await settle()
    expect(table.grid.contains(document.activeElement)).toBe(expected)
  })

  it('shows markup in names and values as text', () => {
    const text = '<img src=x onerror=alert(1)>'
    const table = showTable({ data: arrayDataFrame([{ [text]: text }]) })
    expect([table.header(0).textContent, table.cell(0, 0).textContent, table.all('img')]).toEqual([text, text, []])
  })

  it('takes columns named like the properties of every object', () => {
    const table = showTable({ data: arrayDataFrame([JSON.parse('{"__proto__": 1, "constructor": 2, "": 3}')]), columnConfiguration: {} })
    expect(table.all('[role=gridcell]').map(cell => cell.textContent)).toEqual(['1', '2', '3'])
  })

  it.each([
    [computedFrame(0), 'No rows'],
    [computedFrame(3, 0), 'No columns'],
  ])('has a calm empty state', async (data, text) => {
    showTable({ data })
    await expect.element(page.getByText(text)).toBeVisible()
  })
})

describe('by default', () => {
  it('aligns numbers right, in tabular figures, and mutes null', () => {
    const table = showTable({ data: { ...mixed(), columnTypes: { note: { kind: 'string' } } } })
    const style = (row, column) => getComputedStyle(table.cell(row, column))
    expect([style(0, 0), style(1, 0), style(0, 1), style(0, 2)].map(({ textAlign }) => textAlign)).toEqual(['right', 'right', 'start', 'right'])
    expect(style(0, 0).fontVariantNumeric).toBe('tabular-nums')
    expect(style(1, 3).color).not.toBe(style(0, 3).color)
  })

  it('aligns decimals as numbers', () => {
    const table = showTable({ data: { ...arrayDataFrame([{ price: '19.90' }]), columnTypes: { price: { kind: 'decimal', scale: 2 } } } })
    expect(getComputedStyle(table.cell(0, 0)).textAlign).toBe('right')
  })

  it.each(['light', 'dark'])('follows color-scheme: %s, with no axe violation', async scheme => {
    const failing = lazyFrame(100, 3, call => call.reject(call.load(['c0']) ?? new Error('Down.')))
    for (const data of [mixed(), failing, computedFrame(0)]) {
      const table = showTable({ data, onError: () => undefined }, { css: `height: 300px; color-scheme: ${scheme}` })
      await settle()
      expect(getComputedStyle(table.grid.parentElement).backgroundColor).toBe(scheme === 'light' ? 'rgb(255, 255, 255)' : 'rgb(18, 18, 18)')
      expect((await axe.run(table.parent)).violations).toEqual([])
      table.parent.remove()
    }
  })

  it('gives way to any rule and variable of the user\'s', () => {
    const style = document.body.appendChild(document.createElement('style'))
    style.textContent = 'div { text-overflow: clip } body { --hightable-font-size: 17px }'
    expect(getComputedStyle(showTable({ data: mixed() }).cell(0, 0))).toMatchObject({ textOverflow: 'clip', fontSize: '17px' })
  })

  it('is styled inside a shadow root', () => {
    const into = document.body.appendChild(document.createElement('div')).attachShadow({ mode: 'open' })
    expect(showTable({ data: mixed() }, { into }).rowElement(0).offsetHeight).toBe(33)
  })

  it.each([
    ['height: 260px', 260],
    ['height: 260px; display: flex; flex-direction: column', 260],
    ['height: 260px; display: grid', 260],
    ['', 400],
  ])('in a parent with %j, is %d px high', (css, height) => {
    const table = showTable({ data: computedFrame(1e6) }, { css })
    expect(table.grid.offsetHeight).toBe(height)
    expect(table.all('[role=row]').length).toBeLessThan(30)
  })
})

describe('widths', () => {
  const narrow = { css: 'width: 300px; height: 400px' }

  it('are fitted to the first content, once it has come', async () => {
    const rows = [{ n: 1, text: 'a rather long piece of text', huge: 'x'.repeat(1e6) }]
    let isLoaded = false
    const frame = arrayDataFrame(rows)
    const data = { ...frame, getCell: at => isLoaded ? frame.getCell(at) : undefined, fetch: () => settle().then(() => isLoaded = true) }
    const table = showTable({ data }, { css: 'width: 600px; height: 400px' })
    await expect.poll(table.loadingCells).toBe(0)
    expect(table.cell(0, 0).offsetWidth).toBeLessThan(80)
    expect([isCut(table.cell(0, 1)), isCut(table.cell(0, 2))]).toEqual([false, true])
    expect(table.cell(0, 2).offsetWidth).toBe(400)
  })

  it('grow for a longer number further down, and not for longer text', async () => {
    const data = { ...computedFrame(1e9, 6), getCell: ({ row, column }) => ({ value: column === 'c0' ? row : String(row) }) }
    const table = showTable({ data }, narrow)
    const textWidth = table.header(1).offsetWidth
    await table.scrollTo(1)
    expect([isCut(table.cell(1e9 - 1, 0)), isCut(table.cell(1e9 - 1, -1)), table.header(1).offsetWidth]).toEqual([false, false, textWidth])
  })

  it('show the row numbers of a filtered frame whole', async () => {
    const table = showTable({ data: { ...computedFrame(2), getRowNumber: ({ row }) => ({ value: row * 98_765_432 }) } })
    await nextFrame()
    expect([table.cell(1, -1).textContent, isCut(table.cell(1, -1))]).toEqual(['98765433', false])
  })

  it('follow width and minWidth', () => {
    const table = showTable({ data: computedFrame(5, 20), columnConfiguration: { c0: { width: 77 }, c1: { minWidth: 150 } } }, narrow)
    expect([table.header(0), table.cell(0, 0), table.cell(0, 1)].map(({ offsetWidth }) => offsetWidth)).toEqual([77, 77, 150])
  })

  it('are fitted when a table that was mounted hidden shows', async () => {
    const table = showTable({ data: mixed() }, { css: 'width: 300px; height: 400px; display: none' })
    table.parent.style.display = ''
    await expect.poll(() => table.cell(0, 1).offsetWidth).toBeGreaterThan(150)
  })
})

it('cuts huge values at a budget, and keeps the row height', () => {
  const table = showTable({ data: arrayDataFrame([{ text: '🙂\n'.repeat(4e5), list: Array(10_000).fill(1), bytes: new Uint8Array(1e7) }]) }, { css: 'height: 200px' })
  for (const cell of table.all('[role=gridcell]')) {
    expect(cell.textContent).toMatch(/^[^]{400,501}…$/)
    expect(cell.offsetHeight).toBeLessThanOrEqual(33)
  }
})
