import { editableDataFrame, exportDataFrame, type Edit, type EditableDataFrame, type OrderBy } from 'hightable/dataframe'
import { exportParquet, parquetDataFrame } from 'hightable/parquet'
import { watched } from './taskWatch.ts'

export type Pass = 'sort' | 'csv' | 'parquet'

const SCREEN = { rowStart: 0, rowEnd: 40 }
const BY_SCORE = { column: 'score' }
const COLUMNS = ['score', 'price', 'seen_at', 'zone', 'token']
const picker = document.body.appendChild(Object.assign(document.createElement('input'), { type: 'file' }))

/** Values below all of the file's, so that an edited score comes first. */
function valueFor(column: string, index: number): unknown {
  if (column === 'score') return -1 - index
  if (column === 'price') return `${index}.50`
  return column === 'seen_at' ? new Date(index * 1000).toISOString().slice(0, 19) : `edit ${index}`
}

async function opened(): Promise<EditableDataFrame> {
  return editableDataFrame(await parquetDataFrame([...picker.files ?? []]))
}

function check(frame: EditableDataFrame, row: number, column: string, value: unknown, orderBy?: OrderBy): void {
  if (frame.getCell({ row, column, orderBy })?.value !== value) throw new Error(`Row ${row} of ${column} is not ${String(value)}.`)
}

/** The edits lie evenly through the file, so that every batch of every edited column has some. */
async function timePass(pass: Pass, count: number): Promise<number> {
  const frame = await opened()
  const columns = pass === 'sort' ? ['score'] : COLUMNS
  frame.edit(Array.from({ length: count }, (_, index) => {
    const column = columns[index % columns.length]
    // Shuffled, or the first sorted screen would lie in few row groups, and be quicker to gather than with no edits.
    return { rowNumber: Math.floor(index * frame.numRows / count), column, value: valueFor(column, index * 7919 % count) }
  }))
  const { milliseconds } = await watched(() => pass === 'sort'
    ? frame.fetch({ ...SCREEN, orderBy: BY_SCORE })
    : (pass === 'csv' ? exportDataFrame(frame, { format: 'csv' }) : exportParquet(frame)).pipeTo(new WritableStream()))
  if (pass === 'sort' && count > 0) check(frame, 0, 'score', -count, BY_SCORE)
  return milliseconds
}

/** From each act until its screen is readable again. */
async function timeActs(): Promise<Record<string, number>> {
  const frame = await opened()
  const times: Record<string, number> = {}
  for (const orderBy of [undefined, BY_SCORE]) {
    const show = (): Promise<void> => frame.fetch({ ...SCREEN, orderBy })
    const numberAt = (row: number): number => frame.getRowNumber({ row, orderBy })?.value ?? -1
    async function time(title: string, act: () => unknown): Promise<void> {
      const start = performance.now()
      act()
      await show()
      times[`${orderBy ? 'Sorted' : 'Unsorted'}: ${title}`] = performance.now() - start
    }
    await time('the first screen', () => undefined)
    await time('an edit', () => { frame.edit([{ rowNumber: numberAt(5), column: 'zone', value: 'edited' }]) })
    check(frame, 5, 'zone', 'edited', orderBy)
    const token = frame.getCell({ row: 8, column: 'token', orderBy })?.value
    await time('a removal', () => { frame.removeRows({ rowNumbers: [numberAt(7)] }) })
    check(frame, 7, 'token', token, orderBy)
    await time('undo of a removal', () => frame.undo())
    check(frame, 8, 'token', token, orderBy)
    if (!orderBy) continue
    await time('an edit in the sorted column', () => { frame.edit([{ rowNumber: numberAt(8), column: 'score', value: -1 }]) })
    check(frame, 0, 'token', token, orderBy)
  }
  return times
}

/** The longest task from each act until its screen is readable again. */
async function timePaste(columns = COLUMNS): Promise<number[]> {
  const frame = await opened()
  await frame.fetch(SCREEN)
  const edits = Array.from({ length: 100_000 }, (_, index): Edit => {
    const column = columns[index % columns.length]
    return { rowNumber: Math.floor(index / columns.length), column, value: valueFor(column, index) }
  })
  const tasks: number[] = []
  for (const act of [() => { frame.edit(edits) }, () => frame.undo(), () => frame.redo()]) {
    await new Promise(resolve => setTimeout(resolve, 100))
    tasks.push((await watched(() => {
      act()
      return frame.fetch(SCREEN)
    })).longestTask)
  }
  check(frame, 0, 'score', -1)
  return tasks
}

Object.assign(window, { timePass, timeActs, timePaste })
