import { arrayDataFrame, sortableDataFrame } from 'hightable'
import { expect, it } from 'vitest'
import { page, userEvent } from 'vitest/browser'
import { focused, keys } from '../support/actions.ts'
import { CITIES, computedFrame, lazyFrame } from '../support/frames.ts'
import { nextFrame, showTable } from '../support/table.tsx'

const expectStatus = text => expect.element(page.getByRole('search').getByRole('status')).toHaveTextContent(text)
const marks = table => table.all('mark').map(mark => mark.textContent)

async function search(text) {
  await keys('Control+f')
  await userEvent.fill(page.getByRole('searchbox', { name: 'Find in table' }), text)
}

it('finds text in rows that are not loaded, shows it marked, and leaves the cursor there', async () => {
  const table = showTable({ data: lazyFrame(5000, 30), find: true })
  await search('R4321 C25')
  await expectStatus('Row 4322, c25')
  await expect.poll(() => marks(table)).toEqual(['r4321 c25'])
  expect([table.showsWhole(table.cell(4321, 25)), focused()]).toEqual([true, 'INPUT'])
  await keys('Escape')
  expect([focused(), marks(table), table.all('[role=search]')]).toEqual([[4321, 25], [], []])
})

it('goes to the next and the previous match as shown, around either end, past hidden columns', async () => {
  const data = sortableDataFrame(arrayDataFrame(CITIES))
  const table = showTable({ data, find: true, defaultOrderBy: { column: 'city' }, columnConfiguration: { country: { hidden: true } } })
  await search('o')
  await expectStatus('Row 2, city')
  expect(marks(table)).toEqual(['o', 'O', 'o'])
  for (const [chord, row] of [['Enter', 1], ['Enter', 2], ['Shift+Enter', 1], ['Shift+Enter', 2]]) {
    await keys(chord)
    await expectStatus(`Row ${row}, city`)
  }
  await page.getByRole('button', { name: 'Next match' }).click()
  await expectStatus('Row 1, city')
})

it('takes its text as text, and says when there is no match', async () => {
  const table = showTable({ data: arrayDataFrame([{ a: 'abc' }, { a: '<b>(a.c)[-\\' }]), find: true })
  await search('(a.c)[-\\')
  await expectStatus('Row 2, a')
  expect([marks(table), table.all('b')]).toEqual([['(a.c)[-\\'], []])
  await search('.*')
  await expectStatus('No match')
})

it('marks the cells that it finds, by their exact text and not by their format', async () => {
  const data = arrayDataFrame([{ price: 1234.5, note: 'x'.repeat(600) }, { price: 7, note: '' }])
  const table = showTable({ data, find: true, columnConfiguration: { price: { format: price => `$${price.toLocaleString('en')}` } } })
  for (const [text, status, marked] of [['$1,2', 'No match', []], ['234.5', 'Row 1, price', ['234.5']], ['x…', 'No match', []], ['1234', 'Row 1, price', ['$1,234.5']]]) {
    await search(text)
    await expectStatus(status)
    expect(marks(table)).toEqual(marked)
  }
})

it('cancels a long search', async () => {
  const data = lazyFrame(1e9, 2, call => call.rowStart < 200 && call.resolve())
  showTable({ data, find: true })
  await search('nowhere')
  await expect.poll(() => data.calls.at(-1).rowStart).toBeGreaterThan(200)
  await page.getByRole('button', { name: 'Cancel' }).click()
  await nextFrame()
  expect([data.calls.at(-1).signal.aborted, focused()]).toEqual([true, 'INPUT'])
})

it('gives the reason when a read fails', async () => {
  showTable({ data: lazyFrame(1e6, 2, call => call.rowStart < 200 ? call.resolve() : call.reject(new Error('Down.'))), find: true })
  await search('nowhere')
  await expectStatus('Down.')
})

it.each([{ key: 'F', ctrlKey: true }, { key: 'f', metaKey: true }])('opens for %j', async init => {
  const table = showTable({ data: computedFrame(5), find: true })
  expect(table.cell(0, 0).dispatchEvent(new KeyboardEvent('keydown', { bubbles: true, cancelable: true, ...init }))).toBe(false)
  await expect.element(page.getByRole('searchbox')).toHaveFocus()
})
