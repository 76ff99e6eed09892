import { valueBatch } from '../columns/batch.js'
import { inSteps } from '../columns/steps.js'
import type { ArgumentChecks } from './checkArguments.js'
import type { DataFrame } from './contract.js'
import { runSteps } from './pause.js'
import type { FrameTraits } from './traits.js'

/** Rows that a scan takes from an array in one go. */
const SCAN_ROWS = 8192

/** A cell of a row object. What the object inherits, such as `constructor`, is not its data. */
export function recordCell(record: object, column: string): unknown {
  return Object.hasOwn(record, column) ? (record as Record<string, unknown>)[column] : undefined
}

/** `origin` names what gave the row, for the message. */
export function checkRecord(record: unknown, row: number, origin: string): asserts record is object {
  if (typeof record === 'object' && record !== null && !Array.isArray(record)) return
  const found = record === null ? 'null' : Array.isArray(record) ? 'an array' : `of type ${typeof record}`
  throw new TypeError(`${origin} has to give objects with the column names as keys, but row ${row} is ${found}.`)
}

/** The reading half of a frame whose rows are objects in an array. */
export function recordAccess(records: readonly object[], check: ArgumentChecks): Pick<DataFrame, 'getCell' | 'getRowNumber'> {
  return {
    getRowNumber(at) {
      check.row(at)
      return { value: at.row }
    },
    getCell(at) {
      check.row(at)
      check.column(at.column)
      return { value: recordCell(records[at.row], at.column) }
    },
  }
}

export function recordTraits(records: readonly object[], check: ArgumentChecks): FrameTraits {
  return {
    keepsCells: true,
    keepsRowNumbers: true,
    batches: {
      blockRows: () => SCAN_ROWS / 8,
      async take(column, rows, signal) {
        const values = new Array<unknown>(rows.length)
        await runSteps(inSteps(0, rows.length, SCAN_ROWS / 2, (from, to) => {
          for (let at = from; at < to; at++) values[at] = recordCell(records[rows[at]], column)
        }), signal)
        return valueBatch(values)
      },
      sliceEnd: (_column, rowStart) => rowStart + SCAN_ROWS,
      read: (column, rowStart, rowEnd) => new Promise(resolve => {
        check.fetch({ rowStart, rowEnd, columns: [column] })
        const values = new Array<unknown>(rowEnd - rowStart)
        for (let row = rowStart; row < rowEnd; row++) values[row - rowStart] = recordCell(records[row], column)
        resolve([valueBatch(values)])
      }),
    },
  }
}
