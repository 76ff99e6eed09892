import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js'
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js'
import { CallToolRequestSchema, ErrorCode, ListToolsRequestSchema, McpError, type CallToolResult } from '@modelcontextprotocol/sdk/types.js'
import type { JsonSchemaType } from '@modelcontextprotocol/sdk/validation'
import { AjvJsonSchemaValidator } from '@modelcontextprotocol/sdk/validation/ajv'
import { once } from 'node:events'
import { Writable } from 'node:stream'
import { version } from '../../../package.json'
import { toError } from '../../async/errors.js'
import { listen } from '../hosts.js'
import { print } from '../output.js'
import { say } from '../terminal.js'
import { httpServer } from './httpTransport.js'
import type { Settings } from './mcpSettings.js'
import { ToolRunner } from './toolRunner.js'
import { TOOLS, type ToolCall } from './toolSchemas.js'

const jsonSchemaValidator = new AjvJsonSchemaValidator()
const VALIDATORS = new Map<string, ReturnType<typeof jsonSchemaValidator.getValidator>>(
  TOOLS.map(({ name, inputSchema }) => [name, jsonSchemaValidator.getValidator(inputSchema as JsonSchemaType)]),
)

/** As a result, not as an error of the protocol, so that the model reads it and can try again. */
const failure = (text: string): CallToolResult => ({ content: [{ type: 'text', text }], isError: true })

/** The tools, for one transport. They are given as JSON Schema, since `registerTool` would need zod as another peer. */
export function mcpServer(runner: ToolRunner): McpServer {
  const mcp = new McpServer({ name: 'hightable', version }, { capabilities: { tools: {} }, jsonSchemaValidator })
  mcp.server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: TOOLS }))
  mcp.server.setRequestHandler(CallToolRequestSchema, async ({ params: { name, arguments: input = {} } }, { signal }) => {
    const checked = VALIDATORS.get(name)?.(input)
    if (!checked) throw new McpError(ErrorCode.InvalidParams, `There is no tool ${JSON.stringify(name)}. The tools are: ${[...VALIDATORS.keys()].join(', ')}.`)
    if (!checked.valid) return failure(`Wrong arguments for ${name}: ${checked.errorMessage.replace(/\bdata\/(?=\w)/g, '').replace(/\bdata\b/g, 'they')}.`)
    try {
      return { content: [{ type: 'text', text: await runner.run({ name, input } as ToolCall, signal) }] }
    } catch (error) {
      return failure(toError(error).message)
    }
  })
  return mcp
}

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
