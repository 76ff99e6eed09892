import { execFileSync } from 'node:child_process'
import { chmodSync, existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { beforeAll, describe, expect, it } from 'vitest'
import { fromRoot } from '../../scripts/paths.ts'
import { decode, encode } from '../../src/cli/view/protocol.ts'
import { freePorts } from '../servers/startServer.ts'
import { ownServer, send, startServing } from './serving.ts'
import { commandWithViewer } from './view.ts'

const hightable = commandWithViewer()
const TEXT = 'n\n0\n1\n2\n3\n'

async function viewOne(name) {
  const view = await hightable.view([name])
  return Object.assign(view, { get: (headers, method) => send(view.url + view.tables[0].files[0], { headers, method }) })
}

beforeAll(async () => {
  hightable.write('named.csv', TEXT)
  hightable.write('beside.csv', 'word\nclosed\n')
  hightable.write('parts/notes.txt', 'closed')
  await hightable.copy('SELECT 1 AS n', 'parts/a.parquet')
})

describe('a named file', () => {
  it('is served by ranges', async () => {
    const { get } = await viewOne('named.csv')
    const cases = [
      ['bytes=2-4', 206, 'bytes 2-4/10', '0\n1'],
      ['bytes=8-', 206, 'bytes 8-9/10', '3\n'],
      ['bytes=-3', 206, 'bytes 7-9/10', '\n3\n'],
      ['bytes=8-99', 206, 'bytes 8-9/10', '3\n'],
      ['bytes=-99', 206, 'bytes 0-9/10', TEXT],
      ['bytes=10-', 416, 'bytes */10', ''],
      ['bytes=-0', 416, 'bytes */10', ''],
      ['bytes=4-2', 200, undefined, TEXT],
      ['bytes=0-1,4-5', 200, undefined, TEXT],
      ['rows=0-1', 200, undefined, TEXT],
    ]
    for (const [range, ...expected] of cases) {
      const { status, headers, text } = await get({ range })
      expect([range, status, headers['content-range'], text]).toEqual([range, ...expected])
    }
    expect(await get({}, 'HEAD')).toMatchObject({ status: 200, text: '', headers: { 'content-length': '10' } })
    expect((await get({ range: 'bytes=2-4', 'if-range': '"other"' })).text).toBe(TEXT)
  })

  it('shows that it has changed or gone, and a link in its place is not followed', async () => {
    const path = hightable.write('moving.csv', TEXT)
    const view = await viewOne('moving.csv')
    const { etag } = (await view.get()).headers
    hightable.write('moving.csv', TEXT.replace('3', '4'))
    expect((await view.get()).headers.etag).not.toBe(etag)
    rmSync(path)
    expect((await view.get()).status).toBe(404)
    symlinkSync('beside.csv', path)
    expect((await view.get()).status).toBe(403)
    await expect.poll(() => view.output).toMatch(/no such file.*moving\.csv/)
  })

  it('cannot run as a page, or be read by another site', async () => {
    const { headers } = await (await viewOne('named.csv')).get({ origin: 'https://site.test' })
    expect(headers).toMatchObject({ 'content-type': 'application/octet-stream', 'x-content-type-options': 'nosniff', 'cross-origin-resource-policy': 'same-origin' })
    expect(headers).not.toHaveProperty('access-control-allow-origin')
  })
})

describe('the server', () => {
  it('serves nothing that was not named', async () => {
    const { url, tables } = await hightable.view(['named.csv', 'parts'])
    expect(tables.map(({ files }) => files)).toEqual([['files/0/named.csv'], ['files/1/parts/a.parquet']])
    await hightable.copy('SELECT 2 AS n', 'parts/late.parquet')
    const paths = [
      '/beside.csv',
      '/files/0/beside.csv',
      '/files/0/../../beside.csv',
      '/files/1/parts/notes.txt',
      '/files/1/parts/late.parquet',
      '/files/1/parts/',
      '/files/1/parts/..%2Fbeside.csv',
      '/assets/../../cli/main.js',
      '/assets/%2e%2e/index.html',
      '/assets/',
      hightable.at('beside.csv'),
      '/%',
      '/%00',
    ]
    for (const path of paths) expect([path, (await send(url, { path })).status]).toEqual([path, 404])
    expect((await send(`${url}files/0/named.csv`, { method: 'PUT' })).status).toBe(405)
  })

  it('checks the Host header', async () => {
    const view = await viewOne('named.csv')
    expect(view.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/)
    expect((await view.get({ host: 'localhost:8000' })).status).toBe(200)
    for (const host of ['site.test', 'localhost.site.test', '127.0.0.1.site.test:80', 'site.test@localhost']) {
      expect([(await view.get({ host })).status, (await send(view.url, { headers: { host } })).status]).toEqual([403, 403])
    }
  })

  it('tells apart tables of one name', async () => {
    hightable.write('other/named.csv', TEXT)
    const { tables } = await hightable.view(['named.csv', 'other/named.csv', 'named.csv', './parts/'])
    expect(tables.map(({ url }) => url)).toEqual(['tables/named.csv', 'tables/other%2Fnamed.csv', 'tables/parts'])
  })
})

describe('a named URL', () => {
  it('gets the range and no other header, and its query stays out of the page', async () => {
    const remote = await ownServer(({ url }, response) => url.startsWith('/a.csv')
      ? response.writeHead(307, { location: '/moved' }).end()
      : response.writeHead(206, { 'content-range': 'bytes 2-4/10', etag: '"1"', 'content-type': 'text/html', 'set-cookie': 'a=1' }).end('0\n1'))
    const view = await viewOne(`http://${remote.host}/a.csv?signature=sesame`)
    const { status, headers, text } = await view.get({ range: 'bytes=2-4', cookie: 'b=2', authorization: 'Basic x' })
    expect([status, text, headers['content-range'], headers.etag]).toEqual([206, '0\n1', 'bytes 2-4/10', '"1"'])
    expect([headers['content-type'], headers['set-cookie']]).toEqual(['application/octet-stream', undefined])
    const { url, headers: { range, cookie, authorization } } = remote.asked.at(-2)
    expect([url, range, cookie, authorization]).toEqual(['/a.csv?signature=sesame', 'bytes=2-4', undefined, undefined])
    expect(JSON.stringify(view.tables)).not.toContain('sesame')
  })

  it('that is held compressed is sent whole', async () => {
    const packed = gzipSync(TEXT)
    const remote = await ownServer(({ headers: { range } }, response) => range
      ? response.writeHead(206, { 'content-encoding': 'gzip', 'content-range': `bytes 0-0/${packed.length}` }).end(packed.subarray(0, 1))
      : response.writeHead(200, { 'content-encoding': 'gzip', 'content-length': packed.length }).end(packed))
    expect(await (await viewOne(`http://${remote.host}/a.csv`)).get({ range: 'bytes=0-0' })).toMatchObject({ status: 200, text: TEXT })
  })

  it('that is not there fails the command', async () => {
    const remote = await ownServer((_, response) => response.writeHead(404).end())
    expect(await hightable.run(['view', `http://${remote.host}/a.csv`])).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('no such file') })
  })
})

