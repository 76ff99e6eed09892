import { parquetDataFrame } from 'hightable/parquet'
import { copyFileSync, mkdtempSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { fileServer } from '../../scripts/fileServer.ts'
import { duckFile } from '../support/files.ts'
import { readColumn } from '../support/readRows.ts'

const query = rows => `SELECT i::INTEGER AS id, md5(i::TEXT) AS text FROM range(${rows}) t(i)`

async function serve(intercept) {
  const folder = mkdtempSync(join(tmpdir(), 'hightable-http-'))
  const path = join(folder, 'x.parquet')
  copyFileSync(await duckFile(query(100_000)), path)
  const server = await fileServer([folder], intercept)
  onTestFinished(async () => {
    await server.close()
    rmSync(folder, { recursive: true })
  })
  return { url: `${server.url}x.parquet`, served: server.served, path }
}

const lastId = frame => readColumn(frame, 'id', { rowStart: 99_999 })
const answer = (response, status) => Boolean(response.writeHead(status).end())

it('reads by ranges, with the given headers and no HEAD', async () => {
  const { url, served, path } = await serve((request, response) => (request.method === 'HEAD' || request.headers['x-key'] !== 'k') && answer(response, 403))
  expect(await lastId(await parquetDataFrame(new URL(url), { requestInit: { headers: new Headers({ 'x-key': 'k' }) } }))).toEqual([99_999])
  expect(served.reduce((sum, { start, end }) => sum + end - start, 0)).toBeLessThan(statSync(path).size / 4)
})

it('downloads once from a server that ignores ranges', async () => {
  const { url, served } = await serve(request => { delete request.headers.range })
  expect(await lastId(await parquetDataFrame(url))).toEqual([99_999])
  expect(served).toHaveLength(1)
})

it('refuses at once a huge file from such a server', async () => {
  const { url } = await serve((_, response) => Boolean(response.writeHead(200, { 'content-length': 2 ** 31 }).write('PAR1')))
  await expect(parquetDataFrame(url)).rejects.toThrow('does not answer range requests')
})

it.each([[401, 'needs a sign-in'], [403, 'forbidden'], [404, 'no such file']])('names a %i, and leaves the signature out', async (status, words) => {
  const { url } = await serve((_, response) => answer(response, status))
  const error = await parquetDataFrame(`${url}?signature=secret`).catch(error => error)
  expect(error.message).toContain(`${status} for ${url}: `)
  expect(error.message).toContain(words)
})

it.each([
  ['a 503', (_, response) => answer(response, 503)],
  ['a dropped connection', request => Boolean(request.socket.destroy())],
  ['a short body', (_, response) => Boolean(response.writeHead(206).end('abc'))],
])('tries again after %s', async (_, fail) => {
  let requests = 0
  const { url } = await serve((request, response) => ++requests % 2 === 0 && fail(request, response))
  expect(await lastId(await parquetDataFrame(url))).toEqual([99_999])
})

it('gives up on a server that keeps failing', async () => {
  const { url } = await serve((_, response) => answer(response, 429))
  await expect(parquetDataFrame(url)).rejects.toThrow('429')
})

it('never mixes two versions of a file', async () => {
  const { url, path } = await serve()
  const frame = await parquetDataFrame(url)
  copyFileSync(await duckFile(query(100_001)), path)
  await expect(lastId(frame)).rejects.toThrow('changed on the server')
})
