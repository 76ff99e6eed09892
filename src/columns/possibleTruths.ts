import { compareKeys } from '../values/keyWriter.js'
import { keyOf } from '../values/order.js'
import type { RowBounds } from './columnSource.js'
import { FALSE, firstNotBelow, TRUE, UNKNOWN, type Predicate, type Test } from './predicate.js'

const ANY = [FALSE, UNKNOWN, TRUE]

/** For values that are not null and lie from `min` to `max`. An absent bound is not known. */
function truthsWithin(test: Test, min: unknown, max: unknown): number[] {
  if (test.op === 'is null') return [FALSE]
  if (test.op === 'contains') return [FALSE, TRUE]
  const [low, high] = [min, max].map(bound => bound === undefined || bound === null ? undefined : keyOf(bound, test.type))
  if (test.op === 'in') {
    const first = test.keys.at(low ? firstNotBelow(test.keys, key => compareKeys(low, key)) : 0)
    if (!first || high && compareKeys(first, high) > 0) return [test.otherwise]
    return low && high && compareKeys(low, high) === 0 ? [TRUE] : [TRUE, test.otherwise]
  }
  const truths = test.truths.slice(low ? Math.sign(compareKeys(low, test.key)) + 1 : 0, high ? Math.sign(compareKeys(high, test.key)) + 2 : 3)
  // Bounds that contradict each other say nothing, and a value of another sort is neither the greater nor the lesser.
  if (truths.length === 0) return ANY
  return low?.[0] === test.key[0] && high?.[0] === test.key[0] ? truths : [...truths, UNKNOWN]
}

function testTruths(test: Test, { rowStart, rowEnd, nulls, min, max, maxExceptNaN }: RowBounds): number[] {
  // A stored JSON `null` is a null to us, and a value to the statistics.
  if (test.type?.kind === 'json') return ANY
  const ofNull = test.op === 'is null' ? TRUE : test.op === 'in' && test.keys.length === 0 ? test.otherwise : UNKNOWN
  if (nulls === rowEnd - rowStart) return [ofNull]
  const ofNaN = maxExceptNaN === undefined ? [] : truthsWithin(test, NaN, NaN)
  return [...truthsWithin(test, min, max ?? maxExceptNaN), ...ofNaN, ...nulls === 0 ? [] : [ofNull]]
}

/** Every truth that a row within these bounds may give. It may name one that none does, and never leaves out one that some does. */
export function possibleTruths(predicate: Predicate, boundsOf: (column: string) => RowBounds): number[] {
  if ('column' in predicate) return [...new Set(testTruths(predicate, boundsOf(predicate.column)))]
  if (predicate.op === 'unknown') return [UNKNOWN]
  if (predicate.op === 'not') return possibleTruths(predicate.part, boundsOf).map(truth => TRUE - truth)
  const combine = predicate.op === 'and' ? Math.min : Math.max
  return predicate.parts.reduce((sofar, part) => {
    const own = possibleTruths(part, boundsOf)
    return [...new Set(sofar.flatMap(a => own.map(b => combine(a, b))))]
  }, [predicate.op === 'and' ? TRUE : FALSE])
}
