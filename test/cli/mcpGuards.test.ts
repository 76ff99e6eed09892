// Every file and server that a guard is tried on is one that the test has made.
import { execFileSync } from 'node:child_process'
import { copyFileSync, mkdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs'
import { createServer as createSecureServer } from 'node:https'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { sqlString, withDuckDb } from '../../scripts/duckdb.ts'
import { builtCommand } from './command.ts'
import { field, writeIceberg } from './icebergTable.ts'
import { connect, tableIn, TRANSPORTS } from './mcp.ts'
import { ownServer } from './serving.ts'

const hightable = builtCommand()
const at = name => join(hightable.folder, name)
const from = table => ({ query: `SELECT * FROM "${table}"` })

beforeAll(async () => {
  hightable.write('root/open.csv', 'word\nopen\n')
  hightable.write('root/..dots.csv', 'word\ndots\n')
  hightable.write('root-beside/closed.csv', 'word\nclosed\n')
  hightable.write('root/slow/letters.csv', `text\n${'a'.repeat(60)}!\n`)
  hightable.write('root/slow/numbers.csv', ['n', ...Array(5000).keys()].join('\n'))
  mkdirSync(at('root/parts'))
  await withDuckDb(duck => duck.run(`COPY (SELECT 1 AS n) TO ${sqlString(at('root/parts/a.parquet'))}`))
  copyFileSync(at('root/parts/a.parquet'), at('root-beside/b.parquet'))
  symlinkSync(at('root-beside/b.parquet'), at('root/parts/b.parquet'))
  symlinkSync(at('root-beside/closed.csv'), at('root/leaving.csv'))
  symlinkSync(at('root-beside'), at('root/door'))
  symlinkSync('open.csv', at('root/staying.csv'))
  symlinkSync('root', at('root-link'))
})

describe('the root', () => {
  it('holds what may be read, and is where paths start', async () => {
    const client = await connect(hightable, 'stdio', ['--root', 'root-link'])
    for (const table of ['open.csv', 'staying.csv', 'slow/../open.csv', at('root/open.csv'), at('root-link/open.csv')]) {
      expect(await client.rows(from(table).query)).toEqual([['open']])
    }
    expect(await client.rows(from('..dots.csv').query)).toEqual([['dots']])
    expect(await client.failure('query', from('gone.csv'))).toMatch('There is no file or folder')
  })

  it('refuses the rest alike, whether it is there or not', async () => {
    const client = await connect(hightable, 'stdio', ['--root', 'root'])
    const closed = at('root-beside/closed.csv')
    for (const table of ['../root-beside/closed.csv', '../root-beside/gone.csv', closed, `file://${closed}`, 'leaving.csv', 'door/closed.csv', 'door/gone.csv', 'parts']) {
      expect(await client.failure('query', from(table))).toMatch('outside the root folder')
      expect(await client.failure('describe_table', { table })).toMatch('outside the root folder')
    }
    for (const path of ['..', 'door', at('root-beside')]) expect(await client.failure('list_tables', { path })).toMatch('outside the root folder')
    expect(tableIn(await client.answer('list_tables')).map(([name]) => name)).toEqual(['table', 'open.csv', 'staying.csv', 'folder', 'parts/', 'slow/'])
  })
})

describe('an Iceberg table', () => {
  const written = (name, entry) => writeIceberg(at(`lake/${name}`), { fields: [field(1, 'n', 'int')], files: [{ sql: 'SELECT 7 AS n', ids: '{n: 1}', entry }] })

  it('under the root can name no file outside it, and none by plain http', async () => {
    const other = await ownServer((_, response) => response.end())
    await written('sound')
    await written('absolute', { file_path: `file:${at('root-beside/b.parquet')}` })
    await written('climbing', { file_path: 's3://bucket/table/../../root-beside/b.parquet' })
    await written('remote', { file_path: `http://${other.host}/b.parquet` })
    const linked = ['data/0.parquet', 'metadata/m0.avro', 'metadata/list.avro', 'metadata/v1.metadata.json', 'metadata/version-hint.text', 'metadata']
    for (const [index, name] of linked.entries()) {
      await written(`linked${index}`)
      renameSync(at(`lake/linked${index}/${name}`), at(`root-beside/moved${index}`))
      symlinkSync(at(`root-beside/moved${index}`), at(`lake/linked${index}/${name}`))
    }
    const client = await connect(hightable, 'stdio', ['--root', 'lake'])
    expect(await client.rows(from('sound').query)).toEqual([['7']])
    expect(await client.answer('describe_table', { table: 'sound/' })).toMatch('Source: Iceberg table\nRows: 1')
    for (const table of ['absolute', 'climbing', ...linked.map((_, index) => `linked${index}`)]) {
      expect(await client.failure('query', from(table))).toMatch('outside the root folder')
    }
    expect(await client.failure('query', from('remote'))).toMatch('Plain http is not allowed')
    expect(other.asked).toEqual([])
  })
})

describe('a URL', () => {
  /** Answers `/to/<url>` with a redirect, and all else with a table. */
  function tableOrRedirect({ url }, response) {
    if (url.startsWith('/to/')) response.writeHead(302, { location: url.slice(4) }).end()
    else response.end('word\nremote\n')
  }

  it('by plain http is read only from an allowed host, at each hop', async () => {
    const [allowed, other] = [await ownServer(tableOrRedirect), await ownServer(tableOrRedirect)]
    const client = await connect(hightable, 'stdio', ['--allow-host', allowed.host])
    expect(await client.rows(from(`http://${allowed.host}/to/http://${allowed.host}/a.csv`).query)).toEqual([['remote']])
    for (const table of [`http://${other.host}/a.csv`, `http://${allowed.host}/to/http://${other.host}/a.csv`, `http://${other.host}/iceberg`]) {
      expect(await client.failure('query', from(table))).toMatch(`Plain http is not allowed for ${other.host}`)
      expect(await client.failure('describe_table', { table })).toMatch('--allow-host')
    }
    expect(await client.failure('query', from(`http://${allowed.host}/to/file://${at('root/open.csv')}`))).toMatch('file: URL')
    expect(other.asked).toEqual([])
  })

  it('is read on any port of a host that is allowed with none', async () => {
    const { host, port } = await ownServer(tableOrRedirect)
    const client = await connect(hightable, 'stdio', ['--allow-host', '127.0.0.1'])
    expect(await client.rows(from(`http://${host}/a.csv`).query)).toEqual([['remote']])
    expect(await client.failure('query', from(`http://localhost:${port}/a.csv`))).toMatch('Plain http is not allowed')
  })

  it('by https is read, but not its redirect to plain http', async () => {
    const request = 'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem'
    execFileSync('openssl', request.split(' '), { cwd: hightable.folder, stdio: 'pipe' })
    const secure = await ownServer(tableOrRedirect, handle => createSecureServer({ key: readFileSync(at('key.pem')), cert: readFileSync(at('cert.pem')) }, handle))
    const plain = await ownServer(tableOrRedirect)
    const client = await connect(hightable, 'stdio', [], { env: { NODE_EXTRA_CA_CERTS: at('cert.pem') } })
    expect(await client.rows(from(`https://${secure.host}/a.csv`).query)).toEqual([['remote']])
    expect(await client.failure('query', from(`https://${secure.host}/to/http://${plain.host}/a.csv`))).toMatch('Plain http is not allowed')
    expect(plain.asked).toEqual([])
  })
})

describe.each(TRANSPORTS)('the time limit, over %s', transport => {
  it('stops a regular expression, a busy loop and a stalled request, while the server answers', async () => {
    const stalled = await ownServer(() => undefined)
    const client = await connect(hightable, transport, ['--root', 'root', '--timeout', '6', '--allow-host', stalled.host])
    let ended = 0
    const failures = [
      { query: 'SELECT REGEXP_REPLACE(text, \'^(a+)+$\', \'\') FROM "slow/letters.csv"' },
      { query: 'SELECT sum(a.n * b.n * c.n % 7) FROM "slow/numbers.csv" a JOIN "slow/numbers.csv" b ON true JOIN "slow/numbers.csv" c ON true' },
      from(`http://${stalled.host}/a.csv`),
    ].map(input => client.failure('query', input).finally(() => ended++))
    await expect.poll(() => stalled.asked).toHaveLength(1)
    expect((await client.listTools()).tools).toHaveLength(3)
    expect(ended).toBe(0)
    for (const message of await Promise.all(failures)) expect(message).toMatch('Stopped at the time limit of 6 s')
    await expect.poll(() => stalled.asked[0].socket.destroyed).toBe(true)
    expect(await client.rows(from('open.csv').query)).toEqual([['open']])
  })
})

describe('threads', () => {
  const message = (id, query) => `${JSON.stringify({ jsonrpc: '2.0', id, method: 'tools/call', params: { name: 'query', arguments: { query } } })}\n`
  const answers = stdout => stdout.trim().split('\n').map(line => JSON.parse(line).result.content[0].text)

  it('of stopped calls end, so that the process does once its input has', async () => {
    const input = message(1, 'SELECT REGEXP_REPLACE(text, \'^(a+)+$\', \'\') FROM "root/slow/letters.csv"')
    const { status, stdout } = await hightable.run(['mcp', '--stdio', '--timeout', '3'], { input })
    expect([status, answers(stdout)]).toEqual([0, [expect.stringMatching('time limit')]])
  })

  it('are taken in turn by more calls than may run at once', async () => {
    const input = Array.from({ length: 10 }, (_, id) => message(id, `SELECT n FROM "root/slow/numbers.csv" WHERE n = ${id}`)).join('')
    const { stdout } = await hightable.run(['mcp', '--stdio'], { input })
    expect(answers(stdout).map(text => tableIn(text)[1][0]).sort().join('')).toBe('0123456789')
  })
})
