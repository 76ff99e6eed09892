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
