import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js'
import { CallToolRequestSchema, ErrorCode, ListToolsRequestSchema, McpError, type CallToolResult } from '@modelcontextprotocol/sdk/types.js'
import { AjvJsonSchemaValidator } from '@modelcontextprotocol/sdk/validation/ajv'
import type { JsonSchemaType } from '@modelcontextprotocol/sdk/validation'
import { version } from '../../../package.json'
import { toError } from '../../dataframe/errors.js'
import type { ToolRunner } from './toolRunner.js'
import { TOOLS, type ToolCall } from './tools.js'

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
