import { arrayDataFrame, sortableDataFrame } from 'hightable'
import Papa from 'papaparse'
import { beforeAll, describe, expect, it, vi } from 'vitest'
import { page } from 'vitest/browser'
import { click, focused, keys, pasted } from '../support/actions.ts'
import { after, CITIES, computedFrame, lazyFrame, never } from '../support/frames.ts'
import { nextFrame, showTable } from '../support/table.tsx'

const copied = (...chords) => keys(...chords, 'Control+c').then(pasted)
const asOnPlainHttp = () => vi.spyOn(navigator, 'clipboard', 'get').mockReturnValue(undefined)

// A copy that is made before its code has come lands a moment later, and these tests paste at once.
beforeAll(() => import('../../src/features/onDemand.js'))

describe('loaded cells', () => {
  it.each([
    ['say "hi"', 'say "hi"'],
    ['=1+1', '=1+1'],
    [9007199254740993n, '9007199254740993'],
    [78.123456789, '78.123456789'],
    [1e-8, '1e-8'],
    [Array(10_000).fill(1), `[${Array(10_000).fill(1)}]`],
    ['🙂\n'.repeat(250_000), '🙂\n'.repeat(250_000)],
  ])('one goes out raw and whole, whatever is shown (%#)', async (value, text) => {
    asOnPlainHttp()
    showTable({ data: arrayDataFrame([{ value }]), columnConfiguration: { value: { format: () => 'shown' } } })
    expect(await copied() === text).toBe(true)
  })

  it('a range goes out as TSV that reads back the same, with formulas escaped and numbers not', async () => {
    asOnPlainHttp()
    showTable({ data: arrayDataFrame([{ a: 'tab\there', b: 'two\nlines', c: null }, { a: '=1+1', b: -20, c: '"quoted"' }]) })
    const text = await copied('Control+Shift+End')
    expect(Papa.parse(text, { delimiter: '\t' }).data).toEqual([['tab\there', 'two\nlines', ''], ['\'=1+1', '-20', '"quoted"']])
  })

  it.each([
    [undefined, '\'+47 555\t\'tis\n\'=1+1\t-20', [[2]], ['Copied. 2 cells got a \' in front, so that a spreadsheet will not run them.Close']],
    [false, '+47 555\t\'tis\n=1+1\t-20', [], []],
  ])('with escapeFormulas %s, the reader and the parent are told how many cells were changed', async (escapeFormulas, text, calls, notices) => {
    const onEscape = vi.fn()
    const table = showTable({ data: arrayDataFrame([{ a: '+47 555', b: '\'tis' }, { a: '=1+1', b: -20 }]), escapeFormulas, onEscape })
    expect(await copied('Control+a')).toBe(text)
    expect([onEscape.mock.calls, table.all('[role=status]').map(notice => notice.textContent)]).toEqual([calls, notices])
  })

  it('selected rows go out as shown, unless a cell outside them is chosen', async () => {
    const table = showTable({
      data: sortableDataFrame(arrayDataFrame(CITIES)),
      defaultOrderBy: { column: 'city' },
      defaultSelection: { ranges: [{ start: 1, end: 2 }, { start: 4, end: 5 }] },
      columnLayout: { order: ['people'], columns: { country: { hidden: true } } },
    })
    await expect.poll(table.loadingCells).toBe(0)
    expect(await copied()).toBe('300\tGraz\n700\tOslo')
    await click(table.cell(2, 1))
    expect(await copied()).toBe('Lyon')
  })

  it('an input inside a cell copies its own text', async () => {
    showTable({ data: computedFrame(3), columnConfiguration: { c0: { renderCell: () => <input aria-label="Note" defaultValue="mine" /> } } })
    expect(await copied('Enter', 'Control+a')).toBe('mine')
  })

  it.each([{ key: 'C' }, { key: 'с', code: 'KeyC' }])('go out for %j, in a browser that sends no copy event', async init => {
    const table = showTable({ data: computedFrame(3) })
    await click(table.cell(2, 1))
    document.activeElement.dispatchEvent(new KeyboardEvent('keydown', { bubbles: true, ctrlKey: true, ...init }))
    await expect.element(page.getByText('Copied')).toBeVisible()
    expect(await pasted()).toBe('r2 c1')
  })
})

