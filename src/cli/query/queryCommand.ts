import { extname } from 'node:path'
import { text } from 'node:stream/consumers'
import { OPEN_ACCESS } from '../access/access.js'
import { parseArguments, UsageError } from '../arguments.js'
import { interruptible } from '../interruptible.js'
import { ClosedPipeError, outputFile, print, standardOutput, type Destination } from '../output.js'
import { runQuery } from '../tables/queries.js'
import { counted, ProgressLine, say } from '../terminal.js'
import { encodeResult, FORMATS, type Format } from './encodeResult.js'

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
function querySettings(args: string[]): QuerySettings | undefined {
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

function escapeWarning(cells: number): string {
  return `Put ' before the text of ${counted(cells, 'cells')}, which a spreadsheet would run as a formula. To keep text as it is, give --no-escape-formulas.`
}

async function convert(settings: QuerySettings, destination: Destination, signal: AbortSignal): Promise<void> {
  const { query, output, escapeFormulas, maxMemoryBytes, isQuiet } = settings
  const isTerminal = destination.kind === 'terminal'
  const { format = isTerminal ? 'table' : 'csv' } = settings
  if (format === 'parquet' && isTerminal) throw new UsageError('Parquet is not for a terminal. Give -o with the name of a file, or redirect the output.')
  // What reads a pipe may be drawing on the same terminal, as a pager does.
  const progress = new ProgressLine(!isQuiet && destination.kind !== 'pipe')
  const options = { access: OPEN_ACCESS, signal, databaseUrl: process.env.DATABASE_URL, maxMemoryBytes, onProgress: progress.report }
  let done = 0
  let escaped = 0
  const warnings = await runQuery(query, options, async result => {
    for await (const { bytes, rows, escaped: changed = 0 } of encodeResult(result, { format, escapeFormulas, isTerminal }, signal)) {
      done += rows
      escaped += changed
      if (done > 0) progress.report({ task: 'export', done, total: result.view?.complete ? result.view.numRows : undefined })
      if (isTerminal) progress.clear()
      try {
        if (bytes.length > 0) await destination.write(bytes)
      } catch (error) {
        if (error instanceof ClosedPipeError) return []
        throw error
      }
    }
    return escaped > 0 ? [...result.warnings(), escapeWarning(escaped)] : result.warnings()
  }).finally(() => { progress.stop() })
  await destination.commit()
  if (isQuiet) return
  for (const warning of warnings) say(warning)
  if (output && process.stderr.isTTY) say(`Wrote ${counted(done, 'rows')} to ${output}.`)
}

export async function run(args: string[]): Promise<void> {
  const settings = querySettings(args)
  if (!settings) {
    await print(HELP)
    return
  }
  if (settings.query === '-') settings.query = await text(process.stdin)
  const work = async (signal: AbortSignal): Promise<void> => {
    const destination = settings.output ? await outputFile(settings.output, signal) : standardOutput()
    try {
      await convert(settings, destination, signal)
    } finally {
      await destination.close()
    }
  }
  // With no file to remove and no statement to cancel, Ctrl+C is left to the system, which stops even a slow regular expression.
  await (settings.output ?? process.env.DATABASE_URL ? interruptible(work) : work(new AbortController().signal))
}