describe('the command', () => {
  it.each([
    [[], 2, 'Name a file'],
    [['named.csv', '--port', 'x'], 2, '--port has to be a number'],
    [['named.csv', 'gone.csv'], 1, 'There is no file or folder "gone.csv"'],
    [['users'], 1, 'set DATABASE_URL'],
  ])('refuses %j', async (args, status, message) => {
    expect(await hightable.run(['view', ...args])).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) })
  })

  it('takes the example and the options of docs/viewer.md', async () => {
    const page = readFileSync(fromRoot('docs/viewer.md'), 'utf8')
    hightable.write('cities.csv', TEXT)
    for (const name of ['trips.parquet', 'sales/part-0.parquet']) await hightable.copy('SELECT 1 AS n', name)
    const { url, tables } = await hightable.view(/^npx hightable view (.*)/m.exec(page)[1].split(' '))
    expect(await Promise.all(tables.map(async ({ files }) => (await send(url + files[0])).status))).toEqual([200, 200, 200])
    expect(page.match(/(?<=^\| `)--[\w-]+/gm)).toEqual((await hightable.run(['view', '--help'])).stdout.match(/(?<=^ {2})--[\w-]+/gm))
  })

  it('refuses a pipe', async () => {
    execFileSync('mkfifo', [hightable.at('pipe.csv')])
    expect(await hightable.run(['view', 'pipe.csv'])).toMatchObject({ status: 1, stderr: expect.stringContaining('not a regular file') })
  })

  it('prints only the address into a pipe, keeps to its port, and ends by Ctrl+C', async () => {
    const [port] = await freePorts(1)
    const args = ['named.csv', '--port', String(port)]
    const view = await hightable.view(args)
    expect(await hightable.run(['view', ...args])).toMatchObject({ status: 1, stderr: expect.stringContaining('the port is in use') })
    view.kill('SIGINT')
    expect(await view.ended).toMatchObject({ signal: 'SIGINT', stdout: `http://127.0.0.1:${port}/\n`, stderr: '' })
  })

  it.skipIf(!existsSync('/dev/full'))('ends with an error if the address cannot be written', async () => {
    const program = ['sh', '-c', '"$@" >/dev/full', 'sh', process.execPath, hightable.main]
    expect(await hightable.run(['view', 'named.csv'], { program })).toMatchObject({ status: 1, stderr: expect.stringContaining('no space left') })
  })

  // util-linux's script gives it a terminal.
  it.runIf(process.platform === 'linux')('opens the browser only on a terminal, and not with --no-open', async () => {
    const env = { BROWSER: hightable.write('browser.sh', '#!/bin/sh\necho "$@" >> opened\n') }
    chmodSync(env.BROWSER, 0o755)
    const onTerminal = (flag, env) => startServing(hightable, [`exec "${process.execPath}" "${hightable.main}" view named.csv ${flag}`, '/dev/null'], { env, program: ['script', '-qec'] })
    await hightable.view(['named.csv'], { env })
    await send((await onTerminal('--no-open', env)).url)
    const { url } = await onTerminal('', env)
    await expect.poll(() => existsSync(hightable.at('opened')) && readFileSync(hightable.at('opened'), 'utf8')).toBe(`${url}\n`)
    const lost = await onTerminal('', { BROWSER: hightable.at('gone') })
    await expect.poll(() => lost.output).toMatch('Could not open a browser')
  })
})

describe('rows on their way to the viewer', () => {
  it('keep every value', () => {
    const values = [2n ** 63n - 1n, -0, NaN, -Infinity, 0.1, null, '\ud800', Uint8Array.of(0, 255), new Date(1), { bigint: '1' }, JSON.parse('{"__proto__":[1]}'), [[1n]]]
    expect(decode(encode(values))).toStrictEqual(values)
  })
})
