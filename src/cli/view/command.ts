import { parseArguments, UsageError } from '../arguments.js'
import { listen, parsePort } from '../http/listen.js'
import { OPEN_ACCESS } from '../tables/access.js'
import { say } from '../terminal.js'
import { openBrowser } from './openBrowser.js'
import { serveTables } from './serveTables.js'
import { viewerFiles } from './viewerFiles.js'
import { viewServer } from './viewServer.js'

const HELP = `Usage: hightable view <table>... [options]

Opens tables in the viewer, which it serves on 127.0.0.1 until you press Ctrl+C. It prints the address.
A table is a file, a folder of Parquet parts, an Iceberg table or a URL.

Options:
  --port <number>  Listen on this port (default: a free one)
  --no-open        Do not open the browser, as it does on a terminal
  -h, --help       Show this
`

const OPTIONS = { port: { type: 'string', default: '0' }, 'no-open': { type: 'boolean' }, help: { type: 'boolean', short: 'h' } } as const

/** Resolves once the server is ready. It then runs until a signal. */
export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments({ args, options: OPTIONS, allowPositionals: true })
  if (values.help) {
    process.stdout.write(HELP)
    return
  }
  if (positionals.length === 0 || positionals.includes('')) throw new UsageError('Name a file, a folder or a URL.')
  const port = parsePort(values.port, '--port')
  const context = { access: OPEN_ACCESS, signal: new AbortController().signal, databaseUrl: process.env.DATABASE_URL }
  const { tables, routes } = await serveTables([...new Set(positionals)], context)

  let lastError = ''
  const server = viewServer(new Map([...await viewerFiles(tables), ...routes]), message => {
    // The viewer tries each request several times.
    if (message !== lastError) say(lastError = message)
  })
  const url = await listen(server, '127.0.0.1', port)
  process.stdout.write(`${url}\n`)
  if (!process.stdout.isTTY) return
  say('Press Ctrl+C to stop.')
  if (!values['no-open']) openBrowser(url, () => { say('Could not open a browser. Open the address above in one.') })
}
