import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'vite'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { browserPages, firstColumn, folderWith, here, inPackage, resolved, serveFolders } from './support.ts'

const site = folderWith({
  'data/pets.csv': 'name,legs\nhen,2\ncat,4\n',
  'article.html': `<!doctype html>
    <pre class="hightable-sql" id="pets" data-auto-run data-read-only data-theme="dark">SELECT name FROM 'pets.csv' ORDER BY name</pre>
    <script type="module" src="/hightable/embed.js" data-base-url="/data/"></script>`,
})
const newPage = browserPages()
let server

beforeAll(async () => {
  await build({ configFile: false, root: here('page'), logLevel: 'error', build: { outDir: site, emptyOutDir: false, minify: false } })
  for (const name of ['embed.js', 'embed']) cpSync(inPackage(`dist/${name}`), join(site, 'hightable', name), { recursive: true })
  server = await serveFolders(site)
})
afterAll(() => server?.close())

async function open(show, props = {}, stored = {}) {
  const page = await newPage({ viewport: { width: 840, height: 440 } })
  await page.addInitScript(stored => { for (const [key, text] of Object.entries(stored)) localStorage.setItem(key, text) }, stored)
  await page.goto(`${server.url}index.html?${new URLSearchParams({ show, props: JSON.stringify(props) })}`)
  return page
}

