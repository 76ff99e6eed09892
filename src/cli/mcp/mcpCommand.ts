import { interruptible } from '../interruptible.js'
import { withPeer } from '../optionalPeer.js'
import { print } from '../output.js'
import { readSettings } from './mcpSettings.js'

const HELP = `Usage: hightable mcp [options]

Serves the tools query, describe_table and list_tables to a model, by Streamable HTTP at / or over stdio.

Options:
  --stdio               Talk over stdin and stdout
  --root <folder>       Read local files only under this folder (default: the working folder)
  --allow-host <host>   Allow plain http for this host or host:port. May be repeated
  --timeout <seconds>   Stop a call after this long (default: 30)
  --port <number>       Listen on this port, or with 0 on a free one (default: PORT, or 3000)
  --host <address>      Listen on this address (default: HOST, or 127.0.0.1)
  --token <text>        Ask for this bearer token (default: HIGHTABLE_TOKEN). Needed beyond loopback
  --server-name <name>  Also answer to this host name, which needs a token. May be repeated
  -h, --help            Show this

With DATABASE_URL set, a bare table name is a PostgreSQL table.
`

export async function run(args: string[]): Promise<void> {
  const settings = await readSettings(args)
  if (!settings) {
    await print(HELP)
    return
  }
  const { serve } = await withPeer('@modelcontextprotocol/sdk', 'The MCP server', () => import('./mcpServer.js'))
  await interruptible(signal => serve(settings, signal))
}
