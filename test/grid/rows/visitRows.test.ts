import { expect, it } from 'vitest'
import { visitRows } from '../../../src/grid/rows/visitRows.js'

/** Keeps only the range that was asked for last, and drops it as soon as another is asked for. */
function forgetfulFrame() {
  let latest
  const frame = {
    header: ['a'],
    numRows: 1e6,
    fetches: [],
    getRowNumber: ({ row }) => ({ value: row }),
    getCell: ({ row }) => latest?.hasCome && row >= latest.rowStart && row < latest.rowEnd ? { value: row } : undefined,
    async fetch({ rowStart, rowEnd }) {
      const range = latest = { rowStart, rowEnd }
      frame.fetches.push([rowStart, rowEnd])
      await new Promise(resolve => setTimeout(resolve))
      range.hasCome = true
    },
  }
  return frame
}

async function visit(frame, ranges, signal = new AbortController().signal) {
  const values = []
  await visitRows(frame, { ranges: ranges.map(([start, end]) => ({ start, end })), columns: ['a'], signal }, row => {
    const cell = frame.getCell({ row })
    if (cell) values.push(cell.value)
    return cell !== undefined
  })
  return values
}

it('reads each row once, and ranges that lie close together share a fetch', async () => {
  const frame = forgetfulFrame()
  expect(await visit(frame, [[1, 3], [7, 8], [90_000, 90_002]])).toEqual([1, 2, 7, 90_000, 90_001])
  expect(frame.fetches).toEqual([[1, 8], [90_000, 90_002]])
  expect(await visit(frame, [])).toEqual([])
})

it('takes turns with another reader of a frame that keeps only its latest range', async () => {
  const frame = forgetfulFrame()
  const starts = [0, 500_000]
  const spread = start => Array.from({ length: 8 }, (_, index) => start + index * 10_000)
  expect(await Promise.all(starts.map(start => visit(frame, spread(start).map(row => [row, row + 1]))))).toEqual(starts.map(spread))
})

it('names the cell that a frame never gives', async () => {
  await expect(visit({ ...forgetfulFrame(), getCell: () => undefined }, [[5, 6]])).rejects.toThrow('column "a" of row 5')
})

it('ends on an abort, also while a fetch hangs', async () => {
  const controller = new AbortController()
  const frame = { ...forgetfulFrame(), fetch: () => new Promise(() => controller.abort()) }
  await expect(visit(frame, [[0, 9]], controller.signal)).rejects.toMatchObject({ name: 'AbortError' })
})
