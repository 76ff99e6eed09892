import { arrayDataFrame, editableDataFrame } from 'hightable'
import { useState } from 'react'
import { expect, test, vi } from 'vitest'
import { cdp, commands, page, userEvent } from 'vitest/browser'
import { centre, click, focused, keys, touch, violations } from '../../support/actions.ts'
import { nextFrame, showTable } from '../../support/table.tsx'
import { at, changed, columnsWith, editor, field, orders, showEditing, TYPES } from './support.tsx'

const message = () => editor().querySelector('[role=alert]').textContent

test('no key is lost while the code loads', async () => {
  await commands.holdRequests('features/editing/editing.tsx')
  const data = editableDataFrame(arrayDataFrame(orders(), { columnTypes: TYPES }))
  const table = showTable({ data, columns: columnsWith() })
  await expect.poll(() => table.cell(0, 1)).toBeTruthy()
  await click(table.cell(0, 1))
  await userEvent.keyboard('abx{Backspace}c{Enter}{ArrowDown}d{Tab}7')
  expect(await commands.releaseRequests()).toBe(1)
  await expect.poll(() => field()?.value).toBe('7')
  await userEvent.keyboard('5{Enter}')
  await expect.poll(() => changed(data)).toEqual([[0, 'name', 'abc'], [2, 'name', 'd'], [2, 'price', '75.00']])
})

test('typing replaces, Enter and F2 open, Enter and Tab commit and move, and Escape cancels', async () => {
  const table = await showEditing()
  await table.choose(1, 'name')
  await userEvent.keyboard('Hi you{Enter}')
  expect([table.text(1, 'name'), focused()]).toEqual(['Hi you', [2, 1]])
  await userEvent.keyboard('{F2}{ArrowLeft}x{Alt>}{Enter}{/Alt}y{Tab}')
  expect(focused()).toEqual([2, 2])
  await userEvent.keyboard('{Enter}9{Escape}')
  expect([editor(), focused()]).toEqual([null, [2, 2]])
  await table.choose(4, 'name', { count: 2 })
  expect(field().value).toBe('n004')
  expect(await violations(table.parent)).toEqual([])
  await userEvent.keyboard('!')
  await table.choose(6, 'name')
  await userEvent.keyboard('up{ArrowUp}')
  await expect.poll(() => changed(table.data)).toEqual([[1, 'name', 'Hi you'], [2, 'name', 'n00x\ny2'], [4, 'name', 'n004!'], [6, 'name', 'up']])
  expect(focused()).toEqual([5, 1])
  expect([0, 1].map(row => table.cell(row, 1).dataset.edit)).toEqual([undefined, 'edited'])
})

test('elsewhere the keys stay as they are', async () => {
  const onDoubleClickCell = vi.fn()
  const table = await showEditing({ onDoubleClickCell, columns: columnsWith({ name: { editable: ({ value }) => value !== 'n001' } }) })
  for (const [row, name] of [[0, 'id'], [1, 'name']]) {
    await table.choose(row, name)
    await keys('x', 'F2', 'Enter', 'Delete')
    expect(table.cell(row, at(name)).ariaReadOnly).toBe('true')
  }
  expect([editor(), onDoubleClickCell.mock.calls.length, changed(table.data), table.cell(0, 1).ariaReadOnly]).toEqual([null, 2, [], null])
})

test('a bad value keeps the editor open with a message, and nothing is rounded', async () => {
  const table = await showEditing({ columns: columnsWith({ name: { parse: text => text.toUpperCase(), from: ['id'], validate: (value, { record }) => value === 'NO' && `Not for ${record.id}.` } }) })
  for (const [name, text, reason] of [['price', '19.999', /2 digits/], ['day', '2025-02-30', /such as 2025-01-31/], ['tags', '[[1.5]', /At 0/], ['name', 'no', /Not for 3/]]) {
    await table.choose(3, name)
    await userEvent.keyboard(`${text}{Enter}`)
    expect(message()).toMatch(reason)
    await table.choose(9, 'id')
    expect([document.activeElement, field().ariaInvalid]).toEqual([field(), 'true'])
    await keys('Escape')
    expect(focused()).toEqual([3, at(name)])
  }
  expect(changed(table.data)).toEqual([])
  await userEvent.keyboard('yes{Tab}{ArrowRight}9007199254740993{Enter}')
  await expect.poll(() => changed(table.data)).toEqual([[3, 'name', 'YES'], [3, 'big', { bigint: '9007199254740993' }]])
})

