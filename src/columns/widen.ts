import type { ColumnType } from '../values/columnType.js'
import { decimalText } from '../values/decimal.js'
import type { ColumnBatch } from './batch.js'
import { batchValue } from './batchValue.js'

/** Gives a value that is not null the form of a wider type. */
export type Widen = (value: unknown) => unknown

function unlessNull(widen: Widen | undefined, value: unknown): unknown {
  return widen && value !== null ? widen(value) : value
}

function widenStruct(from: ColumnType, to: ColumnType): Widen | undefined {
  const own = new Map(from.children?.map(({ name, type }) => [name, type]))
  const names = [...own.keys()]
  const fields = (to.children ?? []).map(({ name, type }) => ({ name, widen: widening(own.get(name) ?? type, type) }))
  if (fields.every(({ name, widen }, index) => name === names[index] && !widen)) return undefined
  return value => {
    const struct = value as Record<string, unknown>
    return Object.fromEntries(fields.map(({ name, widen }) => [name, own.has(name) ? unlessNull(widen, struct[name]) : null]))
  }
}

/** How a value of one file's type becomes one of `to`, the common type. Nothing, where it is one already. */
export function widening(from: ColumnType, to: ColumnType): Widen | undefined {
  if (from === to || from.kind !== to.kind) return undefined
  if (to.kind === 'integer') return to.bits === 64 && from.bits !== 64 ? value => BigInt(value as number) : undefined
  if (to.kind === 'decimal') {
    const [fromScale, toScale] = [Math.max(0, from.scale ?? 0), Math.max(0, to.scale ?? 0)]
    return fromScale === toScale ? undefined : value => decimalText(BigInt((value as string).replace('.', '') + '0'.repeat(toScale - fromScale)), toScale)
  }
  if (to.kind === 'struct') return widenStruct(from, to)
  // A list's element or a map's value. A map's keys are text whatever their type.
  const [fromItem, toItem] = [from, to].map(({ children }) => children?.at(to.kind === 'map' ? 1 : 0)?.type)
  const widen = fromItem && toItem && widening(fromItem, toItem)
  if (!widen) return undefined
  if (to.kind === 'list') return value => (value as unknown[]).map(item => unlessNull(widen, item))
  return value => Object.fromEntries(Object.entries(value as object).map(([key, item]) => [key, unlessNull(widen, item)]))
}

export function widenBatch(batch: ColumnBatch, type: ColumnType, widen: Widen): ColumnBatch {
  const { length, vector, validity } = batch
  if (type.kind === 'integer' && vector.layout === 'numbers') {
    const data = new (type.signed ? BigInt64Array : BigUint64Array)(length)
    for (let index = 0; index < length; index++) data[index] = BigInt(vector.data[index])
    return { length, type, validity, vector: { layout: 'numbers', data } }
  }
  return { length, type, validity, vector: { layout: 'values', data: Array.from({ length }, (_, index) => unlessNull(widen, batchValue(batch, index))) } }
}
