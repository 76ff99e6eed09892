import { runSteps } from '../async/pause.js'
import { inSteps, LIGHT_STEP } from '../columns/steps.js'
import type { Change } from './change.js'

export const NO_ROWS = /* @__PURE__ */ new Uint32Array(0)

/** The rows that a view shows, as positions in its table. A filter's or a sort's list is found on demand, and follows changes. */
export interface RowList {
  readonly length: number
  readonly complete: boolean | undefined
  readonly ascends: boolean
  /** Those that are known. None while the list is behind a change. */
  readonly rows: Uint32Array
  /** Changes whenever `rows` does otherwise than by growing at its end. */
  readonly version: number
  /** Catches up, and finds at least `length` rows if there are as many. Rejects with a `ChangedError` if a change overtakes it. */
  reach(length: number, signal: AbortSignal): Promise<void>
  /** Says that `rows` will be read later. A live table's list otherwise changes them in place. */
  pin?(): void
  /** Brings `length` that far, where that takes less than finding the rows does. */
  grow?(length: number, signal: AbortSignal): Promise<void>
  /** Replaces each of these positions in the table by its place in the list, or by `NOWHERE`. */
  locate?(positions: Uint32Array, end: number, signal: AbortSignal): Promise<void>
  /** Takes note of a change in the table or in its length. Gives whether rows may have moved. */
  hear?(change: Change): boolean
  close?(): void
}

export const NOWHERE = 2 ** 32 - 1

function isAscending(rows: Uint32Array): boolean {
  for (let at = 1; at < rows.length; at++) if (rows[at] < rows[at - 1]) return false
  return true
}

/** A list that never changes. */
export function fixedList(rows: Uint32Array, ascends = isAscending(rows)): RowList {
  return { rows, length: rows.length, complete: true, ascends, version: 0, reach: () => Promise.resolve() }
}

/** `list[rows[0]]`, `list[rows[1]]` and so on. */
export async function lookUp(list: Uint32Array, rows: Uint32Array, signal: AbortSignal | undefined): Promise<Uint32Array> {
  const found = new Uint32Array(rows.length)
  await runSteps(inSteps(0, rows.length, LIGHT_STEP, (from, to) => {
    for (let at = from; at < to; at++) found[at] = list[rows[at]]
  }), signal)
  return found
}

/** Where each of 0, 1, 2 and so on lies in `permutation`. */
export async function invert(permutation: Uint32Array, signal: AbortSignal | undefined): Promise<Uint32Array> {
  const inverse = new Uint32Array(permutation.length)
  await runSteps(inSteps(0, permutation.length, LIGHT_STEP, (from, to) => {
    for (let at = from; at < to; at++) inverse[permutation[at]] = at
  }), signal)
  return inverse
}

/** One more than the highest of these. */
export function endOf(rows: Uint32Array): number {
  let end = 0
  for (let at = 0; at < rows.length; at++) if (rows[at] >= end) end = rows[at] + 1
  return end
}

/** How many of these ascending rows lie before `row`. */
export function countBefore(ascending: Uint32Array, row: number): number {
  let low = 0
  for (let high = ascending.length; low < high;) {
    const middle = Math.floor((low + high) / 2)
    if (ascending[middle] < row) low = middle + 1
    else high = middle
  }
  return low
}

export function isListed(ascending: Uint32Array, row: number): boolean {
  return ascending[countBefore(ascending, row)] === row
}

/** Takes the rows at these ascending places out of `list`, in place. */
export function cutAt(list: Uint32Array, places: ArrayLike<number>): Uint32Array {
  for (let index = 0; index < places.length; index++) {
    list.copyWithin(places[index] - index, places[index] + 1, index + 1 < places.length ? places[index + 1] : list.length)
  }
  return list.subarray(0, list.length - places.length)
}

/** A copy of `list` without the rows at the places `cut`, and with each of `added` before the row at its one of `places`. Both ascend. */
export function spliced(list: Uint32Array, cut: ArrayLike<number>, added: ArrayLike<number>, places: ArrayLike<number>): Uint32Array {
  const result = new Uint32Array(list.length - cut.length + added.length)
  for (let from = 0, to = 0, nextCut = 0, nextAdded = 0; ;) {
    const place = nextAdded < added.length ? places[nextAdded] : Infinity
    const stop = Math.min(place, nextCut < cut.length ? cut[nextCut] : list.length)
    result.set(list.subarray(from, stop), to)
    to += stop - from
    from = stop
    if (stop === place) result[to++] = added[nextAdded++]
    else if (nextCut++ < cut.length) from++
    else return result
  }
}

/** `list` and then `more`. The result may use the room behind `list` in its buffer, and leaves room for the next. */
export function appended(list: Uint32Array, more: Uint32Array): Uint32Array {
  const length = list.length + more.length
  let buffer = new Uint32Array(list.buffer)
  if (length > buffer.length) {
    buffer = new Uint32Array(Math.max(length, Math.ceil(list.length * 1.5)))
    buffer.set(list)
  }
  buffer.set(more, list.length)
  return buffer.subarray(0, length)
}
