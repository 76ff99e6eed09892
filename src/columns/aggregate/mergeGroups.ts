import type { ColumnType } from '../../values/columnType.js'
import { KeyWriter } from '../../values/keyWriter.js'
import type { ColumnBatch } from '../batch.js'
import { batchKeys } from '../batchKeys.js'
import { HEAVY_STEP, inSteps, LIGHT_STEP, type Steps } from '../steps.js'
import { takeRows } from '../takeRows.js'

/** Where a group lies among others, or where it would go. */
export interface Place { at: number, isThere: boolean }

/** The place of each of the `wanted` groups among the `known`. Both are in order, and begin with a column for each of the keys' `types`. */
export function* findGroups(known: ColumnBatch[], wanted: ColumnBatch[], types: (ColumnType | undefined)[]): Steps<Place[]> {
  const [left, right] = [new KeyWriter(), new KeyWriter()]
  const writers = types.map((type, key) => [batchKeys(known[key], type), batchKeys(wanted[key], type)])
  function compare(knownGroup: number, wantedGroup: number): number {
    for (const [writeKnown, writeWanted] of writers) {
      left.length = right.length = 0
      writeKnown(left, knownGroup)
      writeWanted(right, wantedGroup)
      const order = left.compareWith(right)
      if (order !== 0) return order
    }
    return 0
  }
  const places: Place[] = []
  let low = 0
  yield* inSteps(0, wanted[0].length, HEAVY_STEP, (from, to) => {
    for (let group = from; group < to; group++) {
      for (let high = known[0].length; low < high;) {
        const middle = low + high >>> 1
        if (compare(middle, group) < 0) low = middle + 1
        else high = middle
      }
      places.push({ at: low, isThere: low < known[0].length && compare(low, group) === 0 })
    }
  })
  return places
}

/** `positions` tells where each group has gone: first the known ones, and then the fresh. */
interface Merged { columns: ColumnBatch[], positions: Uint32Array }

/** The `known` groups that are not `outdated`, with the `fresh` ones at their `places`. */
export function* mergeGroups(known: ColumnBatch[], outdated: Uint8Array, fresh: ColumnBatch[], places: Place[]): Steps<Merged> {
  const [{ length }] = known
  const positions = new Uint32Array(length + places.length)
  const origins = new Uint32Array(positions.length)
  let [count, next] = [0, 0]
  yield* inSteps(0, length + 1, LIGHT_STEP, (from, to) => {
    for (let group = from; group < to; group++) {
      for (; next < places.length && places[next].at === group; next++) origins[positions[length + next] = count++] = length + next
      if (group < length && outdated[group] === 0) origins[positions[group] = count++] = group
    }
  })
  const columns: ColumnBatch[] = []
  for (const [index, column] of known.entries()) {
    columns.push(yield* takeRows([column, fresh[index]].filter(batch => batch.length > 0), origins.subarray(0, count), 0))
  }
  return { columns, positions }
}
