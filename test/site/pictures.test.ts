import { expect, it } from 'vitest'
import { cellAt } from '../support/pages.ts'
import { viewerSite } from './site.ts'

const site = viewerSite()
const GIF = 'R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7'

it('shows thumbnails and wraps rows, and fetches an image only once the reader allows it', async () => {
  site.write('far.gif', Buffer.from(GIF, 'base64'))
  const far = new URL(site.dataUrl('far.gif'), site.url).href
  const sql = `SELECT {bytes: from_base64('${GIF}'), path: 'a.gif'} AS image, CASE WHEN i = 1 THEN '${far}' ELSE 'data:image/gif;base64,${GIF}' END AS mixed,
    '${far}' AS address, unhex(md5(i::TEXT)) AS hash, repeat('line' || chr(10), 9) || 'needle' || i AS text FROM range(500) t(i)`
  await site.copy(sql, 'chats.parquet')
  const page = await site.open(`?url=${site.dataUrl('chats.parquet')}`, { viewport: { width: 1440, height: 800 } })
  const pictures = row => expect.poll(() => Promise.all([0, 1, 2, 3].map(column => cellAt(page, row, column).evaluate(cell => cell.querySelector('img')?.naturalWidth ?? 0))))
  const height = () => expect.poll(() => cellAt(page, 0, 4).evaluate(cell => cell.parentElement.offsetHeight))
  const fetches = () => site.requests.filter(request => request.includes('far.gif')).length
  await pictures(0).toEqual([1, 1, 0, 0])
  await pictures(1).toEqual([1, 0, 0, 0])
  await height().toBe(33)

  await page.button('Profiles').click()
  await page.button('Height').click()
  await page.getByLabel('All lines').click()
  await height().toBe(15 + 10 * 18)
  await page.getByLabel('A few lines').click()
  await height().toBe(15 + 4 * 18)
  expect([fetches(), await page.violations()]).toEqual([0, []])
  await page.getByLabel('Load images from the web').click()
  await pictures(1).toEqual([1, 1, 1, 0])
  await page.keyboard.press('Escape')

  await page.button('Find').click()
  await page.keyboard.type('needle321')
  await expect.poll(() => cellAt(page, 321, 4).textContent()).toMatch(/^….{0,30}needle321$/)

  const before = fetches()
  const linked = await site.open(page.url())
  await cellAt(linked, 0, 0).locator('img').waitFor()
  expect([await cellAt(linked, 0, 2).textContent(), fetches()]).toEqual([far, before])
})
