import { liveDataFrame, pagedDataFrame } from 'hightable'
import { expect, test, vi } from 'vitest'
import { userEvent } from 'vitest/browser'
import { focused, keys, pasted } from '../../support/actions.ts'
import { settle } from '../../support/table.tsx'
import { changed, columnsWith, editor, field, NAMES, orders, pasteText, showEditing, toast, TYPES } from './support.tsx'

/** An app that saves when it is told to, or with `isAtOnce` at once. */
async function showApp(props = {}, isAtOnce = false) {
  const data = liveDataFrame({ key: 'id', rows: orders(), columnTypes: TYPES })
  const calls = []
  const onEdit = edits => new Promise((resolve, reject) => {
    const save = () => resolve(data.upsert(edits.map(({ key, column, value }) => ({ id: key, [column]: value }))))
    calls.push({ edits, save, reject })
    if (isAtOnce) save()
  })
  return { ...await showEditing({ data, onEdit, ...props }), calls }
}

test('values show and copy at once, and one that is refused out of order goes back', async () => {
  const { calls, ...table } = await showApp()
  const marks = () => [0, 1].map(row => `${table.text(row, 'name')} ${table.cell(row, 1).dataset.edit}`)
  await table.choose(0, 'name')
  await userEvent.keyboard('a{Enter}b{Enter}')
  expect(calls.map(({ edits }) => edits)).toEqual([0, 1].map(id => [{ rowNumber: id, key: id, column: 'name', value: 'ab'[id], previous: `n00${id}` }]))
  expect([marks(), table.data.getCell({ row: 0, column: 'name' }).value]).toEqual([['a saving', 'b saving'], 'n000'])
  await keys('Shift+ArrowUp', 'Shift+ArrowUp', 'Control+c')
  await expect.poll(pasted).toBe('a\nb\nn002')
  calls[1].save()
  await expect.poll(marks).toEqual(['a saving', 'b undefined'])
  calls[0].reject(new Error('It is locked.'))
  await expect.poll(marks).toEqual(['n000 failed', 'b undefined'])
  expect([toast(), table.cell(0, 1).title]).toEqual(['Not saved. It is locked.', 'Not saved. It is locked.'])
  table.data.remove([0])
  await keys('Control+z', 'Control+z')
  await expect.poll(() => calls.slice(2).map(({ edits }) => edits)).toEqual([[{ rowNumber: 0, key: 1, column: 'name', value: 'n001', previous: 'b' }]])
})

test('undo passes over a value that was refused', async () => {
  const { calls, ...table } = await showApp()
  await table.choose(0, 'name')
  await userEvent.keyboard('a{Enter}{ArrowUp}b{Enter}')
  calls[0].reject(new Error('No.'))
  calls[1].save()
  await expect.poll(() => table.cell(0, 1).dataset.edit).toBe(undefined)
  await keys('Control+z')
  await expect.poll(() => calls[2]?.edits[0]).toMatchObject({ value: 'n000', previous: 'b' })
})

test('an open editor stays with its record, and closes with a message when that is removed', async () => {
  const { calls, ...table } = await showApp({}, true)
  await table.choose(5, 'name')
  await userEvent.keyboard('a')
  table.data.remove([1, 2])
  await expect.poll(() => table.text(3, 'id')).toBe('5')
  await userEvent.keyboard('b{Enter}c')
  expect(calls[0].edits).toMatchObject([{ key: 5, rowNumber: 3, value: 'ab' }])
  await expect.poll(() => field()?.value).toBe('c')
  table.data.remove([6])
  await expect.poll(editor).toBe(null)
  expect([toast(), calls.length]).toEqual(['The row is no longer in the table, so the edit was dropped.', 1])
})

test('typing goes on through an update every 20 ms', async () => {
  const { calls, ...table } = await showApp({ defaultOrderBy: { column: 'price' } }, true)
  let id = 1000
  await table.choose(5, 'name')
  const timer = setInterval(() => table.data.upsert([{ id: id++, price: id % 8 ? '999.00' : '0.00' }]), 20)
  await userEvent.keyboard('ab{Enter}cd{Enter}ef{Enter}gh{Enter}').finally(() => clearInterval(timer))
  await expect.poll(() => calls.map(({ edits: [{ key, value }] }) => key + value)).toEqual(['5ab', '6cd', '7ef', '8gh'])
})

test.for(['frame', 'app'])('a row edited in the sorted column stays until the cursor leaves it: %s', async kind => {
  const onActiveCellChange = vi.fn()
  const props = { defaultOrderBy: { column: 'name' }, onActiveCellChange, columns: columnsWith({ done: { width: 900 } }) }
  const table = await (kind === 'app' ? showApp(props, true) : showEditing(props))
  const ids = () => table.texts(0).slice(0, 4).join()
  await table.choose(1, 'name')
  await userEvent.keyboard('z{Tab}')
  await settle()
  expect([ids(), table.text(1, 'name'), focused(), table.all('.hightable-outdated')]).toEqual(['0,1,2,3', 'z', [1, 2], []])
  expect(onActiveCellChange.mock.lastCall[0]).toMatchObject({ row: 99, rowNumber: 1 })
  await keys('Shift+ArrowLeft', 'Control+c')
  await expect.poll(pasted).toBe('z\t1.50')
  await keys('End')
  await expect.poll(() => table.text(1, 'tags')).toBe('[1]')
  await keys('Control+ArrowLeft', 'ArrowRight', 'ArrowRight')
  await userEvent.keyboard('7{Enter}')
  await expect.poll(ids).toBe('0,2,3,4')
  expect(focused()).toEqual([1, 2])
  await expect.poll(() => table.data.getCell({ row: 1, column: 'price' })?.value).toBe('7.00')
})

test('so does a row edited out of the filter, and a paste from it follows the screen', async () => {
  const table = await showEditing({ filter: { column: 'status', op: '=', value: 'open' } })
  await table.choose(1, 'status')
  await userEvent.keyboard('sent{Tab}')
  await settle()
  expect([table.text(1, 'id'), table.text(1, 'status')]).toEqual(['1', 'sent'])
  await pasteText('[0]\n'.repeat(60))
  await expect.poll(() => changed(table.data).filter(([, column]) => column === 'tags').map(([row]) => row)).toEqual(Array.from({ length: 60 }, (_, at) => at + 1))
  await keys('ArrowDown')
  await expect.poll(() => table.text(1, 'id')).toBe('2')
  await userEvent.keyboard('{ArrowLeft}s{Enter}s{Enter}s{Enter}')
  await expect.poll(() => table.texts(0).slice(0, 3).join()).toBe('0,5,6')
})

test('editing needs a key where a server sorts', async () => {
  const onEdit = vi.fn()
  const data = pagedDataFrame({ header: NAMES, numRows: 100, sortable: true, fetchPage: async ({ rowStart, rowEnd }) => orders().slice(rowStart, rowEnd) })
  const table = await showEditing({ data, onEdit, defaultOrderBy: { column: 'name' } })
  await table.choose(1, 'name')
  await keys('x', 'Enter')
  expect([toast(), onEdit.mock.calls]).toEqual(['Editing needs a key column where a server sorts or filters.', []])
})
