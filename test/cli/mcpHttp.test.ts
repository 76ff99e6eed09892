import { cpSync, mkdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { fromRoot } from '../../scripts/paths.ts'
import { refusalOf } from '../../src/cli/mcp/httpTransport.ts'
import { freePorts } from '../servers/startServer.ts'
import { builtCommand } from './command.ts'
import { connect } from './mcp.ts'
import { ownServer, send, startServing } from './serving.ts'

const hightable = builtCommand()
const LIST = '{"jsonrpc":"2.0","id":1,"method":"tools/list"}'
const post = (url, headers, body = LIST) => send(url, { method: 'POST', headers, body })
const start = (args = [], env = {}) => startServing(hightable, ['mcp', '--port', '0', ...args], { env })

describe('over HTTP', () => {
  it('a POST of tools/list with the headers of curl, or none, is answered as JSON', async () => {
    const { url } = await start()
    for (const headers of [{}, { accept: '*/*', 'content-type': 'application/x-www-form-urlencoded' }]) {
      const { status, text } = await post(url, headers)
      expect([status, JSON.parse(text).result.tools.length]).toEqual([200, 3])
    }
  })

  it('a wrong request gets its status, and the server goes on', async () => {
    const { url } = await start()
    expect(await send(url)).toMatchObject({ status: 405, headers: { allow: 'POST' } })
    expect((await post(`${url}mcp`)).status).toBe(404)
    expect(await post(url, {}, '{')).toMatchObject({ status: 400, text: expect.stringContaining('-32700') })
    expect((await post(url, {}, ' '.repeat(2 ** 21))).status).toBe(413)
    expect((await post(url, { 'mcp-protocol-version': '1999-01-01' })).status).toBe(400)
    expect((await post(url, {}, '{"jsonrpc":"2.0","method":"notifications/initialized"}')).status).toBe(202)
    expect((await post(url)).status).toBe(200)
  })

  it('PORT and HOST count unless a flag is given', async () => {
    const [port] = await freePorts(1)
    const env = { PORT: String(port), HOST: '127.0.0.1' }
    expect((await startServing(hightable, ['mcp'], { env })).url).toBe(`http://127.0.0.1:${port}/`)
    expect(await hightable.run(['mcp'], { env })).toMatchObject({ status: 1, stderr: expect.stringContaining('the port is in use') })
    expect((await start(['--host', '127.0.0.1'], { PORT: 'x', HOST: '0.0.0.0' })).url).toMatch('http://127.0.0.1:')
  })

  it('the call of a client that hangs up is stopped', async () => {
    const stalled = await ownServer(() => undefined)
    const { url } = await start(['--allow-host', stalled.host, '--timeout', '600'])
    const controller = new AbortController()
    const params = { name: 'describe_table', arguments: { table: `http://${stalled.host}/a.csv` } }
    const call = fetch(url, { method: 'POST', body: JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params }), signal: controller.signal })
    await expect.poll(() => stalled.asked).toHaveLength(1)
    controller.abort()
    await expect(call).rejects.toThrow()
    await expect.poll(() => stalled.asked[0].socket.destroyed).toBe(true)
  })
})

describe('who may call', () => {
  it('Host and Origin have to name this machine', async () => {
    const { url } = await start()
    for (const host of ['localhost:1', 'LOCALHOST', '[::1]:3000']) expect((await post(url, { host, origin: 'http://localhost:6274' })).status).toBe(200)
    for (const host of ['site.test', 'localhost.site.test', '127.0.0.1.site.test', 'site.test@localhost', 'localhost/x', '192.0.2.1']) {
      expect(await post(url, { host })).toMatchObject({ status: 403, text: expect.stringContaining('Host') })
    }
    for (const origin of ['https://site.test', 'http://localhost.site.test', 'null', '', 'http://192.0.2.1']) {
      expect(await post(url, { origin })).toMatchObject({ status: 403, text: expect.stringContaining('Origin') })
    }
  })

  it('a token is asked of every request, and opens the other names of the server', async () => {
    const env = { HIGHTABLE_TOKEN: 'sesame' }
    const server = await start(['--server-name', 'data.test'], env)
    for (const authorization of ['', 'Bearer', 'Bearer sesam', 'Bearer sesame2', 'Basic sesame', 'sesame']) {
      expect(await post(server.url, { authorization })).toMatchObject({ status: 401, headers: { 'www-authenticate': 'Bearer' } })
    }
    expect((await post(server.url, { authorization: 'bearer sesame', host: 'data.test' })).status).toBe(200)
    expect((await post(server.url, { authorization: 'Bearer sesame', host: 'other.test' })).status).toBe(403)
    expect(server.output).not.toContain('sesame')
    expect(await (await connect(hightable, 'http', ['--token', 'sesame'], { token: 'sesame' })).answer('list_tables')).toMatch('in the root folder')
  })

  // No test listens beyond loopback.
  it('beyond loopback, Host may be any address, and Origin still may not', () => {
    const statusOf = headers => refusalOf({ authorization: 'Bearer t', ...headers }, { token: 't', serverNames: [], listensBeyondLoopback: true })?.status
    expect([{ host: '192.0.2.1:3000' }, { host: 'site.test' }, { host: '192.0.2.1', origin: 'http://192.0.2.2' }, {}].map(statusOf)).toEqual([undefined, 403, 403, 403])
  })
})

describe('the command', () => {
  it.each([
    [['--host', '0.0.0.0'], {}, 'With --host "0.0.0.0", other machines can reach the server, so it needs a bearer token'],
    [[], { HOST: '::', HIGHTABLE_TOKEN: '' }, 'With HOST "::"'],
    [['--server-name', 'data.test'], {}, 'needs a bearer token'],
    [['--host', ''], {}, '--host is empty'],
    [['--token', ''], {}, 'The token has to be'],
    [[], { PORT: '70000' }, 'PORT has to be a number'],
    [['--stdio', '--port', '1'], {}, '--port is for HTTP'],
    [['--timeout', '0'], {}, '--timeout takes seconds'],
    [['--root', 'gone'], {}, '--root has to be a folder'],
    [['--allow-host', 'http://data.test'], {}, '--allow-host takes a host'],
  ])('refuses %j with %j', async (args, env, message) => {
    expect(await hightable.run(['mcp', ...args], { env })).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) })
  })

  it('without the SDK has its help, and says what to install', async () => {
    const bare = join(hightable.folder, 'bare')
    mkdirSync(bare)
    cpSync(hightable.dist, bare, { recursive: true })
    hightable.write('bare/package.json', readFileSync(fromRoot('package.json')))
    const program = [process.execPath, join(bare, 'cli/main.js')]
    expect(await hightable.run(['mcp', '--help'], { program })).toMatchObject({ status: 0, stdout: expect.stringContaining('--allow-host') })
    expect(await hightable.run(['mcp', '--stdio'], { program })).toMatchObject({ status: 1, stderr: expect.stringContaining('npm install @modelcontextprotocol/sdk') })
  })
})
