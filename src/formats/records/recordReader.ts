import { previewValue } from '../../values/formatValue.js'

/** More than any table has. JSON whose keys are data would otherwise add columns without end. */
const MAX_COLUMNS = 100_000

/** Consecutive rows of a file that is stored row by row. */
export interface Records {
  rowCount: number
  /** The cells of each column. A column that is absent, and a hole in one, are null. */
  columns: Map<string, unknown[]>
  /** Whether a string is known to be text, as in JSON. In CSV it may be the spelling of any value. */
  typed: boolean
  /** An estimate of the memory that they hold. */
  bytes: number
}

/** Records, and the way to get them back once they have left the cache. */
export interface RecordSegment {
  records: Records
  reload: (signal: AbortSignal) => Promise<Records>
}

/** One pass over a file of rows. A new format of that kind implements this and gets a source from `recordTable`. */
export interface RecordReader {
  /** Resolves to `undefined` at the end. A call that rejects does not advance. */
  next(signal: AbortSignal | undefined): Promise<RecordSegment | undefined>
  /** The share of the file that has been read, from 0 to 1. */
  progress(): number
  /** About what has been read so far. */
  warnings(): string[]
  /** Between the fields of CSV. It hints at how numbers are written. */
  delimiter?: string
  /** For the frame's `metadata`. */
  metadata?: object
}

/** Readers are bundled apart from each other, so a class or a private symbol would not be recognized. */
const SPELLING = Symbol.for('hightable.spelling')

/** Among typed cells, a value that JavaScript has no exact type for: a long number, a date or a time. */
export interface Literal { [SPELLING]: string }

export function literal(spelling: string): Literal {
  return { [SPELLING]: spelling }
}

export function spellingOf(cell: unknown): string | undefined {
  return typeof cell === 'object' ? (cell as Partial<Literal> | null)?.[SPELLING] : undefined
}

export function checkColumnCount(count: number): void {
  if (count > MAX_COLUMNS) throw new Error(`The file has more than ${MAX_COLUMNS.toLocaleString('en')} columns, which is the limit.`)
}

/** A piece of a file, for a message. */
export function quoted(value: unknown): string {
  return JSON.stringify(previewValue(value, undefined, 60))
}

/** Counts the places in a file that share an oddity, so that one warning covers them all. */
export class Tally {
  private count = 0
  private first = 0

  constructor(private readonly unit: 'row' | 'before row' | 'line') {}

  /** `place` counts from 1. */
  add(place: number): void {
    if (this.count++ === 0) this.first = place
  }

  /** The sentence, with the places after it, or nothing if there are none. */
  warning(sentence: string): string[] {
    if (this.count === 0) return []
    return [`${sentence} (${this.unit} ${this.first}${this.count > 1 ? ` and ${this.count - 1} more` : ''}).`]
  }
}
