import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js'
import { once } from 'node:events'
import { Writable } from 'node:stream'
import { listen } from '../http/listen.js'
import { print } from '../query/destination.js'
import { say } from '../terminal.js'
import { httpServer } from './httpServer.js'
import { mcpServer } from './mcpServer.js'
import type { Settings } from './settings.js'
import { ToolRunner } from './toolRunner.js'

/** Serves until the signal aborts. Over stdio, the process also ends by itself once its input has and all is answered. */
export async function serve({ restrictions, limitSeconds, http }: Settings, signal: AbortSignal): Promise<void> {
  const stopped = once(signal, 'abort')
  const runner = new ToolRunner({ restrictions, databaseUrl: process.env.DATABASE_URL }, limitSeconds)
  const output = new Writable({ write(bytes: Buffer, _, done) { print(bytes).then(() => { done() }, done) } })
  if (http) {
    const url = await listen(httpServer(() => mcpServer(runner), http), http.address, http.port)
    say(`The MCP server is at ${url} and reads under ${restrictions.root}`)
  } else {
    const mcp = mcpServer(runner)
    mcp.server.onerror = ({ message }): void => { say(`A message was left out: ${message}`) }
    await mcp.connect(new StdioServerTransport(process.stdin, output))
  }
  try {
    await Promise.race([stopped, once(output, 'close')])
  } finally {
    if (output.errored) process.stdin.destroy()
    await runner.close()
  }
}
