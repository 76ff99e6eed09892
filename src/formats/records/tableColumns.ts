import type { FormatOptions } from '../formatOptions.js'
import { ColumnProfile } from './columnProfile.js'
import { AS_TEXT, provenSeparator, verdictOn, type Reading } from './columnReading.js'
import { checkColumnCount, type Records } from './recordReader.js'
import { quoted } from './wording.js'

/** A file of thousands of columns may have the same flaw in each. */
const MAX_DOUBTS = 20
/** More than the text of a segment can spell, so beyond this most cells are holes. */
const DENSE_CELLS = 2 ** 20

export interface TableColumn {
  name: string
  /** As last decided. It fits every row that was known then. */
  reading: Reading
  revision: number
}

/** The columns of a table that grows, in the order in which they appeared. */
export class TableColumns {
  private readonly profiles = new Map<string, ColumnProfile>()
  private columns: TableColumn[] = []

  constructor(private readonly options: FormatOptions) {}

  at(index: number): TableColumn {
    return this.columns[index]
  }

  add({ columns, typed, rowCount }: Records, firstRow: number): void {
    const { profiles, options: { decimalSeparator, dateOrder, textColumns } } = this
    for (const [name, cells] of columns) {
      const profile = profiles.get(name) ?? new ColumnProfile(decimalSeparator, dateOrder)
      profiles.set(name, profile)
      if (!typed && (textColumns === true || textColumns?.includes(name))) profile.takeAsText(firstRow)
      else profile.add(cells, typed, firstRow, columns.size * rowCount > DENSE_CELLS)
    }
  }

  /** Chooses a reading for each column, from all that has been added. */
  decide(delimiter: string | undefined): { columns: TableColumn[], warnings: string[] } {
    const { profiles, options: { decimalSeparator: given, textColumns } } = this
    checkColumnCount(profiles.size)
    const hints = { delimiter, given, proven: new Set([...profiles.values()].flatMap(profile => provenSeparator(profile) ?? [])) }
    const doubts: string[] = []
    this.columns = [...profiles].map(([name, profile], index) => {
      const { reading, doubt } = verdictOn(profile, hints)
      if (doubt) doubts.push(`Column ${quoted(name)} is kept ${reading === AS_TEXT ? 'as text' : 'with no one type'}: ${doubt}.`)
      const before = this.columns.at(index)
      return before && JSON.stringify(before.reading) === JSON.stringify(reading) ? before : { name, reading, revision: (before?.revision ?? 0) + 1 }
    })
    const more = doubts.length > MAX_DOUBTS ? [`${doubts.length - MAX_DOUBTS} more columns are kept as they are written, for such reasons.`] : []
    const unknown = textColumns === true ? [] : textColumns?.filter(name => !profiles.has(name)) ?? []
    const misnamed = unknown.map(name => `The option textColumns names ${quoted(name)}, which is not a column.`)
    return { columns: this.columns, warnings: [...doubts.slice(0, MAX_DOUBTS), ...more, ...misnamed] }
  }
}
