// Positions across rows that came or went.
import { inSteps, LIGHT_STEP, type Steps } from '../columns/steps.js'
import { touches, type ChangedRows, type Renumbering } from './change.js'
import { countBefore, isListed, NOWHERE } from './rowList.js'

type Moves = Pick<Renumbering, 'removed' | 'inserted'>

/** The position that has `count` positions before it which are not among these ascending `gaps`, and is none of them. */
export function withGaps(gaps: Uint32Array, count: number): number {
  let low = 0
  for (let high = gaps.length; low < high;) {
    const middle = low + high >>> 1
    if (gaps[middle] - middle <= count) low = middle + 1
    else high = middle
  }
  return count + low
}

/** The inverse. For a gap, it is that of the next position. */
export function withoutGaps(gaps: Uint32Array, position: number): number {
  return position - countBefore(gaps, position)
}

/** Where the first row at or after `position` that stays has gone. */
export function movedBoundary({ removed, inserted }: Moves, position: number): number {
  return withGaps(inserted, withoutGaps(removed, position))
}

/** Where a row has gone, or `NOWHERE`. */
export function movedRow(moves: Moves, position: number): number {
  return isListed(moves.removed, position) ? NOWHERE : movedBoundary(moves, position)
}

/** Moves a list's changed rows, and adds the new ones and those that changed in its `columns`. Gives false where they are too many. */
export function followMoves(changed: ChangedRows, moves: Renumbering, columns: readonly string[], numRows: number): boolean {
  changed.move(row => isListed(moves.removed, row) ? undefined : movedBoundary(moves, row))
  return changed.add({ rows: moves.inserted }, numRows) && (!touches(moves.values, columns) || changed.add(moves.values, numRows))
}

const BUCKET_BITS = 12
const MIXED = -(2 ** 31)

/** A list of positions below `end`, as it is afterwards. Nearly all rows move as far as their neighbours, which spares a search for each. */
export function* movedList(list: Uint32Array, moves: Moves, end: number): Steps<Uint32Array> {
  const { removed, inserted } = moves
  const size = 2 ** BUCKET_BITS
  const shifts = new Int32Array(Math.ceil(end / size))
  yield* inSteps(0, shifts.length, LIGHT_STEP / 16, (from, to) => {
    for (let bucket = from, start = from * size; bucket < to; bucket++, start += size) {
      const [first, last] = [withoutGaps(removed, start), withoutGaps(removed, start + size)]
      const isEven = last - first === size && withGaps(inserted, last - 1) - withGaps(inserted, first) === size - 1
      shifts[bucket] = isEven ? withGaps(inserted, first) - start : MIXED
    }
  })
  const moved = new Uint32Array(list.length)
  let length = 0
  yield* inSteps(0, list.length, 2 * LIGHT_STEP, (from, to) => {
    let next = length
    for (let at = from; at < to; at++) {
      const shift = shifts[list[at] >>> BUCKET_BITS]
      if (shift !== MIXED) moved[next++] = list[at] + shift
      else if (!isListed(removed, list[at])) moved[next++] = movedBoundary(moves, list[at])
    }
    length = next
  })
  return moved.subarray(0, length)
}
