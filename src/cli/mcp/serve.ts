import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js'
import { listen } from '../http/listen.js'
import { onStop } from '../http/onStop.js'
import { say } from '../terminal.js'
import { httpServer } from './httpServer.js'
import { mcpServer } from './mcpServer.js'
import type { Settings } from './settings.js'
import { ToolRunner } from './toolRunner.js'

/** Resolves once the server is ready. It then runs until a signal, or over stdio until its input has ended and all is answered. */
export async function serve({ restrictions, limitSeconds, http }: Settings): Promise<void> {
  const runner = new ToolRunner({ restrictions, databaseUrl: process.env.DATABASE_URL }, limitSeconds)
  onStop(() => runner.close())
  if (http) {
    const url = await listen(httpServer(() => mcpServer(runner), http), http.address, http.port)
    say(`The MCP server is at ${url} and reads under ${restrictions.root}`)
    return
  }
  const mcp = mcpServer(runner)
  mcp.server.onerror = ({ message }): void => { say(`A message was left out: ${message}`) }
  await mcp.connect(new StdioServerTransport())
}
