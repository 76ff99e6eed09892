import fc from 'fast-check'
import { arrayDataFrame, sortableDataFrame } from 'hightable/dataframe'
import { readColumn } from '../support/readRows.ts'

export const tick = () => new Promise(resolve => setTimeout(resolve))

/** A user's frame that holds only its latest fetch, the least that the contract allows. */
export function forgetfulFrame(records, header = Object.keys(records[0])) {
  let held = { rowStart: 0, rowEnd: 0, columns: [] }
  const has = row => row >= held.rowStart && row < held.rowEnd
  const frame = {
    header,
    get numRows() { return records.length },
    calls: [],
    eventTarget: new EventTarget(),
    send: type => frame.eventTarget.dispatchEvent(new Event(type)),
    getRowNumber: ({ row }) => has(row) ? { value: row } : undefined,
    getCell: ({ row, column }) => has(row) && held.columns.includes(column) ? { value: records[row][column] } : undefined,
    async fetch(want) {
      frame.calls.push(want)
      await frame.gate
      held = { ...want, columns: want.columns ?? header }
    },
    /** Holds back every fetch until the returned function is called. */
    block() {
      let open
      frame.gate = new Promise(resolve => { open = resolve })
      return open
    },
  }
  return frame
}

/** A frame of one column, `v`. */
export function columnFrame(values, type) {
  return { ...arrayDataFrame(values.map(v => ({ v }))), header: ['v'], columnTypes: type && { v: type } }
}

export async function rowNumbers(frame, orderBy) {
  await frame.fetch({ rowStart: 0, rowEnd: frame.complete === false ? Number.MAX_SAFE_INTEGER : frame.numRows, columns: [], orderBy })
  return Array.from({ length: frame.numRows }, (_, row) => frame.getRowNumber({ row, orderBy }).value)
}

export function sortedValues(values, { type, direction, collator } = {}) {
  return readColumn(sortableDataFrame(columnFrame(values, type), { collator }), 'v', { orderBy: { column: 'v', direction } })
}

export function eventLog(frame, ...types) {
  const log = []
  for (const type of types) frame.eventTarget.addEventListener(type, event => log.push(event.detail ?? type))
  return log
}

/** Any filter on the columns `a` and `b`, with values from this arbitrary. */
export function filters(value) {
  const column = fc.constantFrom('a', 'b')
  return fc.letrec(tie => ({
    filter: fc.oneof(
      { maxDepth: 3 },
      fc.record({ column, op: fc.constantFrom('=', '!=', '<', '<=', '>', '>=', 'contains', 'is null', 'is not null'), value }),
      fc.record({ column, op: fc.constant('in'), value: fc.array(value, { maxLength: 5 }) }),
      fc.record({ not: tie('filter') }),
      ...['and', 'or'].map(op => fc.record({ [op]: fc.array(tie('filter'), { maxLength: 3 }) })),
    ),
  })).filter
}
