import { MomentFit, NumberFit } from '../../values/inferType.js'
import { dependsOnOrder, writtenBoolean, writtenMoment, writtenNumber, type DateOrder, type DecimalSeparator } from '../../values/localNotation.js'
import { spellingOf } from './recordReader.js'

export type CellKind = 'boolean' | 'number' | 'moment' | 'text' | 'nested'

/** The cells of one kind in a column. `row` counts from 1. */
export interface Sighting { count: number, row: number, example: unknown }

const SMALL_INTEGER = /^(?:0|-?[1-9]\d{0,8})$/
/** A column with text in it stays text. It is looked at this much further, to tell text from numbers with a flaw. */
const TEXT_SAMPLE = 200

/** A double that is not an exact integer must not pass for one, as 1e20 would. */
export function numberSpelling(value: number | bigint): string {
  if (typeof value === 'number' && Number.isInteger(value) && !Number.isSafeInteger(value)) return value.toExponential()
  return Object.is(value, -0) ? '-0' : String(value)
}

/** What a spelling would be taken for under any convention. */
export function spelledKind(text: string): CellKind {
  if (writtenNumber(text, '.') ?? writtenNumber(text, ',')) return 'number'
  if (writtenMoment(text, 'dmy') ?? writtenMoment(text, 'mdy')) return 'moment'
  return writtenBoolean(text) === undefined ? 'text' : 'boolean'
}

/** All that has been seen of one column. Each way to read it is kept up until a value rules that way out. */
export class CellSurvey {
  readonly sightings: Partial<Record<CellKind, Sighting>> = {}
  readonly numbers: Partial<Record<DecimalSeparator, NumberFit>> = {}
  readonly moments: Partial<Record<DateOrder, MomentFit>> = {}
  /** The first text that has two meanings, such as 1,234 or 01/02/2024. */
  ambiguous: string | undefined
  /** Whether some cell came with a type of its own. */
  typed = false
  private count = 0

  constructor(separator: DecimalSeparator | undefined, order: DateOrder | undefined) {
    for (const candidate of separator ? [separator] : ['.', ','] as const) this.numbers[candidate] = new NumberFit()
    for (const candidate of order ? [order] : ['dmy', 'mdy'] as const) this.moments[candidate] = new MomentFit()
  }

  /** `firstRow` is the row number of `cells[0]`. Where the cells are mostly holes, `isSparse` saves a look at each. */
  add(cells: unknown[], typed: boolean, firstRow: number, isSparse: boolean): void {
    this.typed ||= typed
    for (const index of isSparse ? Object.keys(cells).map(Number) : cells.keys()) {
      const cell = cells[index]
      if (cell === undefined || cell === null) continue
      if (!typed && this.sightings.text && this.count >= TEXT_SAMPLE) return
      const kind = typed ? this.addValue(cell) : this.addSpelling((cell as string).trim())
      if (!kind) continue
      this.count++
      const sighting = this.sightings[kind] ??= { count: 0, row: firstRow + index + 1, example: spellingOf(cell) ?? cell }
      sighting.count++
    }
  }

  /** In place of `add`, for cells that are text whatever they spell. */
  takeAsText(firstRow: number): void {
    this.sightings.text ??= { count: 1, row: firstRow + 1, example: '' }
  }

  private addValue(value: unknown): CellKind | undefined {
    if (typeof value === 'string') return 'text'
    if (typeof value === 'boolean') return 'boolean'
    const spelling = typeof value === 'number' || typeof value === 'bigint' ? numberSpelling(value) : spellingOf(value)
    if (spelling === undefined) return 'nested'
    if (spelling.includes(':') || spelling[4] === '-' && spelling[7] === '-') return this.addMoment(spelling) ? 'moment' : 'text'
    for (const fit of Object.values(this.numbers)) fit.add(spelling)
    return 'number'
  }

  private addSpelling(text: string): CellKind | undefined {
    if (text === '') return undefined
    if (SMALL_INTEGER.test(text)) {
      const digits = text.startsWith('-') ? text.length - 1 : text.length
      this.numbers['.']?.addSmallInteger(digits)
      this.numbers[',']?.addSmallInteger(digits)
      return 'number'
    }
    if (this.sightings.moment && this.addMoment(text)) return 'moment'
    if (this.addNumber(text)) return 'number'
    if (writtenBoolean(text) !== undefined) return 'boolean'
    return this.addMoment(text) ? 'moment' : 'text'
  }

  private addNumber(text: string): boolean {
    const { numbers } = this
    const withPoint = numbers['.'] && writtenNumber(text, '.')
    const withComma = numbers[','] && writtenNumber(text, ',')
    if (withPoint === undefined && withComma === undefined) return false
    if (withPoint === undefined) delete numbers['.']
    else numbers['.']?.add(withPoint)
    if (withComma === undefined) delete numbers[',']
    else numbers[',']?.add(withComma)
    if (withPoint !== withComma) this.ambiguous ??= text
    return true
  }

  private addMoment(text: string): boolean {
    const { moments } = this
    const isOrdered = dependsOnOrder(text)
    const dayFirst = moments.dmy && writtenMoment(text, 'dmy')
    // Nobody who puts the month first writes 01.02.2024.
    const isDotted = isOrdered && moments.dmy !== undefined && /^\d+\./.test(text)
    const monthFirst = !moments.mdy || isDotted ? undefined : !isOrdered && dayFirst ? dayFirst : writtenMoment(text, 'mdy')
    if (!dayFirst && !monthFirst) return false
    if (dayFirst) moments.dmy?.add(dayFirst)
    else delete moments.dmy
    if (monthFirst) moments.mdy?.add(monthFirst)
    else delete moments.mdy
    if (dayFirst?.days !== monthFirst?.days) this.ambiguous ??= text
    return true
  }
}
