import { nextTask } from '../columns/nextTask.js'
import type { FetchRange, ReadableFrame } from './contract.js'
import { abortable } from './errors.js'

/** Another reader's fetch may push a range out before it is read, so a few misses do not prove a fault. */
export const MAX_FRUITLESS_FETCHES = 10

/** By frame, the fetches of all helpers that have not been read yet, and for each whether it wants to be alone. */
const underWay = /* @__PURE__ */ new WeakMap<ReadableFrame, Map<Promise<unknown>, boolean>>()

/**
 * Fetches a range and reads it at once. A frame has to keep only its latest range, so two helpers may push out each
 * other's every time. One that has lost a range asks to be `alone`, and then no other helper fetches meanwhile.
 */
export async function fetchAndRead<Result>(frame: ReadableFrame, want: FetchRange, alone: boolean, read: () => Result): Promise<Result> {
  const fetches = underWay.get(frame) ?? new Map<Promise<unknown>, boolean>()
  underWay.set(frame, fetches)
  const earlier = [...fetches].flatMap(([fetch, isAlone]) => alone || isAlone ? [fetch] : [])
  const own = (async () => {
    if (earlier.length > 0) await abortable(Promise.allSettled(earlier), want.signal)
    // Whoever reads the same cache through another view is not among those. In a task of its own, this is out of step with them.
    if (alone) await abortable(nextTask(), want.signal)
    await abortable(Promise.resolve(frame.fetch?.(want)), want.signal)
    return read()
  })()
  fetches.set(own, alone)
  try {
    return await own
  } finally {
    fetches.delete(own)
  }
}
