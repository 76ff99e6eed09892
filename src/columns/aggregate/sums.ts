import type { ColumnType } from '../../values/columnType.js'
import { DECIMAL_SYNTAX, decimalText } from '../../values/decimal.js'
import { scaledOf } from '../../values/order.js'
import { sampledBytes, valueBatch, type ColumnBatch } from '../batch.js'
import { batchValue } from '../batchValue.js'
import { HEAVY_STEP, inSteps, LIGHT_STEP, type Steps } from '../steps.js'
import { DOUBLE_TYPE, doubleBatch, wrongValueError, type Accumulator, type Input } from './accumulator.js'
import type { Budget } from './budget.js'
import { Counts } from './counts.js'
import { WholeSums, type Rows } from './wholeSums.js'

export function isNumberType(type: ColumnType | undefined): type is ColumnType & { kind: 'integer' | 'float' | 'decimal' } {
  return type?.kind === 'integer' || type?.kind === 'float' || type?.kind === 'decimal'
}

/** A sum of integers is a bigint, however large it gets. Where the values have no type, neither has their sum. */
export function sumType(type: ColumnType | undefined): ColumnType | undefined {
  if (!isNumberType(type)) return undefined
  if (type.kind === 'float') return DOUBLE_TYPE
  if (type.kind === 'integer') return { kind: 'integer', bits: 128, signed: true }
  return type.scale === undefined ? { kind: 'decimal' } : { kind: 'decimal', precision: (type.precision ?? 0) > 38 ? 76 : 38, scale: Math.max(0, type.scale) }
}

/** What a group has been given besides whole numbers. In a column with no type, it decides the form of the sum. */
const HAS_FLOAT = 1
const HAS_BIGINT = 2

/** Knuth's two-sum: what each addition rounds away is kept beside the sum. */
function addFloat(floats: Float64Array, group: number, value: number): void {
  const before = floats[2 * group]
  const sum = floats[2 * group] = before + value
  const taken = sum - before
  floats[2 * group + 1] += before - (sum - taken) + (value - taken)
}

function addFloats(floats: Float64Array, data: Float64Array | Float32Array, { ids, validity, from, to }: Rows): void {
  for (let row = from; row < to; row++) if (validity?.[row] !== 0) addFloat(floats, ids[row], data[row])
}

/** Sums and means. Integers and decimals add up exactly, and floats with compensation. */
export class Sums implements Accumulator {
  private readonly counts: Counts
  /** By the digits after the point. */
  private readonly wholes = new Map<number, WholeSums>()
  private floats: Float64Array = new Float64Array(0)
  private marks: Uint8Array = new Uint8Array(0)
  private groups = 0

  constructor(private readonly input: Input, private readonly budget: Budget) {
    this.counts = new Counts(budget)
  }

  * add(batch: ColumnBatch, ids: Uint32Array, groups: number): Steps {
    const { vector, validity, type, length } = batch
    const isFlat = vector.layout !== 'values' && isNumberType(type)
    const stride = vector.layout === 'numbers' ? LIGHT_STEP : 8 * HEAVY_STEP
    this.groups = groups
    if (!isFlat || type.kind === 'float') this.floats = this.budget.grown(this.floats, 2 * groups)
    if (!isFlat) this.marks = this.budget.grown(this.marks, groups)
    if (isFlat) yield* this.counts.addRows(ids, groups, validity)
    yield* inSteps(0, length, stride, (from, to) => {
      const rows = { ids, validity, from, to }
      for (const sums of this.wholes.values()) sums.prepare(groups, to - from)
      if (!isFlat) this.addValues(batch, rows)
      else if (vector.layout !== 'numbers') this.atScale(type.scale ?? 0).addBytes(vector, rows)
      else if (type.kind === 'float') addFloats(this.floats, vector.data as Float64Array, rows)
      else this.atScale(type.scale ?? 0).addNumbers(vector.data, rows)
    })
  }

  mean(groups: Uint32Array): Steps<ColumnBatch> {
    const { scale } = this
    const divisor = Number(`1e${scale}`)
    return doubleBatch(groups, DOUBLE_TYPE, this.budget, group => {
      const count = this.counts.of(group)
      return count === 0 ? undefined : Number(this.whole(group, scale)) / (count * divisor) + this.float(group) / count
    })
  }

  * sum(groups: Uint32Array): Steps<ColumnBatch> {
    const { counts, scale, budget } = this
    const type = sumType(this.input.type)
    if (type?.kind === 'float') return yield* doubleBatch(groups, type, budget, group => counts.of(group) === 0 ? undefined : this.near(group, scale))
    const flat = type && (yield* this.flatSums(groups, type.kind === 'decimal' ? { ...type, scale } : type))
    if (flat) return flat
    const values: unknown[] = []
    yield* inSteps(0, groups.length, 4 * HEAVY_STEP, (from, to) => {
      for (let at = from; at < to; at++) values.push(counts.of(groups[at]) === 0 ? null : this.value(groups[at], type, scale))
    })
    budget.spend(sampledBytes(valueBatch(values)))
    return valueBatch(values)
  }

