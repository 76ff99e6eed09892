import { arrayDataFrame, editableDataFrame, sortableDataFrame } from 'hightable'
import { expect } from 'vitest'
import { click } from '../../support/actions.ts'
import { nextFrame, showTable } from '../../support/table.tsx'

export const TYPES = {
  id: { kind: 'integer', bits: 32 },
  name: { kind: 'string' },
  price: { kind: 'decimal', precision: 9, scale: 2 },
  big: { kind: 'integer', bits: 64 },
  day: { kind: 'date' },
  done: { kind: 'boolean' },
  status: { kind: 'string' },
  tags: { kind: 'list', children: [{ name: 'element', type: { kind: 'integer', bits: 32 } }] },
}
export const NAMES = Object.keys(TYPES)
export const at = name => NAMES.indexOf(name)

export const orders = (count = 100) => Array.from({ length: count }, (_, id) => ({
  id,
  name: `n${String(id).padStart(3, '0')}`,
  price: `${id}.50`,
  big: BigInt(id),
  day: '2025-01-01',
  done: false,
  status: 'open',
  tags: [id],
}))

/** All but `id` are editable. */
export const columnsWith = (more = {}) => NAMES.map(name => ({
  name,
  width: 90,
  editable: name !== 'id',
  ...name === 'status' && { options: ['open', 'sent', 'resent'] },
  ...more[name],
}))

export const editor = () => document.querySelector('.hightable-editor')
export const field = () => editor()?.querySelector('textarea, input')
export const toast = () => document.querySelector('.hightable-toast')?.firstChild.textContent
export const changed = data => data.changes().edits.map(({ rowNumber, column, value }) => [rowNumber, column, value])

/** Once its code has come. By default it edits a frame of orders. */
export async function showEditing(props = {}, options = undefined) {
  const data = props.data ?? editableDataFrame(sortableDataFrame(arrayDataFrame(orders(), { columnTypes: TYPES })))
  const table = showTable({ data, columns: columnsWith(), ...props }, options)
  await expect.poll(() => table.grid.ariaReadOnly).toBe('false')
  await expect.poll(() => table.cell(0, 0)?.textContent).toBeTruthy()
  await nextFrame()
  return { ...table, data, text: (row, name) => table.cell(row, at(name)).textContent, choose: (row, name, how) => click(table.cell(row, at(name)), how) }
}

/** As another program's copy arrives. */
export async function pasteText(text, html = undefined) {
  const clipboardData = new DataTransfer()
  clipboardData.setData('text/plain', text)
  if (html) clipboardData.setData('text/html', html)
  document.activeElement.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }))
  await nextFrame()
  await expect.poll(toast).not.toBe('Changing cells…')
}
