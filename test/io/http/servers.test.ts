import { parquetWriteBuffer } from 'hyparquet-writer'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'vite'
import { beforeAll, describe, expect, it } from 'vitest'
import { launchChromium } from '../../../scripts/chromium.ts'
import { fileServer } from '../../../scripts/fileServer.ts'
import { fromSource } from '../../../scripts/fromSource.ts'
import { fromRoot } from '../../../scripts/paths.ts'
import { editFooter } from '../../formats/parquet/craft.ts'
import { client as nodeClient } from './client.ts'
import { answer, serve } from './server.ts'

const ROWS = 60_000
/** Files of different `first` values have the same size. */
function fileFrom(first, rows = ROWS) {
  const columnData = [1, -1].map(sign => ({ name: `x${sign}`, data: Float64Array.from({ length: rows }, (_, row) => sign * (first + row)), encoding: 'PLAIN' }))
  return new Uint8Array(parquetWriteBuffer({ columnData, codec: 'UNCOMPRESSED', rowGroupSize: 20_000 }))
}
const file = fileFrom(0)
const [ROW, VALUES] = [30_000, [30_000, -30_000]]
const TAGGED = { headers: { etag: '"1"' } }
const HIDDEN = { exposed: '' }

/** A page on one origin, whose worker reads from servers on others. */
async function startChromium() {
  const outDir = mkdtempSync(join(tmpdir(), 'hightable-http-'))
  const lib = { entry: fromRoot('test/io/http/client.ts'), formats: ['es'], fileName: 'client' }
  await build({ ...fromSource(), configFile: false, logLevel: 'warn', publicDir: false, build: { outDir, emptyOutDir: false, lib } })
  writeFileSync(join(outDir, 'index.html'), '<script type="module" src="client.js"></script>')
  const [site, browser] = await Promise.all([fileServer([outDir]), launchChromium()])
  const page = await browser.newPage()
  await page.goto(site.url)
  return {
    open: argument => page.evaluate(argument => globalThis.client.open(argument), argument),
    row: row => page.evaluate(row => globalThis.client.row(row), row),
    async stop() {
      await Promise.all([browser.close(), site.close()])
      rmSync(outDir, { recursive: true })
    },
  }
}

