import axe from 'axe-core'
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { fileServer } from '../../scripts/fileServer.ts'
import { fromRoot } from '../../scripts/paths.ts'
import { cellAt, chromiumPages } from '../support/pages.ts'
import { run } from './install.ts'
import { expectValues, parquetFile } from './site.ts'

const SCRIPT = '<script type="module" src="/dist/embed.js"></script>'
const CITIES = 'SELECT city FROM \'data/cities.csv\''
const block = (query, attributes = '') => `<pre class="hightable-sql" ${attributes}>${query}</pre>`

const openPage = chromiumPages()
const folder = mkdtempSync(join(tmpdir(), 'hightable-embed-'))

beforeAll(async () => {
  await run(`npx --no -- vite build --outDir "${join(folder, 'dist')}"`, fromRoot())
  mkdirSync(join(folder, 'data'))
  writeFileSync(join(folder, 'data/cities.csv'), 'city,country\nOslo,NO\nLyon,FR\n')
  writeFileSync(join(folder, 'data/country names.jsonl'), '{"code":"NO","name":"Norway"}\n{"code":"FR","name":"France"}\n')
  cpSync(await parquetFile('zstd'), join(folder, 'data/prices.parquet'))
})
afterAll(() => rmSync(folder, { recursive: true }))

/** A plain page with this body, beside the built files. */
async function show(body, { intercept = undefined, ...options } = {}) {
  writeFileSync(join(folder, 'index.html'), `<!doctype html><html lang="en"><title>Page</title><main><h1>Page</h1>${body}</main></html>`)
  const server = await fileServer([folder], intercept)
  onTestFinished(() => server.close())
  const page = await openPage(server.url, options)
  return Object.assign(page, {
    scripts: () => server.served.map(({ path }) => path).filter(path => path.endsWith('.js')),
    button: name => page.getByRole('button', { name, exact: true }),
    editor: page.locator('.cm-content'),
    firstCell: () => cellAt(page, 0, 0).allTextContents(),
    /** Calls one of the script's exports. */
    call: code => page.evaluate(`import('/dist/embed.js').then(({ init, config, destroy }) => { ${code} })`),
  })
}

/** Holds back the answers for some files, until `release`. */
function holding(pattern) {
  const held = []
  return {
    intercept(request, response) {
      if (!pattern.test(request.url)) return false
      held.push(() => response.writeHead(200, { 'content-type': 'text/javascript' }).end(readFileSync(join(folder, request.url))))
      return true
    },
    async release() {
      await expect.poll(() => held.length).toBeGreaterThan(0)
      for (const answer of held) answer()
    },
  }
}

