// The arithmetic of rows that come and go. All lists of positions here ascend, unless they are said to be in any order.
import type { Renumbering } from '../../table/change.js'
import { countBefore, NO_ROWS, NOWHERE } from '../../table/rowList.js'

type Step = Pick<Renumbering, 'removed' | 'inserted'>

export function isStill({ removed, inserted }: Step): boolean {
  return removed.length === 0 && inserted.length === 0
}

/** Where these rows lie after a step, less those that it removes. `result` may be `rows` itself. */
export function carried(rows: Uint32Array, { removed, inserted }: Step, result: Uint32Array = new Uint32Array(rows.length)): Uint32Array {
  let count = 0
  for (let at = 0, gone = 0, come = 0; at < rows.length; at++) {
    const row = rows[at]
    while (gone < removed.length && removed[gone] < row) gone++
    if (gone < removed.length && removed[gone] === row) continue
    while (come < inserted.length && inserted[come] <= row - gone + come) come++
    result[count++] = row - gone + come
  }
  return result.subarray(0, count)
}

/** Takes two lists that share no row. */
function united(a: Uint32Array, b: Uint32Array): Uint32Array {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a
  const result = new Uint32Array(a.length + b.length)
  for (let left = 0, right = 0; left + right < result.length;) {
    const at = left + right
    result[at] = right === b.length || left < a.length && a[left] < b[right] ? a[left++] : b[right++]
  }
  return result
}

/** One step that does what these two do in turn. */
export function composed(first: Step, second: Step): Step {
  return {
    removed: united(first.removed, carried(second.removed, { removed: first.inserted, inserted: first.removed })),
    inserted: united(second.inserted, carried(first.inserted, second)),
  }
}

/** Marks a stretch whose rows do not all move by the same. */
const MIXED = -(2 ** 30)
/** So that about one row in this many lies in a mixed stretch. */
const STRETCHES_PER_CHANGE = 64

/** `carried`, in place, for rows in any order. All are below `end`. */
export function carriedInAnyOrder(rows: Uint32Array, { removed, inserted }: Step, end: number): Uint32Array {
  // How many rows that stay lie before each inserted one.
  const ranks = inserted.map((row, index) => row - index)
  const bits = Math.max(0, Math.floor(Math.log2(end / STRETCHES_PER_CHANGE / (removed.length + inserted.length + 1))))
  // Small enough to stay in the processor's cache, which a number for each row would not.
  const moves = new Int32Array((end >>> bits) + 1)
  for (let stretch = 0, gone = 0, come = 0, size = 2 ** bits; stretch < moves.length; stretch++) {
    const start = stretch * size
    while (gone < removed.length && removed[gone] < start) gone++
    while (come < ranks.length && ranks[come] <= start - gone) come++
    const isMixed = gone < removed.length && removed[gone] < start + size || come < ranks.length && ranks[come] < start - gone + size
    moves[stretch] = isMixed ? MIXED : come - gone
  }
  function slowly(row: number): number {
    const gone = countBefore(removed, row)
    return gone < removed.length && removed[gone] === row ? NOWHERE : row - gone + countBefore(ranks, row - gone + 1)
  }
  return rows.subarray(0, moveAll(rows, moves, bits, slowly))
}

/** Gives how many rows are left. */
function moveAll(rows: Uint32Array, moves: Int32Array, bits: number, slowly: (row: number) => number): number {
  let count = 0
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at]
    const move = moves[row >>> bits]
    if (move !== MIXED) rows[count++] = row + move
    else if ((rows[count] = slowly(row)) !== NOWHERE) count++
  }
  return count
}

/** Puts each of `added` before the row at its one of `places`, in place. The list's buffer has to have the room. */
export function insertAt(rows: Uint32Array, added: readonly number[], places: readonly number[]): Uint32Array {
  const result = new Uint32Array(rows.buffer, 0, rows.length + added.length)
  // From the back, so that each row moves once.
  for (let index = added.length - 1, end = rows.length; index >= 0; index--) {
    // A value that was changed in place, and never told of, may put a row out of line.
    const place = Math.min(places[index], end)
    result.copyWithin(place + index + 1, place, end)
    result[place + index] = added[index]
    end = place
  }
  return result
}

/** What has happened to a table since a list of its rows was last right. */
export class Shift {
  private step: Step = { removed: NO_ROWS, inserted: NO_ROWS }
  /** Rows to look at again, by their present positions. */
  private changed = new Set<number>()

  get size(): number {
    return this.step.removed.length + this.step.inserted.length + this.changed.size
  }

  touch(row: number): void {
    this.changed.add(row)
  }

  renumber(step: Step): void {
    this.step = composed(this.step, step)
    if (this.changed.size > 0) this.changed = new Set(carried(Uint32Array.from(this.changed).sort(), step))
  }

  /** Gives all, and forgets it. */
  take(): { step: Step, changed: Uint32Array } {
    const taken = { step: this.step, changed: Uint32Array.from(this.changed).sort() }
    this.step = { removed: NO_ROWS, inserted: NO_ROWS }
    this.changed = new Set()
    return taken
  }
}
