import type { ColumnBatch, NumberArray, Vector } from '../../columns/batch.js'
import { localNotation } from '../../values/localNotation.js'
import { momentNanos, NANOS_PER_UNIT, type Moment } from '../../values/moment.js'
import { parseJson } from '../../values/parseJson.js'
import { parseText, type Parsed } from '../../values/parseText.js'
import { numberSpelling } from './cellSurvey.js'
import type { CellReading } from './inferColumns.js'
import { spellingOf } from './recordReader.js'

const encoder = /* @__PURE__ */ new TextEncoder()

/** The survey saw every cell, so only other bytes than it saw can hold one that does not fit. */
export function changedError(): Error {
  return new Error('The file changed since it was opened. Open it again.')
}

function textVector(texts: string[]): Vector {
  const joined = texts.join('')
  const data = encoder.encode(joined)
  const isAscii = data.length === joined.length
  // JSON can spell half of a surrogate pair, and UTF-8 cannot.
  if (!isAscii && texts.some(text => /\p{Surrogate}/u.test(text))) return { layout: 'values', data: texts }
  const offsets = new Uint32Array(texts.length + 1)
  texts.forEach((text, index) => {
    offsets[index + 1] = offsets[index] + (isAscii ? text.length : encoder.encodeInto(text, data.subarray(offsets[index])).written)
  })
  return { layout: 'bytes', data, offsets }
}

/** A value of a column of mixed kinds, as the same value would be inside a list. */
function looseValue(cell: unknown): unknown {
  const spelling = spellingOf(cell)
  if (spelling === undefined) return cell
  return /^-?[\d.]+(?:[eE].*)?$/.test(spelling) ? parseJson(spelling) : spelling
}

function vectorOf(cells: unknown[], typed: boolean, { type, separator = '.', order = 'dmy', unscaled }: CellReading): Vector {
  const notation = localNotation(separator, order)

  function parsed(cell: unknown): Parsed {
    const value = parseText(spellingOf(cell) ?? (cell as string).trim(), type.kind, notation)
    if (value === undefined) throw changedError()
    return value
  }

  function filled<Data extends NumberArray>(data: Data, store: (cell: unknown) => Data[number]): Vector {
    cells.forEach((cell, index) => {
      if (cell !== null) data[index] = store(cell)
    })
    return { layout: 'numbers', data }
  }

  const { length } = cells
  const digitsOf = (cell: unknown): string => typed ? spellingOf(cell) ?? numberSpelling(cell as number | bigint) : parsed(cell) as string
  const numberOf = (cell: unknown): number => typeof cell === 'number' ? cell : Number(digitsOf(cell))
  switch (type.kind) {
    case 'boolean': return filled(new Uint8Array(length), cell => Number(typed ? cell : parsed(cell)))
    case 'integer': return type.bits === 32 ? filled(new Int32Array(length), numberOf) : filled(new BigInt64Array(length), cell => BigInt(digitsOf(cell)))
    case 'float': return filled(new Float64Array(length), numberOf)
    case 'decimal':
      if (unscaled) return filled(new BigInt64Array(length), cell => BigInt(digitsOf(cell).replace('.', '')))
      // Joined and split, since a slice of the file's text would keep all of that text alive.
      return { layout: 'values', data: cells.map(cell => cell === null ? '' : digitsOf(cell)).join().split(',').map(digits => digits || null) }
    case 'date': return filled(new Int32Array(length), cell => (parsed(cell) as Moment).days)
    case 'time': case 'timestamp': return filled(new BigInt64Array(length), cell => momentNanos(parsed(cell) as Moment) / NANOS_PER_UNIT[type.unit ?? 'ms'])
    case 'string': return textVector(cells.map(cell => spellingOf(cell) ?? (cell as string | null) ?? ''))
    default: return { layout: 'values', data: cells.map(looseValue) }
  }
}

/** The values of `column` from `start` up to `end`. */
export function cellBatch(column: unknown[], typed: boolean, start: number, end: number, reading: CellReading): ColumnBatch {
  const { type } = reading
  const spacesAreNull = !typed && type.kind !== 'string' && type.kind !== 'json'
  const cells = Array.from({ length: end - start }, (_, index) => {
    const cell = column[start + index] ?? null
    return spacesAreNull && (cell as string | null)?.trim() === '' ? null : cell
  })
  const batch = { length: cells.length, type, vector: vectorOf(cells, typed, reading) }
  return cells.includes(null) ? { ...batch, validity: Uint8Array.from(cells, cell => Number(cell !== null)) } : batch
}
