// Builds the two screens of docs/app.md, as they are written there, in a Next.js app. Its route handlers are the paged server.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, it, vi } from 'vitest'
import { fromRoot } from '../../scripts/paths.ts'
import { codeBlocks } from '../docs/markdown.ts'
import { cellAt, chromiumPages, startServer } from '../support/pages.ts'
import { installedApp, locked, run } from './install.ts'

const app = installedApp('tarball', { next: '16.5.3', ...locked('typescript', '@types/react', '@types/node') })
const openPage = chromiumPages()
let server

beforeAll(async () => {
  const site = join(app.folder, 'site')
  cpSync(fromRoot('test/package/next'), join(site, 'app'), { recursive: true })
  const [inState, served] = codeBlocks(readFileSync(fromRoot('docs/app.md'), 'utf8').replaceAll('\r\n', '\n'))
  mkdirSync(join(site, 'app/screens'))
  writeFileSync(join(site, 'app/screens/Orders.tsx'), inState.code)
  writeFileSync(join(site, 'app/screens/ServedOrders.tsx'), served.code)
  writeFileSync(join(site, 'tsconfig.json'), JSON.stringify({ compilerOptions: { strict: true, target: 'es2022', moduleResolution: 'bundler', module: 'esnext' } }))
  rmSync(join(app.folder, 'consumer.tsx'))
  await run('NEXT_TELEMETRY_DISABLED=1 npx --no -- next build site', app.folder)
  server = await startServer('npx --no -- next start site --hostname 127.0.0.1 --port 0', app.folder, { NEXT_TELEMETRY_DISABLED: '1' })
  await vi.waitFor(() => fetch(server.url), { timeout: 60_000, interval: 250 })
})
afterAll(() => server?.stop())

const textsOf = (page, row) => page.locator(`[role=row][aria-rowindex="${row + 2}"] > [role=gridcell]`).allTextContents()
const rowCount = page => page.getByRole('grid').getAttribute('aria-rowcount')

it('draws the first of 200,000 rows on the server, and keeps the reader\'s place through a change of state', async () => {
  expect(await (await fetch(server.url)).text()).toContain('Customer 3')
  const page = await openPage(server.url)
  await expect.poll(() => textsOf(page, 1)).toEqual(['1', 'Customer 1', 'open', '2 Jan 2025', '€1.25', '€2.50', 'Send'])
  await page.getByRole('columnheader', { name: 'Total' }).click({ position: { x: 60, y: 15 } })
  await expect.poll(() => cellAt(page, 1, 0).textContent()).toBe('1000')
  await cellAt(page, 0, 0).click()
  await page.keyboard.press('Control+ArrowDown')
  await expect.poll(() => cellAt(page, 199_999, 2).textContent()).toBe('open')
  await page.keyboard.press('Space')
  await cellAt(page, 199_999, 6).getByRole('button').click()
  await expect.poll(() => cellAt(page, 199_999, 2).textContent()).toBe('sent')
  expect(await page.locator('[role=row][aria-selected=true]').getAttribute('aria-rowindex')).toBe('200001')
})

it('filters on the server, and reaches the last row after another is deleted there', async () => {
  const page = await openPage(`${server.url}/served`)
  await expect.poll(() => rowCount(page)).toBe('200001')
  await cellAt(page, 0, 0).click()
  await page.keyboard.press('Control+ArrowDown')
  await expect.poll(() => cellAt(page, 199_999, 0).textContent()).toBe('199999')
  await cellAt(page, 199_998, -1).click()
  await cellAt(page, 199_995, 4).getByRole('button').click()
  await expect.poll(async () => [await rowCount(page), await cellAt(page, 199_998, 0).textContent()]).toEqual(['200000', '199999'])
  expect(await page.locator('[role=row][aria-selected=true] > [aria-colindex="2"]').allTextContents()).toEqual(['199998'])

  await page.getByRole('columnheader', { name: 'Customer' }).getByRole('button', { name: /filter/i }).click()
  const field = page.getByRole('dialog').getByRole('textbox').first()
  await field.pressSequentially('r 998', { delay: 60 })
  await expect.poll(async () => [await rowCount(page), await cellAt(page, 0, 0).textContent()]).toEqual(['201', '998'])
  expect(await field.evaluate(input => [input.value, input === document.activeElement])).toEqual(['r 998', true])
})
