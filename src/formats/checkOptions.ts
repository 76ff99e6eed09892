import type { FormatOptions } from './formatOptions.js'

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
