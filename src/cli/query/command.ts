import { text } from 'node:stream/consumers'
import { UsageError } from '../arguments.js'
import { OPEN_ACCESS } from '../tables/access.js'
import { runQuery } from '../tables/runQuery.js'
import { say } from '../terminal.js'
import { ClosedPipeError, outputFile, print, standardOutput, type Destination } from './destination.js'
import { encodeResult } from './encodeResult.js'
import { interruptible } from '../interruptible.js'
import { HELP, querySettings, type QuerySettings } from './options.js'
import { counted, ProgressLine } from './progressLine.js'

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
