import type { FetchRange, OrderBy, ReadableFrame } from '../../dataframe/contract.js'
import { locateUnsorted } from '../../dataframe/locateRows.js'
import { recordIds, setRecordIds } from '../../dataframe/selectionMarks.js'
import type { SortableDataFrame } from '../../dataframe/sortableDataFrame.js'

/** Row number 0 of a view is row `offset` of `source`, in this order. */
export interface ViewOrigin { source: ReadableFrame, orderBy: OrderBy | undefined, offset: number }

/** A result numbers its rows from 0, so only the table's row numbers can keep a selection on its records when the table changes. */
export function identifyRecords(frame: SortableDataFrame, { source, orderBy, offset }: ViewOrigin): void {
  const ids = recordIds(source)
  setRecordIds(frame, {
    header: [],
    get numRows() { return frame.numRows },
    get complete() { return frame.complete },
    eventTarget: frame.eventTarget,
    getCell: () => undefined,
    getRowNumber(at) {
      const rowNumber = frame.getRowNumber(at)
      return rowNumber && ids.getRowNumber({ row: rowNumber.value + offset, orderBy })
    },
    async fetch(want: FetchRange) {
      await frame.fetch(want)
      let [rowStart, rowEnd] = [Infinity, 0]
      for (let row = want.rowStart; row < Math.min(want.rowEnd, frame.numRows); row++) {
        const at = offset + (frame.getRowNumber({ row, orderBy: want.orderBy })?.value ?? row)
        rowStart = Math.min(rowStart, at)
        rowEnd = Math.max(rowEnd, at + 1)
      }
      if (rowStart < rowEnd) await ids.fetch?.({ ...want, rowStart, rowEnd, orderBy })
    },
    async locateRows(want) {
      const rows = await (ids.locateRows?.({ ...want, orderBy }) ?? locateUnsorted(ids, want.rowNumbers, want.signal))
      return frame.locateRows({ ...want, rowNumbers: Array.from(rows, row => row - offset) })
    },
  })
}
