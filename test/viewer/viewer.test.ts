import { tableFromArrays, tableToIPC } from '@uwdata/flechette'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { basename, dirname } from 'node:path'
import { gzipSync } from 'node:zlib'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { sqlString, withDuckDb } from '../../scripts/duckdb.ts'
import { fileServer } from '../../scripts/fileServer.ts'
import { mixedFile } from '../../scripts/mixedFile.ts'
import { fromRoot } from '../../scripts/paths.ts'
import { workbook } from '../formats/workbook.ts'
import { duckFile } from '../support/files.ts'
import { oracleRows } from '../support/oracle.ts'
import { cellAt, chromiumPages, startServer } from '../support/pages.ts'

const openPage = chromiumPages()
const smallFile = options => duckFile('SELECT md5(i::TEXT) AS text FROM range(3000) t(i)', options)
const MD5_OF_1 = 'c4ca4238a0b923820dcc509a6f75849b'
let viewer, port, home

beforeAll(async () => {
  const probe = createServer()
  port = await new Promise(resolve => probe.listen(0, '127.0.0.1', () => resolve(probe.address().port)))
  await new Promise(resolve => probe.close(resolve))
  viewer = await startServer('npm start', fromRoot(), { PORT: String(port) })
  home = `http://localhost:${port}/`
})
afterAll(() => viewer.stop())

async function serveAcrossOrigins(path, headers) {
  const server = await fileServer([dirname(path)], (_, response) => {
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value)
  })
  onTestFinished(() => server.close())
  return { ...server, address: `${home}?${new URLSearchParams({ url: server.url + basename(path) })}` }
}

/** Gets a row on screen as a reader would: the thumb to its neighbourhood, then the wheel. */
async function scrollToRow(page, row) {
  const grid = page.getByRole('grid')
  const drawnRow = () => grid.evaluate(grid => Number(grid.querySelectorAll('[role=row]')[10].ariaRowIndex) - 2)
  await grid.evaluate((grid, fraction) => grid.scrollTop = fraction * grid.scrollHeight, row / 999_999)
  await page.mouse.move(400, 300)
  await expect.poll(async () => {
    await page.waitForTimeout(250)
    const distance = row - await drawnRow()
    if (await cellAt(page, row + Math.sign(999_999 - row), 0).count() + await cellAt(page, Math.max(0, row - 2), 0).count() === 2) return true
    await page.mouse.wheel(0, distance * 33)
  }).toBe(true)
}

describe('a million rows that DuckDB wrote', () => {
  it.each(['snappy-groups', 'zstd-one-group'])('in %s show DuckDB\'s values at the top, the middle, a row-group boundary and the end', async layout => {
    const path = await mixedFile(layout)
    const server = await serveAcrossOrigins(path, { 'access-control-allow-origin': '*', 'access-control-expose-headers': '*' })
    const page = await openPage(server.address, { viewport: { width: 2000, height: 720 } })
    const firstGroupRows = await withDuckDb(async connection =>
      Number((await connection.runAndReadAll(`SELECT row_group_num_rows FROM parquet_metadata(${sqlString(path)}) LIMIT 1`)).getRows()[0][0]))
    expect(firstGroupRows < 1e6).toBe(layout === 'snappy-groups')

    for (const row of [1, 500_000, Math.min(firstGroupRows, 999_999), 999_999]) {
      await scrollToRow(page, row)
      const expected = await oracleRows(path, { rowStart: row - 1, rowEnd: row + 1 })
      const shown = () => Promise.all([row - 1, row].map(at => page.locator(`[aria-rowindex="${at + 2}"] > [role=gridcell]`).allTextContents()))
      await expect.poll(shown).toEqual(expected.map(values => values.map(String)))
      if (row === 1) expect(server.served.reduce((sum, { start, end }) => sum + end - start, 0)).toBeLessThan(3e6)
    }
    expect(page.workers()).toHaveLength(1)
  })
})

describe('npm start', () => {
  it('prints an address on PORT that opens the sample', async () => {
    expect(viewer.url).toBe(`${home}?url=sample.parquet`)
    const page = await openPage(viewer.url)
    await page.getByText('1,000,000 rows').waitFor()
    await expect.poll(() => cellAt(page, 0, 0).textContent()).toBe('4100001')
  })

  it('says so when PORT is taken', async () => {
    await expect(startServer('npm start', fromRoot(), { PORT: String(port) })).rejects.toThrow('already in use')
  })
})