test('a checkbox, a list, JSON, a date and an editor of the app', async () => {
  function Own({ value, commit }) {
    const [text] = useState(`${value}!`)
    return <button onClick={() => commit(text)}>Shout</button>
  }
  const table = await showEditing({ columns: columnsWith({ name: { renderEditor: Own } }) })
  await table.choose(0, 'done')
  await userEvent.keyboard(' {ArrowDown}{Enter}')
  expect(field().type).toBe('checkbox')
  await userEvent.keyboard(' {Tab}se')
  expect(page.getByRole('option').elements().map(option => option.textContent)).toEqual(['sent', 'resent'])
  expect(await violations(editor())).toEqual([])
  await userEvent.keyboard('{ArrowDown}{Enter}zz{Enter}')
  expect(message()).toBe('Choose a value from the list.')
  await keys('Escape', 'Enter')
  await page.getByRole('option', { name: 'sent', exact: true }).click()
  await userEvent.keyboard('{ArrowRight}{F2}{ArrowLeft}, 5{Enter}')
  await table.choose(4, 'day', { count: 2 })
  await page.getByLabelText('Pick a date').fill('2024-02-29')
  await keys('Enter')
  await table.choose(5, 'name')
  await keys('Enter', 'Enter')
  await expect.poll(() => changed(table.data)).toEqual([
    [0, 'done', true],
    [1, 'done', true],
    [1, 'status', 'resent'],
    [2, 'status', 'sent'],
    [2, 'tags', [2, 5]],
    [4, 'day', '2024-02-29'],
    [5, 'name', 'n005!'],
  ])
})

test('a composition that starts on a closed cell loses and doubles nothing, and keeps its keys', async () => {
  const table = await showEditing()
  const compose = text => cdp().send('Input.imeSetComposition', { text, selectionStart: text.length, selectionEnd: text.length })
  const imeKey = key => cdp().send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key, windowsVirtualKeyCode: 229 })
  await table.choose(0, 'name')
  await keys('ArrowDown')
  await imeKey('k')
  await compose('k')
  await compose('か')
  for (const key of ['ArrowDown', 'Enter']) await imeKey(key)
  expect([table.cell(1, 1).lastChild.textContent, focused()]).toEqual(['か', [1, 1]])
  await cdp().send('Input.insertText', { text: '火' })
  await expect.poll(() => field()?.value).toBe('火')
  expect(table.text(1, 'name')).toBe('n001')
  await compose('や')
  for (const key of ['Enter', 'Escape']) await imeKey(key)
  await cdp().send('Input.insertText', { text: '山' })
  await keys('Enter')
  expect(changed(table.data)).toEqual([[1, 'name', '火山']])
})

test('an editor outlasts a scroll far away, and commits to its own record', async () => {
  const table = await showEditing({ data: editableDataFrame(arrayDataFrame(orders(5000), { columnTypes: TYPES })) })
  await table.choose(2, 'name')
  await userEvent.keyboard('far')
  await table.scrollTo(0.8)
  await nextFrame()
  expect(editor().hasAttribute('data-away')).toBe(true)
  await table.scrollTo(0)
  await nextFrame()
  expect(editor().getBoundingClientRect().top).toBe(table.cell(2, 1).getBoundingClientRect().top)
  await table.scrollTo(0.5)
  await userEvent.keyboard('!{Enter}')
  await expect.poll(() => changed(table.data)).toEqual([[2, 'name', 'far!']])
})

test('a tap on the active cell edits it, and a finger drags the fill handle', async () => {
  const table = await showEditing()
  await touch(centre(table.cell(1, 1)))
  await expect.poll(focused).toEqual([1, 1])
  expect(editor()).toBe(null)
  const { right, bottom } = table.cell(1, 1).getBoundingClientRect()
  await touch(...[-8, 10, 30, 50].map(down => [right - 8, bottom + down]))
  await expect.poll(() => changed(table.data)).toEqual([[2, 'name', 'n001'], [3, 'name', 'n001']])
  await touch(centre(table.cell(1, 1)))
  await expect.poll(() => field()?.value).toBe('n001')
})

test('editable with nowhere to write is an error', async () => {
  const onError = vi.fn()
  await showEditing({ data: arrayDataFrame(orders()), onError })
  expect(onError.mock.calls.map(([error]) => error.message)).toEqual([expect.stringMatching(/onEdit, or an editableDataFrame/)])
})
