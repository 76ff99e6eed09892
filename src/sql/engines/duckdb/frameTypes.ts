import type { ReadableFrame } from '../../../dataframe/contract.js'
import { columnTypeOf } from '../../../dataframe/readBatches.js'
import { readSlices } from '../../../dataframe/readSlices.js'
import type { ColumnType } from '../../../values/columnType.js'

/** The narrowest that fits a value. A `safe` integer fits a double and a `long` one does not. */
type Sort = 'boolean' | 'int32' | 'safe' | 'long' | 'huge' | 'float' | 'date' | 'bytes' | 'other'

/** A column gets the first type that holds every sort in it. */
const FITS: [Sort[], ColumnType][] = [
  [['int32'], { kind: 'integer', bits: 32, signed: true }],
  [['int32', 'safe', 'long'], { kind: 'integer', bits: 64, signed: true }],
  [['int32', 'safe', 'long', 'huge'], { kind: 'decimal', precision: 39, scale: 0 }],
  [['int32', 'safe', 'float'], { kind: 'float', bits: 64 }],
  [['boolean'], { kind: 'boolean' }],
  [['date'], { kind: 'timestamp', unit: 'ms', utc: true }],
  [['bytes'], { kind: 'binary' }],
]

function sortOf(value: unknown): Sort {
  if (typeof value === 'number') return Object.is(value, value | 0) ? 'int32' : Number.isSafeInteger(value) && value !== 0 ? 'safe' : 'float'
  if (typeof value === 'bigint') {
    if (BigInt.asIntN(64, value) === value) return Number.isSafeInteger(Number(value)) ? 'safe' : 'long'
    return BigInt.asIntN(128, value) === value ? 'huge' : 'other'
  }
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'other' : 'date'
  return typeof value === 'boolean' ? 'boolean' : value instanceof Uint8Array ? 'bytes' : 'other'
}

/** The type of each column. Where the frame gives none, every value is looked at, and a column that no type fits is text. */
export async function frameTypes(frame: ReadableFrame, signal: AbortSignal): Promise<ColumnType[]> {
  const columns = frame.header.filter(name => !columnTypeOf(frame, name))
  const sorts = columns.map(() => new Set<Sort>())
  if (columns.length > 0) {
    for await (const rows of readSlices(frame, { columns, signal })) {
      for (const row of rows) row.forEach((value, index) => { if (value !== null && value !== undefined) sorts[index].add(sortOf(value)) })
    }
  }
  return frame.header.map(name => {
    const found = [...sorts[columns.indexOf(name)] ?? []]
    return columnTypeOf(frame, name) ?? FITS.find(([held]) => found.every(sort => held.includes(sort)))?.[1] ?? { kind: 'string' }
  })
}
