import { abortable } from '../async/abort.js'
import { nextTask } from '../async/pause.js'

/** Another reader's load may push a range out before it is read, so a few misses do not prove a fault. */
export const MAX_FRUITLESS_LOADS = 10

/** For a frame that breaks its promise that a fetched range is readable. */
export function unreadableError(row: number, column: string | null): Error {
  const what = column === null ? 'the row number' : `column ${JSON.stringify(column)}`
  return new Error(`The frame does not give ${what} of row ${row}. Once its fetch has resolved, or if it has no fetch, that has to be readable.`)
}

/** By what holds the cells, the loads that have not been read yet, and for each whether it wants to be alone. */
const underWay = /* @__PURE__ */ new WeakMap<object, Map<Promise<unknown>, boolean>>()

interface Reading<Result> { load: () => Promise<void> | undefined, read: () => Result, alone: boolean, signal: AbortSignal | undefined }

/**
 * Loads a range and reads it at once. Its holder has to keep only the latest range, so two readers may push out each other's every
 * time. One that has lost a range asks to be `alone`, and then no other loads meanwhile.
 */
export function loadAndRead<Result>(holder: object, { load, read, alone, signal }: Reading<Result>): Promise<Result> {
  const loads = underWay.get(holder) ?? new Map<Promise<unknown>, boolean>()
  underWay.set(holder, loads)
  const earlier = [...loads].flatMap(([other, isAlone]) => alone || isAlone ? [other] : [])
  const own = (async () => {
    if (earlier.length > 0) await abortable(Promise.allSettled(earlier), signal)
    // Whoever reads the same cache through a wrapper is not among those. In a task of its own, this is out of step with them.
    if (alone) await abortable(nextTask(), signal)
    await abortable(Promise.resolve(load()), signal)
    return read()
  })()
  loads.set(own, alone)
  return own.finally(() => loads.delete(own))
}
