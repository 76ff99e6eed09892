// Aggregates as running values. squirreling's own hold every row and cannot pause, skip NaN, and ignore DISTINCT in a sum.
import { runSteps } from '../../async/pause.js'
import { valueBytes } from '../../columns/batch.js'
import { inSteps, LIGHT_STEP, type Steps } from '../../columns/steps.js'
import type { ColumnType } from '../../values/columnType.js'
import { decimalText } from '../../values/decimal.js'
import { cast } from '../expressions/conversion.js'
import type { Expression } from '../expressions/expression.js'
import { expectNumber, isNonFinite, scaleOf, toDouble, unscaled, withinBits } from '../expressions/numbers.js'
import { BIGINT, COUNT, decimalType, DOUBLE, familyOf, TEXT } from '../expressions/types.js'
import { compareValues, hashKey, type HashKey } from '../expressions/valueKeys.js'
import { queryError } from '../queryError.js'
import { ENTRY_BYTES, type Holding } from './memoryBudget.js'

/** Up to this many values are simply sorted. */
const FEW = 4096

function* select(given: number[], place: number): Steps<number> {
  let values = given
  let rank = place
  while (values.length > FEW) {
    const pivot = values[Math.floor(Math.random() * values.length)]
    const all = values
    const below: number[] = []
    const above: number[] = []
    yield* inSteps(0, all.length, LIGHT_STEP, (from, to) => {
      for (let index = from; index < to; index++) {
        const value = all[index]
        if (value === pivot || Object.is(value, pivot)) continue
        (value < pivot || Number.isNaN(pivot) ? below : above).push(value)
      }
    })
    const firstAbove = all.length - above.length
    if (rank >= below.length && rank < firstAbove) return pivot
    values = rank < below.length ? below : above
    if (values === above) rank -= firstAbove
  }
  return Float64Array.from(values).sort()[rank]
}

/** What would be at `place` if the values were sorted, with NaN last. It takes a few passes, with pauses. */
function nthSmallest(values: number[], place: number, signal: AbortSignal): Promise<number> {
  return runSteps(select(values, place), signal)
}

/** One aggregate of one group. */
export interface Fold {
  add(value: unknown): void
  /** It may be a promise. */
  result(signal: AbortSignal): unknown
}

export interface Aggregate {
  argument: Expression
  type: ColumnType | undefined
  keepsNulls?: boolean
  start(holding: Holding): Fold
}

function counting(argument: Expression): Aggregate {
  return {
    argument,
    type: COUNT,
    start() {
      let count = 0
      return { add: () => count++, result: () => count }
    },
  }
}

/** Integers and decimals add up exactly. */
function summing(argument: Expression, isMean: boolean): Aggregate {
  const { type, node } = argument
  const isDecimal = type?.kind === 'decimal'
  const isInteger = type?.kind === 'integer'
  return {
    argument,
    type: isMean || type?.kind === 'float' ? DOUBLE : isDecimal ? decimalType(type.scale) : isInteger ? BIGINT : undefined,
    start() {
      let [count, doubles, double, exact, scale] = [0, 0, 0, 0n, type?.scale ?? 0]
      return {
        add(value) {
          count++
          if (isDecimal && !isNonFinite(value)) {
            const own = type.scale ?? scaleOf(value)
            if (own > scale) [exact, scale] = [exact * 10n ** BigInt(own - scale), own]
            exact += unscaled(value, scale, node)
          } else if (typeof value === 'bigint' || isInteger) {
            exact += BigInt(value as number)
          } else {
            double += toDouble(value, node)
            doubles++
          }
        },
        result() {
          if (count === 0) return null
          const total = isDecimal ? decimalText(exact, scale) : exact
          if (isDecimal && !isMean && doubles > 0) return String(double)
          if (isMean || doubles > 0) return (Number(total) + double) / (isMean ? count : 1)
          return isInteger ? withinBits(exact, 64, node) : total
        },
      }
    },
  }
}

function extreme(argument: Expression, sign: number): Aggregate {
  const { type } = argument
  return {
    argument,
    type,
    start() {
      let best: unknown = null
      return { add: value => { if (best === null || sign * compareValues(value, type, best, type) > 0) best = value }, result: () => best }
    },
  }
}