  /** Digits after the point that hold every sum. */
  private get scale(): number {
    return Math.max(0, this.input.type?.kind === 'decimal' ? this.input.type.scale ?? 0 : 0, ...this.wholes.keys())
  }

  private atScale(scale: number): WholeSums {
    let sums = this.wholes.get(scale)
    if (!sums) {
      this.wholes.set(scale, sums = new WholeSums(this.budget))
      sums.prepare(this.groups, LIGHT_STEP)
    }
    return sums
  }

  private addValues(batch: ColumnBatch, { ids, from, to }: Rows): void {
    const { floats, marks, input: { type } } = this
    const isFloat = type?.kind === 'float'
    const integers = this.atScale(0)
    const isDecimal = type?.kind === 'decimal'
    const counts = this.counts.open(this.groups)
    const values = batch.vector.layout === 'values' && !batch.validity ? batch.vector.data : undefined
    for (let row = from; row < to; row++) {
      const value = values ? values[row] : batchValue(batch, row)
      if (value === null || value === undefined) continue
      const group = ids[row]
      counts[group]++
      if (typeof value === 'number' && !isDecimal) {
        if (!isFloat && Number.isSafeInteger(value)) {
          integers.addSafe(group, value)
        } else {
          addFloat(floats, group, value)
          marks[group] |= HAS_FLOAT
        }
      } else if (typeof value === 'bigint') {
        integers.addBig(group, value)
        marks[group] |= HAS_BIGINT
      } else {
        this.addText(group, numberText(value, this.input, 'A sum or a mean needs numbers'))
      }
    }
  }

  private addText(group: number, text: string): void {
    if (this.input.type?.kind === 'float' || !DECIMAL_SYNTAX.test(text)) {
      addFloat(this.floats, group, Number(text))
      this.marks[group] |= HAS_FLOAT
    } else if (text.length <= 15 && !/e/i.test(text)) {
      const point = text.indexOf('.')
      const scale = point < 0 ? 0 : text.length - point - 1
      this.atScale(scale).addSafe(group, Math.round(Number(text) * 10 ** scale))
    } else {
      const { digits, exponent } = scaledOf(text)
      this.atScale(-exponent).addBig(group, digits)
    }
  }

  /** The exact part of a sum, times 10^`scale`. */
  private whole(group: number, scale: number): number | bigint {
    let total: number | bigint = 0
    for (const [own, sums] of this.wholes) {
      const part = sums.total(group)
      if (part !== 0) total = total === 0 && own === scale ? part : BigInt(total) + BigInt(part) * 10n ** BigInt(scale - own)
    }
    return total
  }

  private float(group: number): number {
    if (2 * group >= this.floats.length) return 0
    const sum = this.floats[2 * group]
    return Number.isFinite(sum) ? sum + this.floats[2 * group + 1] : sum
  }

  private near(group: number, scale: number): number {
    const whole = Number(this.whole(group, scale)) / 10 ** scale
    // The whole numbers may cancel most of the others, which leaves what was rounded away.
    return whole !== 0 && Number.isFinite(this.floats[2 * group]) ? whole + this.floats[2 * group] + this.floats[2 * group + 1] : whole + this.float(group)
  }

  private value(group: number, type: ColumnType | undefined, scale: number): unknown {
    const { marks } = this
    if (marks[group] & HAS_FLOAT) return type?.kind === 'decimal' ? String(this.near(group, scale)) : this.near(group, scale)
    const whole = this.whole(group, scale)
    if (type?.kind === 'decimal' || scale > 0) return decimalText(whole, scale)
    return type || marks[group] & HAS_BIGINT ? BigInt(whole) : whole
  }

  /** Nothing unless every sum is exact and fits in 64 bits. */
  private* flatSums(groups: Uint32Array, type: ColumnType): Steps<ColumnBatch | undefined> {
    const { counts, marks, scale, budget } = this
    if (type.kind === 'integer' && scale > 0) return undefined
    const { length } = groups
    const data = budget.make(BigInt64Array, length)
    const validity = budget.make(Uint8Array, length)
    for (let at = 0; at < length; at++) {
      if (at % (8 * HEAVY_STEP) === 0) yield
      if (counts.of(groups[at]) === 0) continue
      const whole = this.whole(groups[at], scale)
      data[at] = BigInt(whole)
      validity[at] = 1
      if (marks[groups[at]] & HAS_FLOAT || typeof whole === 'bigint' && data[at] !== whole) {
        budget.free(data)
        return undefined
      }
    }
    return { length, type, validity, vector: { layout: 'numbers', data } }
  }
}

/** The text of a value in a column of numbers, which has to be one. */
export function numberText(value: unknown, input: Input, need: string): string {
  const text = typeof value === 'number' || typeof value === 'string' && isNumberType(input.type) ? String(value) : ''
  if (DECIMAL_SYNTAX.test(text) || /^(NaN|-?Infinity)$/.test(text)) return text
  throw wrongValueError(need, input, value)
}
