import { entriesOf, exactText, isNested } from './formatValue.js'

/** Past this depth values count as different, which also ends a value that holds itself. */
const MAX_DEPTH = 32

/** Whether two values are alike all through, as a row is that has been fetched again. */
export function sameValue(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true
  if (!a || !b || typeof a !== 'object' || a.constructor !== b.constructor || depth > MAX_DEPTH) return false
  if (a instanceof Uint8Array) return a.length === (b as Uint8Array).length && a.every((byte, at) => byte === (b as Uint8Array)[at])
  if (!isNested(a)) return exactText(a) === exactText(b)
  const [ours, theirs] = [a, b].map(value => [...entriesOf(value)].flat())
  // An instance with no fields to see, such as a Blob, may hold anything.
  if (ours.length === 0 && !(Symbol.iterator in a) && a.constructor !== Object) return false
  return ours.length === theirs.length && ours.every((item, at) => sameValue(item, theirs[at], depth + 1))
}