/** By Welford's method. `lost` is the degrees of freedom that the mean takes: 1 for a sample. */
function deviation(argument: Expression, lost: number): Aggregate {
  return {
    argument,
    type: DOUBLE,
    start() {
      let [count, mean, squares] = [0, 0, 0]
      return {
        add(given) {
          const value = toDouble(given, argument.node)
          const step = value - mean
          mean += step / ++count
          squares += step * (value - mean)
        },
        result: () => count > lost ? Math.sqrt(squares / (count - lost)) : null,
      }
    },
  }
}

/** For what needs all the values of a group at once. */
function collecting(argument: Expression, type: ColumnType | undefined, finish: (values: unknown[], signal: AbortSignal) => unknown): Aggregate {
  return {
    argument,
    type,
    start(holding) {
      const values: unknown[] = []
      return {
        add(value) {
          holding.add(valueBytes(value))
          values.push(value)
        },
        result: signal => values.length > 0 ? finish(values, signal) : null,
      }
    },
  }
}

function quantile(argument: Expression, fraction: number): Aggregate {
  return collecting(cast(argument, 'DOUBLE'), DOUBLE, async (values, signal) => {
    const place = fraction * (values.length - 1)
    const below = await nthSmallest(values as number[], Math.floor(place), signal)
    const above = await nthSmallest(values as number[], Math.ceil(place), signal)
    return below === above ? below : below + (above - below) * (place % 1)
  })
}

function fractionOf({ isLiteral, constant, node }: Expression): number {
  const fraction = isLiteral ? constant?.() : undefined
  if (typeof fraction === 'number' && fraction >= 0 && fraction <= 1) return fraction
  throw queryError('The fraction has to be a number from 0 to 1.', node)
}

function joining(argument: Expression, { isLiteral, constant, node }: Expression): Aggregate {
  const separator = isLiteral ? constant?.() : undefined
  if (typeof separator !== 'string') throw queryError('The separator has to be a text in quotes.', node)
  return collecting(cast(argument, 'TEXT'), TEXT, values => values.join(separator))
}

function listing(argument: Expression): Aggregate {
  const { type } = argument
  return { ...collecting(argument, type && familyOf(type) ? { kind: 'list', children: [{ name: 'element', type }] } : undefined, values => values), keepsNulls: true }
}

function ofNumbers(name: string, argument: Expression): Expression {
  expectNumber(argument, name)
  return argument
}

/** By name, in upper case. The parser has checked the number of arguments. */
export const AGGREGATES = /* @__PURE__ */ new Map<string, (args: Expression[]) => Aggregate>([
  ['COUNT', ([value]) => counting(value)],
  ['SUM', ([value]) => summing(value.type?.kind === 'boolean' ? cast(value, 'INT') : ofNumbers('SUM', value), false)],
  ['AVG', ([value]) => summing(value.type?.kind === 'boolean' ? cast(value, 'INT') : ofNumbers('AVG', value), true)],
  ['MIN', ([value]) => extreme(value, -1)],
  ['MAX', ([value]) => extreme(value, 1)],
  ['STDDEV_SAMP', ([value]) => deviation(ofNumbers('STDDEV_SAMP', value), 1)],
  ['STDDEV_POP', ([value]) => deviation(ofNumbers('STDDEV_POP', value), 0)],
  ['MEDIAN', ([value]) => quantile(ofNumbers('MEDIAN', value), 0.5)],
  ['PERCENTILE_CONT', ([fraction, value]) => quantile(ofNumbers('PERCENTILE_CONT', value), fractionOf(fraction))],
  ['APPROX_QUANTILE', ([value, fraction]) => quantile(ofNumbers('APPROX_QUANTILE', value), fractionOf(fraction))],
  ['STRING_AGG', ([value, separator]) => joining(value, separator)],
  ['ARRAY_AGG', ([value]) => listing(value)],
  ['JSON_ARRAYAGG', ([value]) => listing(value)],
])

/** The same aggregate of each different value once. */
export function ofDistinct(aggregate: Aggregate): Aggregate {
  return {
    ...aggregate,
    start(holding) {
      const fold = aggregate.start(holding)
      const seen = new Set<HashKey>()
      return {
        add(value) {
          const key = hashKey(value, aggregate.argument.type)
          if (seen.has(key)) return
          holding.add(ENTRY_BYTES + valueBytes(key))
          seen.add(key)
          fold.add(value)
        },
        result: signal => fold.result(signal),
      }
    },
  }
}
