// The viewer's production build, served from a folder below the root.
import axe from 'axe-core'
import { execSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, expect } from 'vitest'
import { sqlString, withDuckDb } from '../../scripts/duckdb.ts'
import { fileServer } from '../../scripts/fileServer.ts'
import { fromRoot } from '../../scripts/paths.ts'
import { ensureSample } from '../../scripts/sample.ts'
import { chromiumPages, userEnvironment } from '../support/pages.ts'

export const TRIPS = `SELECT
  9007199254740992 + i AS id, ['Lyon', 'Oslo', 'Lyon', 'Graz', '=1+1'][i % 5 + 1] AS city, (i * 37 % 1000 / 10)::DECIMAL(9, 2) AS fare,
  TIMESTAMP '2024-01-01' + to_microseconds(i * 3600000001) AS at, CASE WHEN i % 4 > 0 THEN i % 5 + 1 END::INT AS stars, i % 3 = 0 AS paid
  FROM range(20000) t(i)`

export const duckRows = sql => withDuckDb(async connection => (await connection.runAndReadAll(sql)).getRowsJson())

export function viewerSite() {
  const folder = mkdtempSync(join(tmpdir(), 'hightable-site-'))
  const openPage = chromiumPages()
  const site = {
    requests: [],
    path: name => join(folder, 'data', name),
    dataUrl: name => `/data/${name}`,
    write(name, content) {
      mkdirSync(dirname(site.path(name)), { recursive: true })
      writeFileSync(site.path(name), content)
      return site.path(name)
    },
    copy: (sql, name, options = '') => withDuckDb(connection => connection.run(`COPY (${sql}) TO ${sqlString(site.path(name))} ${options}`)).then(() => site.path(name)),
    async open(address = '', options = {}) {
      const page = await openPage(new URL(address, site.url).href, options)
      page.setDefaultTimeout(20_000)
      return Object.assign(page, readerOf(page))
    },
    /** Saves the download that `act` leads to, and gives its path as SQL text. */
    async saved(page, act) {
      const [file] = await Promise.all([page.waitForEvent('download', { timeout: 90_000 }), act()])
      await file.saveAs(site.path(`saved/${file.suggestedFilename()}`))
      return sqlString(site.path(`saved/${file.suggestedFilename()}`))
    },
    download: (page, ...choices) => site.saved(page, () => page.startExport(...choices)),
    /** Opens trips.parquet by its URL. */
    async openTrips(options) {
      const page = await site.open(`?url=${site.dataUrl('trips.parquet')}`, options)
      await page.expectColumn(0).toContain('9007199254740993')
      return page
    },
  }

  let server
  beforeAll(async () => {
    await ensureSample()
    mkdirSync(join(folder, 'data'))
    execSync(`npx --no -- vite build --logLevel error --config demo/vite.config.ts --outDir "${join(folder, 'some/base')}"`, { cwd: fromRoot(), env: userEnvironment() })
    await site.copy(TRIPS, 'trips.parquet', '(ROW_GROUP_SIZE 10000, KV_METADATA {owner: \'<b>fleet</b>\'})')
    server = await fileServer([folder], request => {
      site.requests.push(`${request.method} ${request.url}`)
      // These never get an answer.
      return request.url.startsWith('/data/stalled')
    })
    site.url = `${server.url}some/base/`
  })
  afterAll(async () => {
    await server.close()
    rmSync(folder, { recursive: true })
  })
  return site
}

export function readerOf(page) {
  const button = name => page.getByRole('button', { name, exact: true })
  const header = position => page.locator(`[role=columnheader][aria-colindex="${position + 2}"]:visible`)
  /** The texts of a column's drawn cells, in the order of their rows. */
  const column = position => page.locator(`[role=gridcell][aria-colindex="${position + 2}"]:visible`).evaluateAll(cells =>
    cells.sort((a, b) => a.parentElement.ariaRowIndex - b.parentElement.ariaRowIndex).map(cell => cell.textContent))
  return {
    button,
    header,
    column,
    expectColumn: (position, count) => expect.poll(() => column(position).then(texts => texts.slice(0, count))),
    expectStatus: text => expect.poll(() => page.locator('.status:visible').innerText()).toMatch(text),
    tabs: () => page.getByRole('navigation').getByRole('listitem').allTextContents(),
    pick: files => page.getByLabel('Open file').setInputFiles(files),
    sortBy: position => header(position).click({ position: { x: 60, y: 12 } }),
    async drop(...files) {
      const devtools = await page.context().newCDPSession(page)
      const data = { items: [], files, dragOperationsMask: 1 }
      for (const type of ['dragEnter', 'dragOver']) await devtools.send('Input.dispatchDragEvent', { type, x: 200, y: 300, data })
      await page.getByText('Drop to open').waitFor()
      await devtools.send('Input.dispatchDragEvent', { type: 'drop', x: 200, y: 300, data })
    },
    async addFilter(name, condition, ...values) {
      await button(`Filter ${name}`).click()
      const control = page.getByRole('dialog', { name: `Filter ${name}` })
      await control.getByRole('combobox', { name: 'Condition' }).selectOption({ label: condition })
      if (/^(true|false)$/.test(values[0])) await control.getByRole('combobox', { name: 'Value' }).selectOption(values[0])
      else for (const [index, value] of values.entries()) await control.getByRole('textbox').nth(index).fill(value)
      await (await control.getByRole('textbox').count() > 0 ? page.keyboard.press('Enter') : button('Done').click())
    },
    /** Presses Download, after a click on each of these choices. */
    async startExport(...choices) {
      await button('Export').click()
      for (const choice of choices) await page.getByRole('dialog').getByLabel(choice).click()
      await button('Download').click()
    },
    async runSql(query) {
      await page.locator('.cm-content').fill(query)
      await page.keyboard.press('Control+Enter')
    },
    async violations() {
      await page.evaluate(`window.axe ?? eval(${JSON.stringify(axe.source)}); 0`)
      return page.evaluate(async () => (await window.axe.run()).violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`))
    },
  }
}
