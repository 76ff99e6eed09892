import type { ReadableFrame } from '../../dataframe/contract.js'
import { columnTypeOf } from '../../dataframe/readBatches.js'
import { readSlices } from '../../dataframe/readSlices.js'
import type { ColumnType } from '../../values/columnType.js'
import { entriesOf, isNested } from '../../values/formatValue.js'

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

/** Looks at the values of a column that are not null, and then gives its type. */
interface Survey { see?: (value: unknown) => void, type: () => ColumnType }

function untyped(): Survey {
  const sorts = new Set<Sort>()
  return {
    see: value => sorts.add(sortOf(value)),
    type: () => FITS.find(([held]) => [...sorts].every(sort => held.includes(sort)))?.[1] ?? { kind: 'string' },
  }
}

/** Older writers of Parquet do not say which bytes are text. The table shows those as text, so they are text to a query too. */
function typed(type: ColumnType): Survey {
  if (type.kind === 'binary') {
    const seen = new Set<string>()
    return { see: value => seen.add(typeof value), type: () => seen.size === 1 && seen.has('string') ? { kind: 'string' } : type }
  }
  const children = (type.children ?? []).map(({ name, type }) => ({ name, survey: typed(type) }))
  if (!children.some(({ survey }) => survey.see)) return { type: () => type }
  return {
    see(value) {
      if (!isNested(value)) return
      for (const [key, item] of entriesOf(value)) show(type.kind === 'struct' ? children.find(({ name }) => name === key)?.survey : children.at(-1)?.survey, item)
    },
    type: () => ({ ...type, children: children.map(({ name, survey }) => ({ name, type: survey.type() })) }),
  }
}

function show(survey: Survey | undefined, value: unknown): void {
  if (value !== null && value !== undefined) survey?.see?.(value)
}

/** The type of each column. Where the frame gives none, every value is looked at, and a column that no type fits is text. */
export async function frameTypes(frame: ReadableFrame, signal: AbortSignal): Promise<ColumnType[]> {
  const surveys = frame.header.map(name => {
    const type = columnTypeOf(frame, name)
    return type ? typed(type) : untyped()
  })
  const open = surveys.filter(({ see }) => see)
  if (open.length > 0) {
    for await (const rows of readSlices(frame, { columns: frame.header.filter((_, index) => surveys[index].see), signal })) {
      for (const row of rows) open.forEach((survey, index) => { show(survey, row[index]) })
    }
  }
  return surveys.map(survey => survey.type())
}
