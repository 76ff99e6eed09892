import { Client } from '@modelcontextprotocol/sdk/client/index.js'
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js'
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js'
import { expect, onTestFinished } from 'vitest'
import { startServing } from './serving.ts'

export const TRANSPORTS = ['stdio', 'http']

/** The SDK's own client, on a server that lasts for this test. */
export async function connect(hightable, transport, args = [], { env = {}, token } = {}) {
  const client = new Client({ name: 'test', version: '1' })
  if (transport === 'stdio') {
    await client.connect(new StdioClientTransport({ command: process.execPath, args: [hightable.main, 'mcp', '--stdio', ...args], cwd: hightable.folder, env }))
  } else {
    const { url } = await startServing(hightable, ['mcp', '--port', '0', ...args], { env })
    await client.connect(new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers: token ? { authorization: `Bearer ${token}` } : {} } }))
  }
  onTestFinished(() => client.close())

  async function call(name, input, isError) {
    const result = await client.callTool({ name, arguments: input })
    expect(Boolean(result.isError), result.content[0].text).toBe(isError)
    return result.content[0].text
  }
  return Object.assign(client, {
    answer: (name, input) => call(name, input, false),
    failure: (name, input) => call(name, input, true),
    rows: async query => tableIn(await call('query', { query }, false)).slice(1),
  })
}

/** The cells of the Markdown tables in a text, headings too, as they are written. */
export function tableIn(text) {
  return text.split('\n').filter(line => line.startsWith('| ') && !line.startsWith('| ---')).map(line => line.slice(2, -2).split(' | '))
}
