import { arrayDataFrame, editableDataFrame } from 'hightable'
import { expect, test } from 'vitest'
import { keepExact } from '../../../src/features/copy/exactCopy.ts'
import { centre, click, drag, keys, pasted } from '../../support/actions.ts'
import { computedFrame, lazyFrame } from '../../support/frames.ts'
import { changed, columnsWith, pasteText, showEditing, toast } from './support.tsx'

const editable = (...names) => names.map(name => ({ name, editable: true, width: 100 }))
const texts = rows => editableDataFrame(arrayDataFrame(rows.map(([a, b]) => ({ a, b })), { columnTypes: { a: { kind: 'string' }, b: { kind: 'string' } } }))

test('text is read as spreadsheets write it', async () => {
  const table = await showEditing({ data: texts([['-', '-'], ['-', '-']]), columns: editable('a', 'b') })
  for (const [text, cells] of [['a\tb\r\n', ['a', 'b']], ['\t3', ['', '3']], ['"x\ny"\tz', ['x\ny', 'z']], ['5" pipe', ['5" pipe']], ['"hi"\t"a""b"', ['"hi"', 'a"b']]]) {
    await click(table.cell(0, 0))
    await pasteText(text, '<img src=x onerror="window.hasRun = true">')
    expect(changed(table.data)).toEqual(cells.map((cell, at) => [0, 'ab'[at], cell]))
    await keys('Control+z')
  }
  expect([changed(table.data), window.hasRun]).toEqual([[], undefined])
})

test('our own copy keeps its guard, and pastes back exactly', async () => {
  const table = await showEditing({ data: texts([['=1+1', '-'], [null, '-'], ['', '-']]), columns: editable('a', 'b') })
  await click(table.cell(0, 0))
  await keys('Shift+ArrowDown', 'Shift+ArrowDown', 'Control+c')
  await expect.poll(pasted).toBe('\'=1+1\n\n')
  // As in another page, which has only the clipboard.
  keepExact('', undefined)
  await click(table.cell(0, 1))
  await keys('Control+v')
  await expect.poll(() => changed(table.data)).toEqual([[0, 'b', '=1+1'], [1, 'b', null], [2, 'b', '']])
})

test.for([300, 21_000])('so does a copy of %i rows that are not loaded', async count => {
  const source = lazyFrame(count, 2)
  const { getCell } = source
  source.getCell = cell => getCell(cell) && { value: cell.column === 'c1' ? '-' : ['="<é>"', null, ''][cell.row % 3] }
  const table = await showEditing({ data: editableDataFrame(source), columns: editable('c0', 'c1') })
  await click(table.cell(0, 0))
  await keys('Control+Shift+ArrowDown', 'Control+c')
  await expect.poll(toast).toMatch(/^Copied/)
  if (count <= 20_000) keepExact('', undefined)
  await keys('Control+ArrowUp', 'ArrowRight', 'Control+v')
  await expect.poll(() => table.cell(0, 1)?.textContent).toBe('="<é>"')
  expect(changed(table.data).slice(-3)).toEqual([[count - 3, 'c1', '="<é>"'], [count - 2, 'c1', null], [count - 1, 'c1', '']])
})

test('a paste is whole or not at all, and never guesses', async () => {
  const table = await showEditing()
  await table.choose(1, 'name')
  await pasteText('a\t1.25\nb\t1,5\nc\t1.239')
  expect(toast()).toMatch(/2 cells have a bad value. Row 3, price: This can be read in two ways/)
  await table.choose(1, 'day')
  await pasteText('01/02/2024')
  expect(toast()).toMatch(/two ways/)
  await pasteText('2024-01-01\n'.repeat(100))
  expect(toast()).toMatch(/100 rows of 1 column do not fit/)
  expect(changed(table.data)).toEqual([])
  table.update({ locale: 'de' })
  await table.choose(2, 'price')
  await pasteText('1,5\t1.234\t01/02/2024')
  expect(changed(table.data)).toEqual([[2, 'price', '1.50'], [2, 'big', { bigint: '1234' }], [2, 'day', '2024-02-01']])
})

test('only cells that are shown and editable change, and the columns stay in line', async () => {
  const columns = columnsWith({ price: { editable: false }, big: { hidden: true } })
  const table = await showEditing({ columns, filter: { column: 'id', op: 'in', value: [3, 50, 70] } })
  await click(table.cell(0, 0))
  await pasteText('7\ta\t1\t2020-01-01\n8\tb\t2\t2020-01-02')
  expect(toast()).toBe('4 cells changed')
  expect(changed(table.data)).toEqual([[3, 'name', 'a'], [3, 'day', '2020-01-01'], [50, 'name', 'b'], [50, 'day', '2020-01-02']])
})

test('one value fills a range, and Delete, cut, Ctrl+D and the handle are one step each', async () => {
  const table = await showEditing()
  const names = () => table.texts(1).slice(0, 5).join()
  await table.choose(0, 'name')
  await keys('Shift+ArrowDown', 'Shift+ArrowDown', 'Control+d')
  await expect.poll(names).toBe('n000,n000,n000,n003,n004')
  await pasteText('x')
  await expect.poll(names).toBe('x,x,x,n003,n004')
  await keys('Shift+ArrowUp', 'Delete')
  await expect.poll(names).toBe('null,null,x,n003,n004')
  await table.choose(3, 'name')
  await keys('Control+x')
  await expect.poll(names).toBe('null,null,x,null,n004')
  await keys('ArrowDown', 'Control+v')
  await expect.poll(names).toBe('null,null,x,null,n003')
  await keys('Shift+ArrowUp')
  const { right, bottom } = table.cell(4, 1).getBoundingClientRect()
  await drag([right - 4, bottom - 4], centre(table.cell(0, 1)), () => { expect(table.all('[data-filling]').length).toBe(3) })
  await expect.poll(names).toBe('n003,null,n003,null,n003')
  await keys(...Array(6).fill('Control+z'))
  await expect.poll(names).toBe('n000,n001,n002,n003,n004')
  await keys('Control+y', 'Control+Shift+z')
  await expect.poll(names).toBe('x,x,x,n003,n004')
})

test('more than a copy may have is refused at once', async () => {
  const table = await showEditing({ data: editableDataFrame(computedFrame(1e7, 2)), columns: editable('c0', 'c1') })
  await click(table.cell(0, 0))
  await keys('Control+a', 'Delete')
  await expect.poll(toast).toMatch(/limit is 1,000,000 cells/)
})
