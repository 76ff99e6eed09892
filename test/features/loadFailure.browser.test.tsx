// The features' code loads once for a page, so this file has one test.
import { expect, it, onTestFinished, vi } from 'vitest'
import { cdp, page } from 'vitest/browser'
import { click, focused, keys, menuItems } from '../support/actions.ts'
import { computedFrame } from '../support/frames.ts'
import { settle, showTable } from '../support/table.tsx'

it('says when the code of the features cannot be loaded, works on without it, and gets it on Retry', async () => {
  const block = urls => cdp().send('Network.setBlockedURLs', { urls })
  await cdp().send('Network.enable')
  await block(['*/features/onDemand.ts*'])
  onTestFinished(() => block([]))
  const onError = vi.fn()
  const table = showTable({ data: computedFrame(50), onError })
  const alert = () => table.all('[role=alert] > span').at(0)?.textContent
  const openMenu = () => click(table.header(0).querySelector('[aria-haspopup]'))
  const retry = () => page.getByRole('button', { name: 'Retry' }).click()

  // This only tries to load it ahead of need.
  await keys('ArrowDown')
  await settle()
  expect([focused(), alert(), onError.mock.calls]).toEqual([[1, 0], undefined, []])

  await openMenu()
  await expect.poll(alert).toBe('Part of the table\'s code could not be loaded. Retry, or reload the page.')
  expect(onError.mock.calls).toMatchObject([[{ message: alert(), cause: expect.any(TypeError) }]])
  await retry()
  await expect.poll(() => onError.mock.calls.length).toBe(2)

  await block([])
  await retry()
  await expect.poll(alert).toBeUndefined()
  await openMenu()
  await expect.poll(() => menuItems().length).toBeGreaterThan(0)
  expect(onError).toHaveBeenCalledTimes(2)
})
