import type { FormatOptions } from '../formatOptions.js'
import { commonest } from '../records/findTable.js'
import { csvRows, wholeCsvLength, type Dialect } from './csvRows.js'

/** Where two fit equally well, the earlier is the less likely to be part of a value. */
const DELIMITERS = ['\t', ';', '|', ',']
/** For a file of one column, whose commas are text. */
const NO_DELIMITER = '\x1f'
const SAMPLE_CHARACTERS = 64 * 1024

interface Trial {
  dialect: Dialect
  /** The share of rows that have the usual number of fields, or 0 if the delimiter does not divide this file. */
  regularity: number
  strays: number
  rows: string[][]
}

/** The whole records at the start of a text. */
export function sampleRows(head: string, isWhole: boolean, dialect: Dialect): ReturnType<typeof csvRows> {
  return csvRows(isWhole ? head : head.slice(0, wholeCsvLength(head, dialect) || undefined), dialect)
}

function tryDialect(head: string, isWhole: boolean, dialect: Dialect, skipRows: number): Trial {
  const sample = sampleRows(head, isWhole, dialect)
  const filled = sample.rows.slice(skipRows).filter(row => row.length > 1 || row[0].trim() !== '')
  const firstUncommented = filled.findIndex(row => !row[0].startsWith('#'))
  const rows = filled.slice(Math.max(0, firstUncommented - 1))
  const widths = rows.map(row => row.length).filter(width => width > 1)
  const usual = commonest(widths)
  const divides = widths.length * 2 > rows.length || rows.at(0)?.length === usual
  // Values hold delimiters more often than names do, so a first row that has this one and no other weighs more.
  const first = rows.find(row => row.length > 1)
  const isHeaderLike = first?.length === usual && !first.some(field => DELIMITERS.some(delimiter => field.includes(delimiter)))
  const regular = widths.filter(width => width === usual).length / rows.length + (isHeaderLike ? 0.5 : 0)
  return { dialect, rows, strays: sample.strays.length, regularity: divides ? regular * widths.length / rows.length : 0 }
}

function isPadded(rows: string[][]): boolean {
  const divided = rows.filter(row => row.length > 1).slice(0, 20)
  // Some writers put no space before a quote.
  const fields = divided.flatMap(row => row.slice(1)).filter(Boolean)
  return divided.at(0)?.[1].startsWith(' ') === true && fields.filter(field => field.startsWith(' ')).length * 3 > fields.length * 2
}

/** One column of numbers with decimal commas, under a name that has no comma. */
function isOneColumn({ rows, dialect }: Trial): boolean {
  return dialect.delimiter === ',' && rows[0].length === 1 && rows.slice(1).every(row => /^-?[\d.]+(,\d+)?$/.test(row.join()))
}

export function guessDialect(text: string, isWhole: boolean, options: FormatOptions, skipRows: number): { dialect: Dialect, warnings: string[] } {
  const length = Math.max(SAMPLE_CHARACTERS, new RegExp(`^(?:[^\\n]*\\n){0,${skipRows + 3}}`).exec(text)?.[0].length ?? 0)
  const attempt = (dialect: Dialect): Trial => tryDialect(text.slice(0, length), isWhole && text.length <= length, dialect, skipRows)

  function bestWith(delimiter: string): Trial {
    let best = attempt({ delimiter, quote: options.quote ?? '"', escape: options.escape ?? 'double', trim: options.trim ?? false })
    if (options.trim === undefined && delimiter !== '\t' && isPadded(best.rows)) best = attempt({ ...best.dialect, trim: true })
    if (best.strays > 0 && options.escape === undefined) {
      const escaped = attempt({ ...best.dialect, escape: 'backslash' })
      if (escaped.strays === 0) return escaped
    }
    // Much TSV has no quoting at all, and then a value may start with a quote.
    if (best.strays === 0 || options.quote !== undefined || delimiter !== '\t') return best
    const unquoted = attempt({ ...best.dialect, quote: false })
    return unquoted.regularity >= best.regularity ? unquoted : best
  }

  if (options.delimiter !== undefined) return { dialect: bestWith(options.delimiter).dialect, warnings: [] }
  const trials = DELIMITERS.filter(delimiter => text.includes(delimiter)).map(bestWith).filter(trial => trial.regularity > 0 && !isOneColumn(trial))
  const score = ({ regularity, strays, rows }: Trial): number => regularity / (1 + strays / rows.length)
  const [best = bestWith(NO_DELIMITER), ...others] = trials.sort((a, b) => score(b) - score(a))
  const rival = others.find(trial => score(trial) === score(best))
  const [chosen, other] = [best, rival].map(trial => JSON.stringify(trial?.dialect.delimiter))
  return { dialect: best.dialect, warnings: rival ? [`Fields are split at ${chosen}, but ${other} would fit as well. The option delimiter decides.`] : [] }
}
