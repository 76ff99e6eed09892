import { readFileSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { describe, expect, it, onTestFinished } from 'vitest'
import { folderWith, manifest, serveFolders, startCommand } from './support.ts'

const PETS = 'name,legs\nhen,2\ncat,4\n'
const ALL = 'SELECT * FROM \'data/pets.csv\''
const cwd = folderWith({
  'data/pets.csv': PETS,
  'formula.csv': 'text,n\n=1+1,1\n',
  'many.csv': `key,n\n${Array.from({ length: 50_000 }, (_, n) => `a key that takes some room ${n},${n}\n`).join('')}`,
})

function run(args, input = '') {
  const command = startCommand(args, { cwd })
  command.stdin.end(input)
  return command.ended
}

async function printed(...args) {
  const { status, stdout, stderr } = await run(args)
  expect(status, stderr).toBe(0)
  return stdout
}

async function serving(args, env) {
  const command = startCommand(args, { cwd, env })
  onTestFinished(command.stop)
  return new URL(await command.address())
}

async function freePort() {
  const { port, close } = await serveFolders()
  close()
  return String(port)
}

/** Unlike fetch, it sends the Host that it is given. */
function send(url, { body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    request(url, { agent: false, ...options }, async response => resolve({ status: response.statusCode, text: await text(response) })).on('error', reject).end(body)
  })
}

describe('hightable', () => {
  it.each(['--version', '-v'])('%s', async flag => {
    expect(await printed(flag)).toBe(`${manifest.version}\n`)
  })

  it.each(['--help', '-h'])('%s, alone and after each command', async flag => {
    for (const command of ['query', 'view', 'mcp']) {
      expect(await printed(flag)).toContain(command)
      expect(await printed(command, flag)).toContain(`hightable ${command}`)
    }
  })

  it('ends with 1 for a query that fails, and with 2 for wrong arguments', async () => {
    expect((await run(['query', 'SELECT * FROM \'missing.csv\''])).status).toBe(1)
    for (const command of ['query', 'view', 'mcp']) expect((await run([command, '--no-such-flag'])).status).toBe(2)
  })
})

describe('hightable query', () => {
  const TEXTS = { csv: PETS, tsv: PETS.replaceAll(',', '\t'), jsonl: '{"name":"hen","legs":2}\n{"name":"cat","legs":4}\n' }

  it('gives CSV to a pipe, and reads the query from stdin for -', async () => {
    expect(await run(['query', '-'], ALL)).toMatchObject({ status: 0, stdout: PETS })
  })

  it.each(['--format', '-f'])('%s', async flag => {
    for (const [format, expected] of Object.entries(TEXTS)) expect(await printed('query', ALL, flag, format)).toBe(expected)
    expect(await printed('query', ALL, flag, 'table')).toMatch(/^name +legs\n[^]*^hen +2\ncat +4\n/m)
    expect(await printed('query', ALL, flag, 'parquet')).toMatch(/^PAR1[^]+PAR1$/)
  })

  it.each(['--output', '-o'])('%s', async flag => {
    for (const format of ['csv', 'tsv', 'jsonl', 'parquet']) expect(await printed('query', ALL, flag, `out${flag}.${format}`)).toBe('')
    for (const [format, expected] of Object.entries(TEXTS)) expect(readFileSync(join(cwd, `out${flag}.${format}`), 'utf8')).toBe(expected)
    expect(await printed('query', `SELECT * FROM 'out${flag}.parquet'`)).toBe(PETS)
  })

  it('--no-escape-formulas', async () => {
    expect(await printed('query', 'SELECT * FROM \'formula.csv\'')).toMatch(/\n"?'=1\+1"?,1\n$/)
    expect(await printed('query', 'SELECT * FROM \'formula.csv\'', '--no-escape-formulas')).toBe('text,n\n=1+1,1\n')
  })

  it('--max-memory', async () => {
    const groups = 'SELECT key, count(*) AS n FROM \'many.csv\' GROUP BY key'
    expect((await printed('query', groups, '--max-memory', '256')).split('\n')).toHaveLength(50_002)
    expect((await run(['query', groups, '--max-memory', 'plenty'])).status).toBe(2)
  })

  it.each(['--quiet', '-q'])('%s', async flag => {
    expect(await run(['query', ALL, '-o', 'quiet.csv', flag])).toEqual({ status: 0, stdout: '', stderr: '' })
  })
})

