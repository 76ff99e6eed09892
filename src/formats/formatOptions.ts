/** `csv` covers every delimiter, and `json` an array or an object that holds one. */
export type FileFormat = 'parquet' | 'arrow' | 'xlsx' | 'csv' | 'json' | 'jsonl'

/** Each of these replaces a guess. One that does not apply to the file's format has no effect. */
export interface FormatOptions {
  /** Of the content, after any gzip is undone. */
  format?: FileFormat
  /** Text: a label that `TextDecoder` knows, such as `'windows-1250'`. */
  encoding?: string
  /** CSV: what stands between fields. */
  delimiter?: string
  /** CSV: the character around a field that holds a delimiter, or `false` if quotes are plain text. */
  quote?: string | false
  /** CSV: whether a quote inside quotes is doubled or follows a backslash. */
  escape?: 'double' | 'backslash'
  /** CSV: whether spaces around a field are padding. */
  trim?: boolean
  /** CSV and xlsx: rows above the table, empty ones included. */
  skipRows?: number
  /** CSV and xlsx: whether the table's first row names the columns. */
  header?: boolean
  /** CSV and xlsx: whether a row with no values is left out. Default: true. */
  skipEmptyRows?: boolean
  /** CSV: the mark before the fraction of a number. The other one may group thousands. */
  decimalSeparator?: '.' | ','
  /** CSV: whether 01/02/2024 is in February or in January. */
  dateOrder?: 'dmy' | 'mdy'
  /** CSV and xlsx: texts that stand for null, such as `'NA'`. An empty field always does. */
  nullValues?: string[]
  /** CSV: the columns that stay text whatever they hold, or `true` for all. */
  textColumns?: string[] | true
  /** xlsx: the sheet's name. Default: the first visible one that has values. */
  sheet?: string
  /** JSON: the keys that lead to the array of records. `[]` takes the file's own value. */
  recordsPath?: string[]
}

type Rule = [expected: string, fits: (value: unknown) => boolean]

const oneOf = (...allowed: unknown[]): Rule => [`one of ${allowed.map(value => JSON.stringify(value)).join(', ')}`, value => allowed.includes(value)]
const isText = (value: unknown): value is string => typeof value === 'string'
const isTextList = (value: unknown): boolean => Array.isArray(value) && value.every(isText)

function isEncoding(value: unknown): boolean {
  try {
    // Its bytes mean what an earlier escape says, so it cannot be read from the middle.
    return isText(value) && new TextDecoder(value).encoding !== 'iso-2022-jp'
  } catch {
    return false
  }
}

const RULES: Record<keyof FormatOptions, Rule> = {
  format: oneOf('parquet', 'arrow', 'xlsx', 'csv', 'json', 'jsonl'),
  encoding: ['the name of an encoding, such as "windows-1252"', isEncoding],
  delimiter: ['text with no double quote or line break', value => isText(value) && /^[^"\r\n\ufeff]+$/.test(value)],
  quote: ['one character, or false', value => value === false || isText(value) && /^\S$/.test(value)],
  escape: oneOf('double', 'backslash'),
  trim: oneOf(true, false),
  skipRows: ['a whole number, 0 or more', value => Number.isSafeInteger(value) && Number(value) >= 0],
  header: oneOf(true, false),
  skipEmptyRows: oneOf(true, false),
  decimalSeparator: oneOf('.', ','),
  dateOrder: oneOf('dmy', 'mdy'),
  nullValues: ['an array of strings', isTextList],
  textColumns: ['an array of column names, or true', value => value === true || isTextList(value)],
  sheet: ['the name of a sheet', isText],
  recordsPath: ['an array of keys', isTextList],
}

/** The format options among `options`, checked. The result is plain data, so it can be posted to a worker. */
export function checkedFormatOptions(options: FormatOptions): FormatOptions {
  const given = (Object.keys(RULES) as (keyof FormatOptions)[]).filter(name => options[name] !== undefined)
  for (const name of given) {
    const [expected, fits] = RULES[name]
    if (!fits(options[name])) throw new TypeError(`The option ${name} has to be ${expected}, not ${JSON.stringify(options[name])}.`)
  }
  return Object.fromEntries(given.map(name => [name, options[name]]))
}