describe('rows that are not loaded', () => {
  const COLUMN = Array.from({ length: 30_000 }, (_, row) => `r${row} c0`).join('\n')

  it('are fetched, in the columns of the range alone', async () => {
    const data = lazyFrame(30_000, 4, after(10))
    showTable({ data })
    await keys('Control+Shift+ArrowDown', 'Control+c')
    await expect.element(page.getByText('Copied')).toBeVisible()
    expect(await pasted() === COLUMN).toBe(true)
    expect(data.loaded.has('r15000 c1')).toBe(false)
  })

  it('wait for a Copy button on a plain http origin', async () => {
    asOnPlainHttp()
    showTable({ data: lazyFrame(30_000, 4, after(10)) })
    await keys('Control+Shift+ArrowDown', 'ArrowUp', 'Shift+Control+ArrowUp', 'Control+c')
    await page.getByRole('button', { name: 'Copy' }).click()
    await expect.element(page.getByText('Copied')).toBeVisible()
    expect(await pasted() === COLUMN.slice(0, COLUMN.lastIndexOf('\n'))).toBe(true)
    expect(focused()).toEqual([0, 0])
  })

  it('count each changed cell once, when the text has gone out', async () => {
    asOnPlainHttp()
    const lazy = lazyFrame(20_000, 2, after(10))
    const onEscape = vi.fn()
    showTable({ data: { ...lazy, getCell: at => at.column === 'c0' ? { value: '=1' } : lazy.getCell(at) }, onEscape })
    await keys('Control+a', 'Control+c')
    await expect.element(page.getByText('Ready to copy')).toBeVisible()
    expect(onEscape).not.toHaveBeenCalled()
    await page.getByRole('button', { name: 'Copy' }).click()
    await expect.element(page.getByText('Copied. 20,000 cells got')).toBeVisible()
    expect(onEscape.mock.calls).toEqual([[20_000]])
  })

  it.each([
    ['a range', undefined, 'Control+a', 8192],
    ['selected rows', { ranges: [{ start: 20_000, end: 20_010 }] }, 'Shift', 20_000],
  ])('of %s fail the copy if an update moves them, and not if it leaves them', async (_, defaultSelection, chord, changesAt) => {
    let [shift, step] = [0, 0]
    const lazy = lazyFrame(30_000, 4, call => {
      if (call.rowStart >= changesAt && call.rowStart < changesAt + 100) {
        shift += step
        lazy.send('update')
      }
      call.resolve()
    })
    const locateRows = async ({ rowNumbers }) => Array.from(rowNumbers, rowNumber => rowNumber - shift)
    showTable({ data: { ...lazy, getRowNumber: ({ row }) => ({ value: row + shift }), locateRows }, defaultSelection })
    for (const notice of ['Copied', 'Could not copy. The rows moved meanwhile.']) {
      lazy.loaded.clear()
      await keys(chord, 'Control+c')
      await expect.element(page.getByText(notice)).toBeVisible()
      step = 1
    }
  })

  it('stop being fetched on Cancel', async () => {
    const data = lazyFrame(30_000, 4, never)
    const table = showTable({ data })
    await keys('Control+a', 'Control+c')
    await page.getByRole('button', { name: 'Cancel' }).click()
    await nextFrame()
    expect([data.calls.at(-1).rowEnd > 1000, data.calls.at(-1).signal.aborted, table.all('[role=status]')]).toEqual([true, true, []])
  })

  it('that fail give the reason, and leave the clipboard as it was', async () => {
    showTable({ data: lazyFrame(30_000, 4, call => call.rowEnd > 1000 ? call.reject(new Error('Down.')) : call.resolve()) })
    await nextFrame()
    await keys('Control+c', 'Control+a', 'Control+c')
    await expect.element(page.getByText('Could not copy. Down.')).toBeVisible()
    expect(await pasted()).toBe('r0 c0')
  })

  it.each([
    ['cells', lazyFrame(1e9)],
    ['characters', { ...computedFrame(1000, 1), getCell: () => ({ value: 'x'.repeat(1e6) }) }],
  ])('past the limit on %s are refused, with a pointer to export', async (_, data) => {
    showTable({ data })
    await keys('Control+a', 'Control+c')
    await expect.element(page.getByRole('status')).toHaveTextContent(/limit is 1,000,000 cells.*Export/)
    expect(data.loaded?.size ?? 0).toBeLessThan(1000)
  })
})

describe('the whole of a value', () => {
  const text = 'line 🙂\n'.repeat(140_000)

  it('opens by a double-click, can be copied, and gives focus back', async () => {
    const table = showTable({ data: arrayDataFrame([{ n: 1, text }]) })
    await click(table.cell(0, 1), { count: 2 })
    const dialog = page.getByRole('dialog', { name: 'Row 1, text' })
    await expect.element(dialog).toBeVisible()
    expect(dialog.getByRole('document').element().textContent === text).toBe(true)
    await dialog.getByRole('button', { name: 'Copy' }).click()
    await keys('Escape')
    await expect.poll(focused).toEqual([0, 1])
    expect(await pasted() === text).toBe(true)
  })

  it('opens by Shift+Enter where the parent takes double-clicks', async () => {
    const onDoubleClickCell = vi.fn()
    showTable({ data: arrayDataFrame([{ list: Array(10_000).fill(7) }]), onDoubleClickCell })
    await keys('Shift+Enter')
    expect(JSON.parse(page.getByRole('document').last().element().textContent)).toHaveLength(10_000)
    await page.getByRole('button', { name: 'Close' }).click()
    await expect.poll(focused).toEqual([0, 0])
    expect(onDoubleClickCell).not.toHaveBeenCalled()
  })
})
