import type { ColumnType } from '../../values/columnType.js'
import type { DateOrder, DecimalSeparator } from '../../values/localNotation.js'
import type { FormatOptions } from '../formatOptions.js'
import { CellSurvey, type CellKind, type Sighting } from './cellSurvey.js'
import { checkColumnCount, quoted, type Records } from './recordReader.js'

/** How the cells of a column become values. Two readings with the same JSON give the same values. */
export interface CellReading {
  type: ColumnType
  separator?: DecimalSeparator
  order?: DateOrder
  /** Whether decimals are stored as 64-bit integers. If not, each keeps its own digits as text. */
  unscaled?: boolean
}

/** What the rest of a file says about the way its numbers are written. */
export interface NumberHints {
  delimiter: string | undefined
  /** The option. */
  given: DecimalSeparator | undefined
  /** The separators that some column's fractions can only be read with. */
  proven: Set<DecimalSeparator>
}

/** `doubt` says why a column that looks like more than text stays as it is written. */
export interface Verdict { reading: CellReading, doubt?: string }

const AS_TEXT: CellReading = { type: { kind: 'string' } }
const WITH_UNIT = /^-?[$€£¥] ?-?[\d.,]+$|^-?\d[\d.,]*(?:\s?[%$€£¥]|\s[a-z]{1,3})$/
const NOUNS: Record<CellKind, string> = { boolean: 'true and false', number: 'numbers', moment: 'dates or times', text: 'texts', nested: 'lists or objects' }

function provenSeparator({ sightings, numbers, typed }: CellSurvey): DecimalSeparator | undefined {
  if (typed || !sightings.number || Object.keys(sightings).length > 1 || numbers['.'] && numbers[',']) return undefined
  const separator = numbers['.'] ? '.' : ','
  return numbers[separator]?.hasFraction ? separator : undefined
}

function chooseSeparator({ numbers, ambiguous }: CellSurvey, { delimiter, given, proven }: NumberHints): DecimalSeparator | undefined {
  if (given) return given
  // Where commas divide the fields, "1,2" is a list as often as a number.
  if (!numbers['.']) return delimiter === ',' ? undefined : ','
  if (!numbers[','] || ambiguous === undefined) return '.'
  const hasCommas = proven.has(',')
  const hasPoints = proven.has('.')
  if (!ambiguous.includes(',')) return delimiter === ',' || !hasCommas && (hasPoints || delimiter !== ';') ? '.' : undefined
  if (hasCommas === hasPoints) return undefined
  return hasPoints ? '.' : delimiter === ',' ? undefined : ','
}

function numberVerdict(survey: CellSurvey, hints: NumberHints, untyped: CellReading): Verdict {
  const separator = chooseSeparator(survey, hints)
  const fit = separator && survey.numbers[separator]
  if (!fit) return { reading: untyped, doubt: `the mark in ${quoted(survey.ambiguous)} may or may not start a fraction. The option decimalSeparator decides` }
  const type = fit.type()
  if (!type) return { reading: untyped, doubt: 'no numeric type holds all its numbers exactly' }
  return { reading: { type, separator, unscaled: type.precision !== undefined && type.precision <= 18 && fit.hasOneScale } }
}

function momentVerdict({ moments, ambiguous }: CellSurvey): Verdict {
  if (moments.dmy && moments.mdy && ambiguous !== undefined) {
    return { reading: AS_TEXT, doubt: `${quoted(ambiguous)} may have the day or the month first. The option dateOrder decides` }
  }
  const order = moments.dmy ? 'dmy' : 'mdy'
  const type = moments[order]?.type()
  return type ? { reading: { type, order } } : { reading: AS_TEXT, doubt: 'its dates and times differ in kind, such as with and without a time zone' }
}

/** The narrowest reading that loses nothing of any cell seen so far. */
function verdictOn(survey: CellSurvey, hints: NumberHints): Verdict {
  const seen = (Object.entries(survey.sightings) as [CellKind, Sighting][]).sort(([, a], [, b]) => b.count - a.count)
  const untyped: CellReading = survey.typed ? { type: { kind: 'json' } } : AS_TEXT
  if (seen.length === 0) return { reading: AS_TEXT }
  const [kind] = seen[0]
  if (seen.length > 1) {
    if (kind === 'text' && !survey.typed) return { reading: untyped }
    const { row, example } = seen[1][1]
    return { reading: untyped, doubt: `among its ${NOUNS[kind]}, row ${row} has ${quoted(example)}` }
  }
  switch (kind) {
    case 'boolean': return { reading: { type: { kind } } }
    case 'number': return numberVerdict(survey, hints, untyped)
    case 'moment': return momentVerdict(survey)
    case 'text': {
      const { example } = seen[0][1]
      return { reading: AS_TEXT, doubt: !survey.typed && WITH_UNIT.test(example as string) ? `${quoted(example)} has a unit, which a number would lose` : undefined }
    }
    case 'nested': return { reading: untyped }
  }
}

/** A file of thousands of columns may have the same flaw in each. */
const MAX_DOUBTS = 20
/** More than the text of a segment can spell, so beyond this most cells are holes. */
const DENSE_CELLS = 2 ** 20

export interface InferredColumn {
  name: string
  /** As last decided. It fits every row that was known then. */
  reading: CellReading
  revision: number
}

/** The columns of a table that grows, in the order in which they appeared. */
export class InferredColumns {
  private readonly surveys = new Map<string, CellSurvey>()
  private columns: InferredColumn[] = []

  constructor(private readonly options: FormatOptions) {}

  at(index: number): InferredColumn {
    return this.columns[index]
  }

  add({ columns, typed, rowCount }: Records, firstRow: number): void {
    const { surveys, options: { decimalSeparator, dateOrder, textColumns } } = this
    for (const [name, cells] of columns) {
      const survey = surveys.get(name) ?? new CellSurvey(decimalSeparator, dateOrder)
      surveys.set(name, survey)
      if (!typed && (textColumns === true || textColumns?.includes(name))) survey.takeAsText(firstRow)
      else survey.add(cells, typed, firstRow, columns.size * rowCount > DENSE_CELLS)
    }
  }

  /** Chooses a reading for each column, from all that has been added. */
  decide(delimiter: string | undefined): { columns: InferredColumn[], warnings: string[] } {
    const { surveys, options: { decimalSeparator: given, textColumns } } = this
    checkColumnCount(surveys.size)
    const hints = { delimiter, given, proven: new Set([...surveys.values()].flatMap(survey => provenSeparator(survey) ?? [])) }
    const doubts: string[] = []
    this.columns = [...surveys].map(([name, survey], index) => {
      const { reading, doubt } = verdictOn(survey, hints)
      if (doubt) doubts.push(`Column ${quoted(name)} is kept ${reading === AS_TEXT ? 'as text' : 'with no one type'}: ${doubt}.`)
      const before = this.columns.at(index)
      return before && JSON.stringify(before.reading) === JSON.stringify(reading) ? before : { name, reading, revision: (before?.revision ?? 0) + 1 }
    })
    const more = doubts.length > MAX_DOUBTS ? [`${doubts.length - MAX_DOUBTS} more columns are kept as they are written, for such reasons.`] : []
    const unknown = textColumns === true ? [] : textColumns?.filter(name => !surveys.has(name)) ?? []
    const misnamed = unknown.map(name => `The option textColumns names ${quoted(name)}, which is not a column.`)
    return { columns: this.columns, warnings: [...doubts.slice(0, MAX_DOUBTS), ...more, ...misnamed] }
  }
}