describe('opening a file', () => {
  it.each(['snappy', 'zstd', 'gzip', 'brotli', 'lz4'])('by picking it loads the %s codec and no other', async codec => {
    const page = await openPage(home)
    const scripts = []
    page.on('request', request => scripts.push(/(zstd|gzip|brotli|lz4)\w*\.ts/.exec(request.url())?.[1] ?? []))
    await page.getByLabel('Choose files').setInputFiles(await smallFile(`COMPRESSION ${codec}`))
    await expect.poll(() => cellAt(page, 1, 0).textContent()).toBe(MD5_OF_1)
    expect(scripts.flat()).toEqual(codec === 'snappy' ? [] : [codec])
  })

  it('by dropping it shows it in place of the one that was open', async () => {
    const page = await openPage(viewer.url)
    await page.getByRole('grid').waitFor()
    const devtools = await page.context().newCDPSession(page)
    const data = { items: [], files: [await smallFile()], dragOperationsMask: 1 }
    for (const type of ['dragEnter', 'dragOver']) await devtools.send('Input.dispatchDragEvent', { type, x: 400, y: 300, data })
    await page.getByText('Drop to open').waitFor()
    await devtools.send('Input.dispatchDragEvent', { type: 'drop', x: 400, y: 300, data })
    await expect.poll(() => cellAt(page, 1, 0).textContent()).toBe(MD5_OF_1)
  })

  it('of no known format says so, with its name as text, and the next one opens', async () => {
    const page = await openPage(home)
    await page.getByLabel('Open file').setInputFiles({ name: '<img src=x>.parquet', mimeType: '', buffer: Buffer.from('<html></html>') })
    expect(await page.getByRole('alert').textContent()).toMatch(/^Could not open <img src=x>.parquet This is not Parquet or any other known format.*HTML/)
    await page.getByLabel('Open file').setInputFiles({ name: 'x', mimeType: '', buffer: readFileSync(await smallFile()) })
    await expect.poll(() => cellAt(page, 1, 0).textContent()).toBe(MD5_OF_1)
  })

  it('of any other format shows its rows and its warnings', async () => {
    const page = await openPage(home)
    const files = [
      [gzipSync('Title\n\nid;text\n1;csv\n'), 'csv', /starts in row 3/],
      ['[{"id":1,"text":"json"}]', 'json'],
      [tableToIPC(tableFromArrays({ id: [1], text: ['arrow'] }), {}), 'arrow'],
      [workbook({ data: [['id', 'text'], [1, 'xlsx']], notes: [] }), 'xlsx', /"notes"/],
    ]
    for (const [content, text, ...warnings] of files) {
      await page.getByLabel('Open file').setInputFiles({ name: 'data', mimeType: '', buffer: Buffer.from(content) })
      await expect.poll(() => cellAt(page, 0, 1).textContent()).toBe(text)
      const shown = await page.getByRole('list', { name: 'Warnings' }).getByRole('listitem').allTextContents()
      expect(shown).toEqual(warnings.map(warning => expect.stringMatching(warning)))
    }
  })

  it('of text reads on to its last row, and shows a late column and a wider type', async () => {
    const page = await openPage(home)
    const buffer = Buffer.from(`id,text\n${Array.from({ length: 50_000 }, (_, row) => `${row}.0,${'x'.repeat(50)}\n`).join('')}late,x,more\n`)
    await page.getByLabel('Open file').setInputFiles({ name: 'long.csv', mimeType: '', buffer })
    await page.getByText('50,001 rows', { exact: true }).waitFor()
    await expect.poll(() => cellAt(page, 1, 0).textContent()).toBe('1.0')
    await cellAt(page, 1, 0).click()
    await page.keyboard.press('Control+End')
    await expect.poll(() => cellAt(page, 50_000, 2).textContent()).toBe('more')
  })

  it('by a URL that does not exist says so', async () => {
    const page = await openPage(`${home}?url=missing.parquet`, { expectedProblems: /404/ })
    expect(await page.getByRole('alert').textContent()).toContain('404')
  })

  it('from another origin works without Content-Range exposed', async () => {
    const page = await openPage((await serveAcrossOrigins(await smallFile(), { 'access-control-allow-origin': '*' })).address)
    await expect.poll(() => cellAt(page, 1, 0).textContent()).toBe(MD5_OF_1)
  })

  it('from an origin that does not allow it names CORS', async () => {
    const page = await openPage((await serveAcrossOrigins(await smallFile(), {})).address, { expectedProblems: /CORS|ERR_FAILED/ })
    expect(await page.getByRole('alert').textContent()).toContain('CORS')
  })
})
