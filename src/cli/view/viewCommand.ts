import { spawn } from 'node:child_process'
import { once, setMaxListeners } from 'node:events'
import { OPEN_ACCESS } from '../access/access.js'
import { parseArguments, UsageError } from '../arguments.js'
import { listen, parsePort } from '../hosts.js'
import { interruptible } from '../interruptible.js'
import { print } from '../output.js'
import { say } from '../terminal.js'
import { serveTables } from './serveTables.js'
import { viewerFiles, viewServer } from './viewServer.js'

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] }

/** Shows an address in the program that `BROWSER` names, or in the system's own browser. No shell sees it. */
function openBrowser(url: string, onFailure: () => void): void {
  const { BROWSER } = process.env
  const [program, ...args] = BROWSER ? [BROWSER] : OPENERS[process.platform] ?? ['xdg-open']
  // Detached, so that Ctrl+C does not end the browser too.
  spawn(program, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', onFailure)
    .on('exit', code => { if (code) onFailure() })
    .unref()
}

const HELP = `Usage: hightable view <table>... [options]

Opens tables in the viewer, which it serves on 127.0.0.1 until you press Ctrl+C. It prints the address.
A table is a file, a folder of Parquet parts, an Iceberg table or a URL. With DATABASE_URL set, a bare name is
a PostgreSQL table, which is first copied to a temporary file.

Options:
  --port <number>  Listen on this port (default: a free one)
  --no-open        Do not open the browser, as it does on a terminal
  -h, --help       Show this
`

const OPTIONS = { port: { type: 'string', default: '0' }, 'no-open': { type: 'boolean' }, help: { type: 'boolean', short: 'h' } } as const

async function serve(names: string[], port: number, signal: AbortSignal): Promise<string> {
  const { tables, routes } = await serveTables(names, { access: OPEN_ACCESS, signal, databaseUrl: process.env.DATABASE_URL })
  let lastError = ''
  const server = viewServer(new Map([...await viewerFiles(tables), ...routes]), message => {
    // The viewer tries each request several times.
    if (message !== lastError) say(lastError = message)
  })
  signal.addEventListener('abort', () => server.close())
  return listen(server, '127.0.0.1', port)
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments({ args, options: OPTIONS, allowPositionals: true })
  if (values.help) {
    await print(HELP)
    return
  }
  if (positionals.length === 0 || positionals.includes('')) throw new UsageError('Name a file, a folder or a URL.')
  const port = parsePort(values.port, '--port')
  await interruptible(async interrupted => {
    // Its end closes the tables and removes the copies, after a failure too. Each of them listens to it.
    const lifetime = new AbortController()
    setMaxListeners(Infinity, lifetime.signal)
    const stopped = once(interrupted, 'abort').then(() => { lifetime.abort() })
    try {
      const url = await serve([...new Set(positionals)], port, lifetime.signal)
      await print(`${url}\n`)
      if (process.stdout.isTTY) say('Press Ctrl+C to stop.')
      if (process.stdout.isTTY && !values['no-open']) openBrowser(url, () => { say('Could not open a browser. Open the address above in one.') })
      await stopped
    } finally {
      lifetime.abort()
    }
  })
}