describe('a CSS variable on a parent', () => {
  const cell = (page, name) => page.getByRole('gridcell', { name, exact: true })
  const editor = page => page.locator('[role=textbox][contenteditable=true]')
  const set = (page, name, value) => page.evaluate(([name, value]) => document.body.style.setProperty(name, value), [name, value])

  /** Each brings a page to where some variables show. */
  const SCENES = {
    async rows() {
      const page = await open('rows', { defaultSelection: { ranges: [{ start: 0, end: 1 }] }, defaultOrderBy: { column: 'id' } })
      await cell(page, 'Lyon').hover()
      return page
    },
    async found() {
      const page = await open('rows', { find: true, labels: { find: 'Find' } })
      await cell(page, 'Oslo').click()
      await page.keyboard.press('ControlOrMeta+f')
      await page.locator('input').and(page.getByLabel('Find', { exact: true })).fill('Lyon')
      await page.keyboard.press('Enter')
      return page
    },
    async loading() {
      const page = await open('loading')
      await page.locator('[role=gridcell][aria-busy=true]').first().waitFor()
      return page
    },
    async failed() {
      const page = await open('failed')
      await page.getByText('No cells today').first().waitFor()
      return page
    },
    async workbench() {
      const page = await open('workbench')
      await editor(page).waitFor()
      return page
    },
  }

  /** How many pixels of the page are close to magenta, which no default is. No class or element has to stay for this. */
  async function magentaPixels(page) {
    return page.evaluate(async png => {
      const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${png}`)).blob())
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d')
      context.drawImage(image, 0, 0)
      const { data } = context.getImageData(0, 0, image.width, image.height)
      let count = 0
      for (let at = 0; at < data.length; at += 4) if (Math.min(data[at], data[at + 2]) - data[at + 1] > 110) count++
      return count
    }, (await page.screenshot()).toString('base64'))
  }

  it.each([
    ['--hightable-background', 'rows'],
    ['--hightable-color', 'rows'],
    ['--hightable-accent-color', 'rows'],
    ['--hightable-muted-color', 'rows'],
    ['--hightable-border-color', 'rows'],
    ['--hightable-header-background', 'rows'],
    ['--hightable-hover-background', 'rows'],
    ['--hightable-selection-background', 'rows'],
    ['--hightable-placeholder-color', 'loading'],
    ['--hightable-error-color', 'failed'],
    ['--hightable-match-background', 'found'],
    ['--hightable-match-color', 'found'],
    ['--hightable-background', 'workbench'],
    ['--hightable-keyword-color', 'workbench'],
    ['--hightable-string-color', 'workbench'],
    ['--hightable-number-color', 'workbench'],
  ])('%s colours the page with %s', async (name, scene) => {
    const page = await SCENES[scene]()
    expect(await magentaPixels(page)).toBe(0)
    await set(page, name, '#f0f')
    await expect.poll(() => magentaPixels(page)).toBeGreaterThan(0)
  })

  it.each([
    ['--hightable-font-family', 'rows', 'fontFamily', 'cursive'],
    ['--hightable-font-size', 'rows', 'fontSize', '17px'],
    ['--hightable-cell-padding', 'rows', 'paddingLeft', '3px'],
    ['--hightable-code-font-family', 'workbench', 'fontFamily', 'cursive'],
  ])('%s shapes the page with %s', async (name, scene, property, value) => {
    const page = await SCENES[scene]()
    const values = () => (scene === 'rows' ? cell(page, 'Lyon') : editor(page))
      .evaluate((element, property) => [element, ...element.querySelectorAll('*')].map(part => getComputedStyle(part)[property]), property)
    expect(await values()).not.toContain(value)
    await set(page, name, value)
    await expect.poll(values).toContain(value)
  })

  it('is read by hightable/style.css too', () => {
    const css = readFileSync(resolved('hightable/style.css'), 'utf8')
    for (const name of ['background', 'color', 'accent-color']) expect(css).toMatch(new RegExp(`var\\(\\s*--hightable-${name}\\s*[,)]`))
  })
})

describe('a column layout of version 1', () => {
  const LAYOUT = `{"version":1,"order":["wide","gone","loose","back","id","city"],"columns":{
    "city":{"width":180,"pinned":"start"},"id":{"width":90,"pinned":"end"},"price":{"hidden":true},"wide":{"width":390},
    "loose":{"width":null,"pinned":null},"back":{"hidden":false},"gone":{"width":50}}}`
  const columnConfiguration = { loose: { width: 380, pinned: 'start' }, back: { hidden: true, width: 70 }, note: { width: 75 }, extra: { width: 80 } }

  /** The headers that are drawn, by name, in their order. */
  async function headers(page) {
    const drawn = await page.getByRole('columnheader').evaluateAll(cells => cells.map(cell => {
      const { x, width } = cell.getBoundingClientRect()
      return { name: /^[a-z]*/.exec(cell.textContent.trim())[0], index: Number(cell.ariaColIndex), x, width }
    }))
    return Object.fromEntries(drawn.filter(({ index }) => index > 1).sort((a, b) => a.index - b.index).map(({ name, ...box }) => [name, box]))
  }

  it.each([
    ['in storage', { cacheKey: 'orders' }, { 'hightable:orders': LAYOUT }],
    ['in storage, with no version', { cacheKey: 'orders' }, { 'hightable:orders': LAYOUT.replace('"version":1,', '') }],
    ['as a prop', { columnLayout: JSON.parse(LAYOUT) }, {}],
  ])('opens whole %s', async (_, props, stored) => {
    const page = await open('rows', { ...props, columnConfiguration }, stored)
    await expect.poll(() => firstColumn(page)).toEqual(['Oslo', 'Lyon', expect.any(String)])
    const before = await headers(page)
    await page.getByRole('grid').evaluate(grid => { grid.scrollLeft = 1000 })
    await expect.poll(async () => Object.keys({ ...before, ...await headers(page) })).toContain('extra')
    await expect.poll(async () => (await headers(page)).loose.x).toBeLessThan(before.loose.x)
    const after = await headers(page)
    const all = Object.entries({ ...before, ...after }).sort(([, a], [, b]) => a.index - b.index)

    expect(all.map(([name]) => name)).toEqual(['city', 'wide', 'loose', 'back', 'note', 'extra', 'id'])
    expect(Object.fromEntries(all.map(([name, { width }]) => [name, width]))).toMatchObject({ city: 180, wide: 390, back: 70, id: 90 })
    expect(after.loose.width).toBeLessThan(200)
    expect([after.city.x, after.id.x]).toEqual([before.city.x, before.id.x])
  })
})

describe('the embed', () => {
  it('takes its attributes, from the script and from a block', async () => {
    const page = await newPage()
    await page.goto(`${server.url}article.html`)
    await expect.poll(() => firstColumn(page)).toEqual(['cat', 'hen'])
    const block = page.locator('.hightable-embed#pets')
    expect(await block.getByRole('grid').evaluate(grid => getComputedStyle(grid).colorScheme)).toBe('dark')
    const isEditable = editor => editor.readOnly === false || editor.isContentEditable && editor.ariaReadOnly !== 'true'
    expect(await block.getByRole('textbox').first().evaluate(isEditable)).toBe(false)
  })
})