describe.each([['Node', () => nodeClient], ['Chromium, across origins', startChromium]])('in %s', (place, start) => {
  let client
  beforeAll(async () => {
    client = await start()
    return client.stop
  })
  const open = (source, headers) => client.open([source, headers])

  async function openAndRead({ url }, headers) {
    await open(url, headers)
    return client.row(ROW)
  }

  describe('a file opens by ranges', () => {
    const refusesHead = (request, response) => request.method === 'HEAD' && answer(response, 403)
    const gzipsHead = (request, response) => request.method === 'HEAD' && answer(response, 200, '', { 'content-encoding': 'gzip', 'content-length': 999 })

    it.each([
      ['refuses HEAD', { ...TAGGED, intercept: refusesHead }],
      ['gives a gzipped length on HEAD', { ...TAGGED, intercept: gzipsHead }],
      ['hides Content-Range and refuses HEAD', { ...HIDDEN, intercept: refusesHead }],
      ['hides Content-Range and gives a gzipped length on HEAD', { ...HIDDEN, intercept: gzipsHead }],
      ['sends no more than 10 kB at a time', { ...TAGGED, maxRange: 10_000 }],
    ])('from a server that %s', async (_, settings) => {
      const server = await serve(file, settings)
      expect(await open(server.url)).toEqual([])
      expect(await client.row(ROW)).toEqual(VALUES)
      expect(server.requests.filter(({ method, range }) => method !== 'GET' || !range)).toEqual([])
    })

    it('with the given headers, in two requests', async () => {
      const server = await serve(file, { ...TAGGED, intercept: (request, response) => request.headers['x-key'] !== 'k' && answer(response, 403) })
      await open(server.url, { 'x-key': 'k' })
      expect(server.requests).toHaveLength(2)
      expect(await client.row(ROW)).toEqual(VALUES)
    })

    it('beside another, with the Hive folders of their URLs', async () => {
      const servers = await Promise.all(['k=a%2520b/x.parquet', 'k%3Dc/x.parquet?d=e/f'].map(path => serve(file, { ...TAGGED, path })))
      await open(servers.map(({ url }) => url))
      expect([await client.row(ROW), await client.row(ROWS + ROW)]).toEqual([[...VALUES, 'a b'], [...VALUES, 'c']])
    })

    it.each([['exposed', TAGGED], ['hidden', HIDDEN]])('past 4 GiB, with its size %s', async (_, settings) => {
      const gap = 5 * 2 ** 30
      const moved = editFooter(file, footer => {
        for (const chunk of footer.field_4.flatMap(group => group.field_1)) {
          chunk.field_3.field_9 += BigInt(gap)
          chunk.field_4 &&= chunk.field_4 + BigInt(gap)
        }
      })
      const subarray = (start, end) => start < gap ? new Uint8Array(end - start) : moved.subarray(start - gap, end - gap)
      expect(await openAndRead(await serve({ length: gap + moved.length, subarray }, settings))).toEqual(VALUES)
    })
  })

  describe('a file is downloaded whole', () => {
    it('once, with progress, from a server that ignores ranges', async () => {
      const server = await serve(file, { ranges: false })
      const progress = await open(server.url)
      expect([await client.row(ROW), server.requests.length]).toEqual([VALUES, 1])
      expect([progress[0].total, progress.at(-1)]).toEqual([file.length, { task: 'download', done: file.length, total: file.length }])
    })

    it.each([false, true])('from a server that holds it compressed, with ranges %s', async ranges => {
      expect(await openAndRead(await serve(gzipSync(file), { ranges, headers: { 'content-encoding': 'gzip' } }))).toEqual(VALUES)
    })

    it('once, from a server that stops answering ranges', async () => {
      const server = await serve(file, TAGGED)
      await open(server.url)
      server.ranges = false
      expect(await Promise.all([ROW, 55_000].map(client.row))).toEqual([VALUES, [55_000, -55_000]])
      expect(await client.row(5000)).toEqual([5000, -5000])
      expect(server.requests.filter(({ range }) => !range)).toHaveLength(1)
    })

    it('from a server that refuses a range past its end', async () => {
      await open((await serve(fileFrom(7, 1), { intercept: (request, response) => Boolean(request.headers.range) && answer(response, 416) })).url)
      expect(await client.row(0)).toEqual([7, -7])
    })

    it('from a server that states no size at all', async () => {
      const intercept = ({ headers }, response) => answer(response, 206, headers.range === 'bytes=0-' ? file : file.subarray(0, 16_384))
      expect(await openAndRead(await serve(file, { intercept }))).toEqual(VALUES)
    })

    it('only up to the limit', async () => {
      const { url } = await serve({ length: 2 ** 30 + 1, subarray: () => file }, { ranges: false })
      await expect(open(url)).rejects.toThrow('does not answer range requests, and the file is over the 1 GiB that is downloaded whole')
    })
  })

  it('the limit of a download holds for all the files of a table together', async () => {
    const intercept = (_, response) => response.writeHead(200, { 'content-length': 6e8 }).write('PAR1')
    const { url } = await serve(file, { intercept })
    await expect(open([url, url])).rejects.toThrow('together they are over the 1 GiB that is downloaded whole')
  })

  describe('a file that is replaced is never mixed with the old one', () => {
    const modified = date => ({ 'last-modified': new Date(date).toUTCString() })
    const [sameSize, longer, shorter] = [fileFrom(1), new Uint8Array([...file, ...file]), file.subarray(0, 100_000)]
    const justNow = modified(Date.now() + 10 * 60_000)

    it.each([
      ['its ETag', TAGGED, { file: sameSize, headers: { etag: '"2"' } }],
      ['its date', { ...HIDDEN, headers: modified('2020') }, { file: sameSize, headers: modified('2021') }],
      ['its size', {}, { file: longer }],
      ['its content, within the same second', { ...HIDDEN, headers: justNow }, { file: sameSize }],
      ['its content, with a hidden ETag', { ...HIDDEN, ...TAGGED }, { file: sameSize, headers: { etag: '"2"' } }],
      ['its growing, with no header', HIDDEN, { file: longer }],
      ['its shrinking, with no header', HIDDEN, { file: shorter }],
      ['its content, in a whole download', {}, { file: sameSize, ranges: false }],
    ])('by %s', async (_, settings, change) => {
      const server = await serve(file, settings)
      await open(server.url)
      Object.assign(server, change)
      await expect(client.row(ROW)).rejects.toThrow('changed on the server since it was opened')
    })
  })

  describe('a request is tried again', () => {
    it.each([
      ['a 429', (_, response) => answer(response, 429)],
      ['a 503', (_, response) => answer(response, 503)],
      ['a dropped connection', request => Boolean(request.socket.destroy())],
      ['a body that stops', (request, response) => Boolean(response.writeHead(206, { 'content-length': 999 }).write('abc', () => request.socket.destroy()))],
      ['a short body', (_, response) => answer(response, 206, 'abc')],
      ['the wrong range', (_, response) => answer(response, 206, 'abc', { 'content-range': `bytes 1-3/${file.length}` })],
    ])('after %s', async (_, fail) => {
      let requests = 0
      const server = await serve(file, { ...TAGGED, intercept: (request, response) => [1, 3].includes(++requests) && fail(request, response) })
      expect(await openAndRead(server)).toEqual(VALUES)
    })

    it('three times, and a failure is not cached', async () => {
      let isDown = false
      const server = await serve(file, { ...TAGGED, intercept: (_, response) => isDown && answer(response, 503) })
      await open(server.url)
      isDown = true
      await expect(client.row(ROW)).rejects.toThrow(`503 for ${server.url}: it is unavailable`)
      expect(server.requests.filter(({ range }) => range === server.requests.at(-1).range)).toHaveLength(4)
      isDown = false
      expect(await client.row(ROW)).toEqual(VALUES)
    })
  })

  describe('the error names', () => {
    it.each([[401, 'the file needs a sign-in'], [403, 'access is forbidden'], [404, 'there is no such file']])('a %i, and not the signature', async (status, words) => {
      const { url, requests } = await serve(file, { intercept: (_, response) => answer(response, status) })
      await expect(open(`${url}?signature=secret`)).rejects.toThrow(`${status} for ${url}: ${words}`)
      expect(requests).toHaveLength(1)
    })

    it.each([
      ['an HTML page', Buffer.from(`<!DOCTYPE html>${' '.repeat(100_000)}`)],
      ['a Git LFS pointer', Buffer.from('version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n')],
      ['empty', Buffer.from('')],
      ['cut short', file.subarray(0, -100)],
      ['encrypted', Buffer.from('PARE and more and more PARE')],
    ])('a file that is %s', async (words, content) => {
      await expect(open((await serve(content)).url)).rejects.toThrow(words)
    })

    if (place !== 'Node') {
      it('CORS, where the server does not allow this origin', async () => {
        await expect(open((await serve(file, { exposed: null })).url)).rejects.toThrow('may not allow this site to read it (CORS)')
      })
    }
  })
})
