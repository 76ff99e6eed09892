import type { Matches } from './jobData.js'

const MAX_SLICES = 16
/** Enough to fill many screens, so nobody should wait for more. */
const ENOUGH_ROWS = 1024

/**
 * Joins the slices of a scan that find little, since handing one to another thread costs more than scanning it. The
 * first goes alone and the runs double, for a scan that ends early. None waits for the next stored part to be read.
 */
export async function* joinMatches(slices: AsyncIterable<Matches>, segmentEnd: (row: number) => number): AsyncGenerator<Matches> {
  let held: Matches | undefined
  let [joined, most] = [0, 1]
  try {
    for await (const slice of slices) {
      held = held ? { rows: joinRows(held.rows, slice.rows), rowEnd: slice.rowEnd } : slice
      if (++joined < most && held.rows.length < ENOUGH_ROWS && held.rowEnd < segmentEnd(held.rowEnd - 1)) continue
      const ready = held
      held = undefined
      joined = 0
      most = Math.min(2 * most, MAX_SLICES)
      yield ready
    }
  } catch (error) {
    // The rows before a damaged page are still good.
    if (held) yield held
    throw error
  }
  if (held) yield held
}

function joinRows(first: Uint32Array, second: Uint32Array): Uint32Array {
  const rows = new Uint32Array(first.length + second.length)
  rows.set(first)
  rows.set(second, first.length)
  return rows
}