it('hightable/workbench is client code, and brings no package but React until it is used', () => {
  const files = new Set([join(folder, 'dist/workbench.js')])
  const packages = new Set()
  for (const file of files) {
    for (const [, name] of readFileSync(file, 'utf8').matchAll(/^import (?:.* from )?"(.+)";$/gm)) {
      if (name.startsWith('.')) files.add(join(dirname(file), name))
      else packages.add(name)
    }
  }
  expect([...packages].sort()).toEqual(['react', 'react/jsx-runtime'])
  expect(readFileSync([...files][0], 'utf8')).toMatch(/^['"]use client['"]/)
})

describe('one script tag', () => {
  it('downloads under 10 kB gzipped until a workbench is used, and then runs it on a file', async () => {
    const page = await show(block('SELECT * FROM \'data/prices.parquet\'') + SCRIPT)
    await page.waitForLoadState('networkidle')
    expect(await page.getByRole('textbox').inputValue()).toBe('SELECT * FROM \'data/prices.parquet\'')
    expect(page.scripts().reduce((sum, path) => sum + gzipSync(readFileSync(join(folder, path))).length, 0)).toBeLessThan(10_000)
    await page.button('Run').click()
    await expectValues(page)
    expect([page.workers().length, await page.button('Run').evaluate(button => button.matches(':focus'))]).toEqual([1, true])
  })

  it('takes options from its attributes, under a strict policy and with a query string', async () => {
    const query = 'SELECT name FROM cities.csv c JOIN \'country names.jsonl\' n ON c.country = n.code ORDER BY name'
    const page = await show(`${block(query)}<script type="module" src="/dist/embed.js?v=2" data-base-url="data/" data-auto-run></script>`, {
      intercept: (_, response) => void response.setHeader('content-security-policy', 'default-src \'self\'; script-src \'self\' blob:'),
    })
    await expect.poll(page.firstCell).toEqual(['France'])
    expect(await page.editor.evaluate(editor => getComputedStyle(editor).whiteSpace)).toBe('break-spaces')
    expect(page.scripts().filter(path => path === '/dist/embed.js')).toHaveLength(1)
  })

  it('goes on from what was typed while the rest was loading, with no jump', async () => {
    const { intercept, release } = holding(/mount-/)
    const page = await show(block(`\n\n    ${CITIES}\n      WHERE city &lt;&gt; 'x'\n  `) + SCRIPT, { intercept, viewport: { width: 390, height: 800 } })
    const size = async () => Math.round((await page.locator('.hightable-embed').boundingBox()).height)
    const before = await size()
    await page.keyboard.press('Tab')
    await page.keyboard.press('Control+End')
    await page.keyboard.type(' ORDER BY')
    await release()
    await page.editor.waitFor()
    await page.keyboard.type(' city')
    expect([await page.locator('.cm-line').allTextContents(), await size()]).toEqual([[CITIES, '  WHERE city <> \'x\' ORDER BY city'], before])
    await page.keyboard.press('Control+Enter')
    await expect.poll(page.firstCell).toEqual(['Lyon'])
    await page.button('Reset').click()
    expect(await page.locator('.cm-line').allTextContents()).toEqual([CITIES, '  WHERE city <> \'x\''])
  })

  it('runs a block by itself only once it is in view', async () => {
    const page = await show(`<div style="height: 3000px"></div>${block(CITIES, 'id="far" data-auto-run')}${SCRIPT}`)
    await page.waitForLoadState('networkidle')
    expect(page.scripts().join()).not.toContain('mount')
    await page.locator('#far').scrollIntoViewIfNeeded()
    await expect.poll(page.firstCell).toEqual(['Oslo'])
  })

  it.each(['light', 'dark'])('has no axe violation at 390 px, before use and after, %s', async theme => {
    const page = await show(block(CITIES, `data-theme="${theme}"`) + block(CITIES, `data-theme="${theme}" data-auto-run`) + SCRIPT, {
      viewport: { width: 390, height: 800 },
    })
    await expect.poll(page.firstCell).toEqual(['Oslo'])
    await page.evaluate(axe.source)
    expect(await page.evaluate('axe.run().then(({ violations }) => violations.map(({ id }) => id))')).toEqual([])
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390)
  })
})

describe('its functions', () => {
  const background = (page, index) => page.locator('.hightable-workbench').nth(index).evaluate(element => getComputedStyle(element).backgroundColor)

  it('config changes the workbenches on the page, and their own attributes win', async () => {
    const page = await show(block('SELECT * FROM \'cities.csv\'') + block(CITIES, 'data-theme="light"') + SCRIPT)
    await page.getByRole('textbox').first().focus()
    await page.editor.waitFor()
    await page.call('config({ theme: \'dark\', readOnly: true, baseUrl: \'/data/\', labels: { run: \'Go\' } })')
    await page.button('Go').first().click()
    await expect.poll(page.firstCell).toEqual(['Oslo'])
    expect([await background(page, 0), await background(page, 1)]).toEqual(['rgb(18, 18, 18)', 'rgb(255, 255, 255)'])
    expect([await page.editor.getAttribute('aria-readonly'), await page.locator('textarea').isEditable()]).toEqual(['true', false])
  })

  it('destroy puts a block back and ends its worker, and init takes it again', async () => {
    const page = await show(`<section>${block(CITIES, 'data-auto-run')}</section>${block(CITIES)}${SCRIPT}`)
    await expect.poll(page.firstCell).toEqual(['Oslo'])
    await page.call('destroy(document.querySelector(\'section\'))')
    expect([await page.locator('pre').allTextContents(), await page.locator('.hightable-embed').count()]).toEqual([[CITIES], 1])
    await expect.poll(() => page.workers().length).toBe(0)
    await page.call('init(document.querySelector(\'pre\'), { theme: \'dark\' }); init()')
    await expect.poll(page.firstCell).toEqual(['Oslo'])
    expect([await background(page, 0), await page.locator('.hightable-embed').count()]).toEqual(['rgb(18, 18, 18)', 2])
  })

  it('destroy while the rest is loading leaves the block alone', async () => {
    const { intercept, release } = holding(/mount-/)
    const page = await show(block(CITIES) + SCRIPT, { intercept })
    await page.button('Run').click()
    await page.call('destroy()')
    await release()
    await page.waitForLoadState('networkidle')
    expect([await page.locator('pre').count(), page.scripts().join().includes('sqlDataFrame')]).toEqual([1, false])
  })

  it('refuse a wrong option by name', async () => {
    const page = await show(block(CITIES, 'data-theme="blue"') + block(CITIES) + SCRIPT, { expectedProblems: /theme has to be .*"blue"/ })
    await expect(page.call('config({ readonly: true })')).rejects.toThrow(/the options are .*readOnly.*, not "readonly"/)
    await expect(page.call('init(document, { autoRun: 1 })')).rejects.toThrow('autoRun has to be true or false, not 1')
    expect([page.problems.length, await page.locator('pre').count(), await page.locator('.hightable-embed').count()]).toEqual([1, 1, 1])
  })
})

describe('a failure', () => {
  const refusing = pattern => ({
    intercept: (request, response) => pattern.test(request.url) && Boolean(response.writeHead(404).end()),
    expectedProblems: /404|dynamically imported/,
  })

  it('to find a file is shown, and the file that is no longer named is closed', async () => {
    const page = await show(block(CITIES, 'data-auto-run') + SCRIPT, { expectedProblems: /404/ })
    await expect.poll(page.firstCell).toEqual(['Oslo'])
    await page.editor.fill('SELECT * FROM \'gone.csv\'')
    for (let round = 0; round < 2; round++) {
      await page.button('Run').click()
      await expect.poll(() => page.getByRole('alert').allTextContents()).toEqual([expect.stringMatching(/404/)])
    }
    await expect.poll(() => page.workers().length).toBe(0)
  })

  it('to read a file names it, without its query', async () => {
    const page = await show(block('SELECT * FROM \'index.html?signature=1\'', 'data-auto-run') + SCRIPT)
    await expect.poll(() => page.getByRole('alert').allTextContents()).toEqual([expect.stringMatching(/^Could not open http\S+\/index\.html\. .*HTML page/)])
  })

  it('to load the rest is shown, with the query still there', async () => {
    const page = await show(block(CITIES) + SCRIPT, refusing(/mount-/))
    await page.button('Run').click()
    expect([await page.getByRole('alert').textContent(), await page.getByRole('textbox').inputValue()]).toEqual([expect.stringContaining('Reload'), CITIES])
  })

  it('to load the editor leaves a plain field that works', async () => {
    const page = await show(block(CITIES, 'data-auto-run') + SCRIPT, refusing(/createEditor-/))
    await expect.poll(page.firstCell).toEqual(['Oslo'])
    await page.getByRole('textbox').fill(`${CITIES} ORDER BY city`)
    await page.keyboard.press('Control+Enter')
    await expect.poll(page.firstCell).toEqual(['Lyon'])
  })
})
