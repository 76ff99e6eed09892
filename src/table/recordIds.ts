// The result of a query numbers its rows from 0, whichever records they are. Only the row numbers of the table under it can keep a
// selection on its records when that table changes.
import type { DataFrame, ReadableFrame } from './contract.js'
import { setRecordIds } from './selectionMarks.js'
import type { Table } from './table.js'

/** The row with the number `n` is row `n + offset` of `table`. */
interface Renumbering { table: Table, offset: number }

/** For each frame, those of the queries under it, the nearest first. */
const renumberings = /* @__PURE__ */ new WeakMap<ReadableFrame, Renumbering[]>()

/** Gives `frame` the record ids that `recordIds` finds. It is a view of `source`, and keeps its row numbers unless it says how it changes them. */
export function identifyRecords<Frame extends DataFrame>(frame: Frame, source: ReadableFrame, own?: Renumbering): Frame {
  const steps = [...own ? [own] : [], ...renumberings.get(source) ?? []]
  if (steps.length === 0) return frame
  renumberings.set(frame, steps)
  const idOf = (at: Parameters<DataFrame['getRowNumber']>[0], depth: number): ReturnType<DataFrame['getRowNumber']> =>
    steps.slice(0, depth).reduce((known, { table, offset }) => known && table.peek(known.value + offset, null), frame.getRowNumber(at))
  setRecordIds(frame, {
    header: [],
    get numRows() { return frame.numRows },
    get complete() { return frame.complete },
    eventTarget: frame.eventTarget,
    getCell: () => undefined,
    getRowNumber: at => idOf(at, steps.length),
    async fetch(want) {
      await frame.fetch(want)
      for (const [depth, { table, offset }] of steps.entries()) {
        let [rowStart, rowEnd] = [Infinity, 0]
        for (let row = want.rowStart; row < Math.min(want.rowEnd, frame.numRows); row++) {
          const at = offset + (idOf({ row, orderBy: want.orderBy }, depth)?.value ?? row)
          rowStart = Math.min(rowStart, at)
          rowEnd = Math.max(rowEnd, at + 1)
        }
        if (rowStart < rowEnd) await table.load({ rowStart, rowEnd, columns: [] }, want.signal)
      }
    },
    async locateRows(want) {
      let { rowNumbers } = want
      for (const { table, offset } of [...steps].reverse()) rowNumbers = Array.from(await table.locate(rowNumbers, want.signal), row => row - offset)
      return await frame.locateRows?.({ ...want, rowNumbers }) ?? []
    },
  })
  return frame
}
