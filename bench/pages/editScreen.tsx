import HighTable, { editableDataFrame, type OrderBy } from 'hightable'
import { parquetDataFrame } from 'hightable/parquet'
import { createRoot } from 'react-dom/client'
import { watched } from './taskWatch.ts'

/** `frames` is 1 where the value shows in the next frame. `milliseconds` is the work from the key until it is in the page. */
export interface ShownEdit { frames: number, milliseconds: number }

const COLUMNS = ['score', 'price', 'seen_at', 'zone', 'token']
const picker = document.body.appendChild(Object.assign(document.createElement('input'), { type: 'file' }))
const host = document.body.appendChild(document.createElement('div'))
host.style.height = '660px'

const nextFrame = (): Promise<number> => new Promise(requestAnimationFrame)
const sleep = (millis: number): Promise<void> => new Promise(resolve => setTimeout(resolve, millis))
const cellAt = (row: number, column: string): HTMLElement | null => host.querySelector(`[aria-rowindex="${row + 2}"] > [aria-colindex="${COLUMNS.indexOf(column) + 2}"]`)
const press = (key: string): unknown => document.activeElement?.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true, cancelable: true }))

async function until(isSo: () => unknown): Promise<void> {
  while (!isSo()) await sleep(20)
}

async function show(orderBy?: OrderBy): Promise<void> {
  const data = editableDataFrame(await parquetDataFrame([...picker.files ?? []]))
  createRoot(host).render(<HighTable data={data} orderBy={orderBy} columns={COLUMNS.map(name => ({ name, editable: true }))} />)
  await until(() => cellAt(5, 'token')?.textContent && host.querySelector('[role=grid][aria-readonly=false]') && !host.querySelector('[aria-busy=true]'))
  await sleep(300)
}

async function timeEdit(row: number, column: string): Promise<ShownEdit> {
  cellAt(row, column)?.focus()
  await sleep(100)
  press('7')
  await until(() => document.activeElement?.matches('textarea'))
  await sleep(100)
  const start = performance.now()
  press('Tab')
  await Promise.resolve()
  let [frames, milliseconds] = [0, performance.now() - start]
  do {
    await nextFrame()
    if (++frames > 1) milliseconds = performance.now() - start
  } while (cellAt(row, column)?.textContent !== '7')
  return { frames, milliseconds }
}

async function timeEdits(isSorted: boolean): Promise<Record<string, ShownEdit>> {
  await show(isSorted ? { column: 'score' } : undefined)
  if (!isSorted) return { Unsorted: await timeEdit(5, 'zone') }
  return { 'Sorted by another column': await timeEdit(5, 'zone'), 'In the sorted column': await timeEdit(8, 'score') }
}

/** The longest task from a paste of 100,000 cells, most in rows that are not loaded, until all have been entered. */
async function timePaste(width: number): Promise<number> {
  await show()
  const clipboardData = new DataTransfer()
  const line = (row: number): string => [-1 - row, `${row}.50`, new Date(row * 1000).toISOString().slice(0, 19), `zone ${row}`, `token ${row}`].slice(0, width).join('\t')
  clipboardData.setData('text/plain', Array.from({ length: 100_000 / width }, (_, row) => line(row)).join('\r\n'))
  cellAt(0, 'score')?.focus()
  await sleep(300)
  const { longestTask } = await watched(async () => {
    document.activeElement?.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }))
    await until(() => {
      const refusal = host.querySelector('[role=alert]')
      if (refusal) throw new Error(refusal.textContent)
      return cellAt(9, 'score')?.textContent === '-10' && cellAt(9, 'score')?.dataset.edit === 'edited'
    })
    await sleep(1000)
  })
  return longestTask
}

Object.assign(window, { timeEdits, timePaste })
