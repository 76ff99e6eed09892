import { inSteps, LIGHT_STEP } from '../columns/steps.js'
import { ascendingPositions } from '../columns/wordSort.js'
import { lastAtMost } from '../columns/lastAtMost.js'
import { shown } from './checkFrame.js'
import type { ReadableFrame } from './contract.js'
import { abortable } from './errors.js'
import { gatherCells } from './gatherCells.js'
import { Growth } from './growth.js'
import { runSteps } from './pause.js'
import { lookUp } from './takeColumn.js'

/** Rows whose numbers are read at a time. */
const STRIDE = 16_384
const NOWHERE = 2 ** 32 - 1

export function absentRowError(rowNumber: unknown): Error {
  return new RangeError(`This frame has no row with the row number ${shown(rowNumber)}.`)
}

async function checked(numbers: ArrayLike<number>, signal: AbortSignal | undefined): Promise<Uint32Array> {
  if (!Number.isInteger((Object(numbers) as Partial<ArrayLike<number>>).length)) throw new TypeError(`rowNumbers has to be an array, not ${shown(numbers)}.`)
  const copy = new Uint32Array(numbers.length)
  await runSteps(inSteps(0, copy.length, LIGHT_STEP, (from, to) => {
    for (let at = from; at < to; at++) {
      copy[at] = numbers[at]
      if (copy[at] !== numbers[at]) throw absentRowError(numbers[at])
    }
  }), signal)
  return copy
}

/** Nearly every frame numbers its unsorted rows from 0, which a look at the wanted rows proves for those. */
async function areInPlace(frame: ReadableFrame, rowNumbers: Uint32Array, signal: AbortSignal | undefined): Promise<boolean> {
  const growth = new Growth(frame)
  try {
    for (let start = 0; start < rowNumbers.length; start += STRIDE) {
      const rows = rowNumbers.subarray(start, start + STRIDE)
      if (!await growth.reach(rows.reduce((most, row) => Math.max(most, row)), signal)) return false
      const [found] = await gatherCells(frame, rows, [null], signal)
      if (rows.some((row, index) => found[index] !== row)) return false
    }
    return true
  } finally {
    growth.stop()
  }
}

async function search(frame: ReadableFrame, rowNumbers: Uint32Array, signal: AbortSignal | undefined): Promise<Uint32Array> {
  const positions = await runSteps(ascendingPositions(rowNumbers), signal)
  const wanted = await lookUp(rowNumbers, positions, signal)
  const located = new Uint32Array(wanted.length).fill(NOWHERE)
  for (let start = 0; start < frame.numRows; start += STRIDE) {
    const rows = Uint32Array.from({ length: Math.min(STRIDE, frame.numRows - start) }, (_, index) => start + index)
    const [found] = await gatherCells(frame, rows, [null], signal) as number[][]
    for (const [index, rowNumber] of found.entries()) {
      for (let at = lastAtMost(wanted, rowNumber); at >= 0 && wanted[at] === rowNumber; at--) located[positions[at]] = start + index
    }
  }
  const absent = located.indexOf(NOWHERE)
  if (absent >= 0) throw absentRowError(rowNumbers[absent])
  return located
}

/** Where the records with these row numbers lie among the unsorted rows of any frame. */
export async function locateUnsorted(frame: ReadableFrame, given: ArrayLike<number>, signal: AbortSignal | undefined): Promise<Uint32Array> {
  const rowNumbers = await checked(given, signal)
  if (frame.locateRows) return checked(await abortable(frame.locateRows({ rowNumbers, signal }), signal), signal)
  return await areInPlace(frame, rowNumbers, signal) ? rowNumbers : search(frame, rowNumbers, signal)
}
