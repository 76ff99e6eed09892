import { previewValue } from '../values/formatValue.js'
import type { OrderBy, ReadableFrame } from './contract.js'
import { orderKeys } from './orderKeys.js'

/** A wrong argument as a message shows it. */
export function shown(value: unknown): string {
  if (value === undefined) return 'undefined'
  const text = previewValue(value, undefined, 80)
  return typeof value === 'string' ? JSON.stringify(text) : text
}

export function unknownColumnError(name: unknown): Error {
  return new RangeError(`There is no column named ${shown(name)}.`)
}

export function checkHeader(header: unknown): void {
  if (!Array.isArray(header)) throw new TypeError(`A frame's header has to be an array of column names, not ${shown(header)}.`)
  const seen = new Set<string>()
  for (const name of header as unknown[]) {
    if (typeof name !== 'string') throw new TypeError(`A column name has to be a string, not ${shown(name)}.`)
    if (seen.has(name)) throw new Error(`The column name ${shown(name)} is repeated. A frame's column names have to be unique.`)
    seen.add(name)
  }
}

export function checkNumRows(numRows: number): void {
  if (!Number.isSafeInteger(numRows) || numRows < 0) throw new RangeError(`A frame's numRows has to be a whole number, 0 or more, not ${shown(numRows)}.`)
}

/** Throws if a frame does not have the shape that the contract asks for. */
export function checkFrame(frame: ReadableFrame): void {
  const given: unknown = frame
  if (typeof given !== 'object' || given === null) throw new TypeError(`A frame has to be an object, not ${shown(given)}.`)
  if (Array.isArray(given)) throw new TypeError('An array is not a frame. Wrap it in arrayDataFrame.')
  if ('then' in given) throw new TypeError('A promise is not a frame. Await it first.')
  checkHeader(frame.header)
  checkNumRows(frame.numRows)
  for (const name of ['getCell', 'getRowNumber'] as const) {
    if (typeof frame[name] === 'function') continue
    throw new TypeError(`A frame needs a ${name} function.${'rows' in given ? ' Wrap one that has rows() in convertV1ToDataFrame.' : ''}`)
  }
}

/** Throws unless the frame offers this order. */
export function checkOrderBy(frame: Pick<ReadableFrame, 'header' | 'sortable' | 'multiSort'>, orderBy: OrderBy | undefined): void {
  if (!orderBy) return
  const keys = orderKeys(orderBy)
  for (const { column, direction } of keys as { column: unknown, direction: string }[]) {
    if (typeof column !== 'string') throw new TypeError(`orderBy has to be { column, direction?, thenBy? }, not ${shown(orderBy)}.`)
    if (!frame.header.includes(column)) throw new RangeError(`There is no column named ${shown(column)} to sort by.`)
    if (direction !== 'ascending' && direction !== 'descending') {
      throw new RangeError(`A sort direction is "ascending" or "descending", not ${shown(direction)}.`)
    }
  }
  if (frame.multiSort) return
  if (!frame.sortable) throw new Error('This frame is not sortable, so it takes no orderBy. Wrap it in sortableDataFrame.')
  if (keys.length > 1 || keys[0].direction === 'descending') {
    throw new Error('This frame sorts by one ascending column only: "descending" and thenBy need multiSort.')
  }
}