describe('hightable view', () => {
  it('--port and --no-open, and the viewer at /', async () => {
    const port = await freePort()
    const url = await serving(['view', 'data/pets.csv', '--port', port, '--no-open'])
    expect(url.host).toBe(`127.0.0.1:${port}`)
    expect(await send(url.origin)).toEqual({ status: 200, text: expect.stringMatching(/<html/i) })
  })
})

describe('hightable mcp', () => {
  const message = (method, params) => JSON.stringify({ jsonrpc: '2.0', id: 1, method, params })
  const post = (url, method, params, headers) => send(url.origin, { method: 'POST', body: message(method, params), headers })
  const call = async (url, name, given) => JSON.parse((await post(url, 'tools/call', { name, arguments: given })).text).result
  const answer = async (url, name, given) => (await call(url, name, given)).content[0].text

  it('--port and --root, and its tools by one POST to /', async () => {
    const port = await freePort()
    const url = await serving(['mcp', '--port', port, '--root', 'data'])
    expect(url.host).toBe(`127.0.0.1:${port}`)
    const { tools } = JSON.parse((await post(url, 'tools/list')).text).result
    expect(tools.map(({ name }) => name)).toEqual(expect.arrayContaining(['query', 'describe_table', 'list_tables']))
    expect(await answer(url, 'query', { query: 'SELECT * FROM "pets.csv"', truncate: false })).toContain('| hen | 2 |\n| cat | 4 |')
    expect(await answer(url, 'describe_table', { table: 'pets.csv' })).toContain('legs')
    expect(await answer(url, 'list_tables', { path: '.' })).toContain('pets.csv')
    expect((await call(url, 'query', { query: 'SELECT * FROM "../formula.csv"' })).isError).toBe(true)
  })

  it('--stdio', async () => {
    const { status, stdout } = await run(['mcp', '--stdio'], `${message('tools/call', { name: 'query', arguments: { query: ALL } })}\n`)
    expect([status, JSON.parse(stdout).result.content[0].text]).toEqual([0, expect.stringContaining('| hen | 2 |')])
  })

  it('--allow-host, which may be repeated', async () => {
    const servers = await Promise.all([1, 2, 3].map(() => serveFolders(cwd)))
    onTestFinished(() => { for (const server of servers) server.close() })
    const url = await serving(['mcp', '--port', '0', ...servers.slice(1).flatMap(({ port }) => ['--allow-host', `127.0.0.1:${port}`])])
    const results = await Promise.all(servers.map(server => call(url, 'query', { query: `SELECT * FROM '${server.url}data/pets.csv'` })))
    expect(results.map(({ isError }) => isError === true)).toEqual([true, false, false])
  })

  it('--timeout', async () => {
    const url = await serving(['mcp', '--port', '0', '--timeout', '0.001'])
    expect((await call(url, 'query', { query: 'SELECT key, count(*) AS n FROM \'many.csv\' GROUP BY key ORDER BY key' })).isError).toBe(true)
  })

  it('--host, --token, and --server-name, which may be repeated', async () => {
    const url = await serving(['mcp', '--port', '0', '--host', '127.0.0.1', '--token', 'word', '--server-name', 'a.test', '--server-name', 'b.test'])
    const status = async headers => (await post(url, 'tools/list', undefined, headers)).status
    expect(await status({})).toBe(401)
    expect(await Promise.all(['a.test', 'b.test', 'c.test'].map(host => status({ host, authorization: 'Bearer word' })))).toEqual([200, 200, 403])
  })

  it('PORT, HOST and HIGHTABLE_TOKEN', async () => {
    const port = await freePort()
    const url = await serving(['mcp'], { PORT: port, HOST: '127.0.0.1', HIGHTABLE_TOKEN: 'word' })
    expect(url.host).toBe(`127.0.0.1:${port}`)
    expect((await post(url, 'tools/list')).status).toBe(401)
    expect((await post(url, 'tools/list', undefined, { authorization: 'Bearer word' })).status).toBe(200)
  })
})
