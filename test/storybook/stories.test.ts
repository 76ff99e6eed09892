import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, it } from 'vitest'
import { fileServer } from '../../scripts/fileServer.ts'
import { fromRoot } from '../../scripts/paths.ts'
import { chromiumPages, userEnvironment } from '../support/pages.ts'

// Built while tests are collected, so that each story is a test of its own.
const folder = mkdtempSync(join(tmpdir(), 'hightable-storybook-'))
const build = spawnSync(`npx --no -- storybook build --output-dir "${folder}"`, { cwd: fromRoot(), env: userEnvironment(), shell: true, encoding: 'utf8' })
if (build.status !== 0) throw new Error(`Storybook did not build:\n${build.stdout}\n${build.stderr}`)
const stories = Object.values(JSON.parse(readFileSync(join(folder, 'index.json'), 'utf8')).entries).filter(entry => entry.type === 'story')
const server = await fileServer([folder])
const openPage = chromiumPages()

afterAll(async () => {
  await server.close()
  rmSync(folder, { recursive: true })
})

it.each(stories.map(story => [`${story.title}: ${story.name}`, story]))('%s opens with no error or warning', async (_, { id, tags }) => {
  const page = await openPage(`${server.url}iframe.html?id=${id}`)
  const expected = page.locator('#storybook-root').locator(tags.includes('no-grid') ? '[role=alert]' : '[role=grid], [role=treegrid]').first()
  // A story that throws never shows it, and the error is then what the test should report.
  await expect.poll(async () => page.problems.length > 0 || await expected.isVisible()).toBe(true)
  expect(page.problems).toEqual([])
  // What a story logs while its play function runs, or as its first frames are drawn, counts too.
  await page.waitForFunction(() => ['finished', 'errored'].includes(window.__STORYBOOK_PREVIEW__.currentRender?.phase))
  await page.evaluate(() => new Promise(resolve => requestAnimationFrame(() => requestAnimationFrame(resolve))))
})

it.each([['light', 'rgb(255, 255, 255)'], ['dark', 'rgb(18, 18, 18)']])('a table fills the window, and follows the toolbar\'s %s scheme', async (scheme, color) => {
  const page = await openPage(`${server.url}iframe.html?id=basics--small-array&globals=colorScheme:${scheme}`)
  const drawn = await page.locator('.hightable').evaluate(table => [table.offsetWidth, table.offsetHeight, getComputedStyle(table).backgroundColor])
  expect(drawn).toEqual([1280, 720, color])
})
