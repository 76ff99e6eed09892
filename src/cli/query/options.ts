import { extname } from 'node:path'
import { parseArguments, UsageError } from '../arguments.js'

const FORMATS = ['table', 'csv', 'tsv', 'jsonl', 'parquet'] as const
export type Format = typeof FORMATS[number]

const BY_EXTENSION: Partial<Record<string, Format>> = { '.csv': 'csv', '.tsv': 'tsv', '.jsonl': 'jsonl', '.ndjson': 'jsonl', '.parquet': 'parquet' }

export const HELP = `Usage: hightable query [options] "<sql>"

Runs one SELECT. It prints an aligned table on a terminal, and CSV into a pipe. With - for the query, it reads it from stdin.

A table is named by its path or URL, in quotes:
  'trips.parquet'            A file: Parquet, CSV, TSV, JSON, JSON Lines, Arrow or xlsx
  'https://host/trips.csv'   The same on a server
  './trips'                  An Iceberg table, or else the Parquet files in and below that folder
  users, public.users        A PostgreSQL table, when DATABASE_URL is set

Options:
  -o, --output <file>    Write a .csv, .tsv, .jsonl or .parquet file, which appears only when it is whole
  -f, --format <format>  ${FORMATS.join(', ')}
  --no-escape-formulas   In CSV and TSV, do not put ' before text that a spreadsheet would run
  --max-memory <MiB>     The most that sorts, groups and joins may keep (default: 512)
  -q, --quiet            No progress, warnings or summary
  -h, --help             Show this

Example:
  hightable query "SELECT * FROM 'trips.csv' WHERE fare > 100" -o dear.parquet
`

export interface QuerySettings {
  /** `-` stands for stdin. */
  query: string
  /** Absent for stdout. */
  output?: string
  /** Absent where it depends on whether stdout is a terminal. */
  format?: Format
  escapeFormulas: boolean
  maxMemoryBytes?: number
  isQuiet: boolean
}

function formatOf(given: string | undefined, output: string | undefined): Format | undefined {
  const format = given === undefined ? BY_EXTENSION[extname(output ?? '').toLowerCase()] : FORMATS.find(name => name === given.toLowerCase())
  if (format || given === undefined && output === undefined) return format
  throw new UsageError(given === undefined
    ? `The name ${JSON.stringify(output)} tells no format. End it in .csv, .tsv, .jsonl or .parquet, or give --format.`
    : `There is no format ${JSON.stringify(given)}. The formats are: ${FORMATS.join(', ')}.`)
}

/** Gives nothing if help is asked for. */
export function querySettings(args: string[]): QuerySettings | undefined {
  const { values, positionals } = parseArguments({
    // A query may begin with a comment, which would pass for an option. The space keeps it a query.
    args: args.map(arg => /^--[^=]*\n/.test(arg) ? ` ${arg}` : arg),
    allowPositionals: true,
    options: {
      output: { type: 'string', short: 'o' },
      format: { type: 'string', short: 'f' },
      'no-escape-formulas': { type: 'boolean' },
      'max-memory': { type: 'string' },
      quiet: { type: 'boolean', short: 'q' },
      help: { type: 'boolean', short: 'h' },
    },
  })
  if (values.help) return undefined
  if (positionals.length > 1) throw new UsageError(`The query has to be one argument, but there are ${positionals.length}. Put it in quotes.`)
  if (!positionals.at(0)?.trim()) throw new UsageError('Give a query, or - to read one from stdin.')
  const memory = values['max-memory']
  if (memory !== undefined && !(Number(memory) > 0)) throw new UsageError(`--max-memory takes a number of MiB above 0, not ${JSON.stringify(memory)}.`)
  if (values.output === '') throw new UsageError('--output needs the name of a file.')
  const output = values.output === '-' ? undefined : values.output
  return {
    query: positionals[0],
    output,
    format: formatOf(values.format, output),
    escapeFormulas: !values['no-escape-formulas'],
    maxMemoryBytes: memory === undefined ? undefined : Number(memory) * 2 ** 20,
    isQuiet: values.quiet ?? false,
  }
}
