// The features' code loads once for a page, so this file has one test, which holds it back for all that it tries.
import { arrayDataFrame, sortableDataFrame } from 'hightable'
import { expect, it, onTestFinished, vi } from 'vitest'
import { commands } from 'vitest/browser'
import { centre, click, drag, keys, pasted } from '../support/actions.ts'
import { computedFrame } from '../support/frames.ts'
import { mouse, settle, showTable } from '../support/table.tsx'

const CODE = '/features/onDemand.ts'

it('loses nothing that the reader does before the code of the features has loaded', async () => {
  // A table that appears under the pointer loads the code, and an earlier file may have left the pointer anywhere.
  await mouse('mouseMoved', 900, 650)
  await commands.holdRequests(CODE)
  onTestFinished(() => commands.releaseRequests())
  const show = props => showTable({ data: computedFrame(50, 3), focus: false, ...props }, { css: 'width: 600px; height: 130px' })
  const resized = show({ columnConfiguration: { c0: { width: 100 } } })
  const ranged = show()
  const onSelectionChange = vi.fn()
  const sorted = show({
    // With events, its selection would have the code load at once.
    data: { ...sortableDataFrame(arrayDataFrame([{ n: 3 }, { n: 1 }, { n: 2 }])), eventTarget: undefined },
    defaultSelection: { ranges: [{ start: 0, end: 1 }] },
    onSelectionChange,
  })
  const searched = show({ find: true })
  await settle()
  expect(await commands.releaseRequests()).toBe(0)
  await commands.holdRequests(CODE)

  const [x, y] = centre(resized.header(0).querySelector('[role=separator]'))
  await drag([x, y], [x + 60, y])
  await drag(centre(ranged.cell(0, 0)), centre(ranged.cell(1, 1)))
  await click(sorted.header(0))
  await expect.poll(() => sorted.texts(0)).toEqual(['1', '2', '3'])
  await click(resized.cell(1, 1))
  await keys('Control+c')
  await click(searched.cell(0, 0))
  await keys('Control+f', 'r', '4', '2')
  expect([resized.header(0).offsetWidth, onSelectionChange.mock.calls]).toEqual([100, []])

  expect(await commands.releaseRequests()).toBe(1)
  await expect.poll(() => searched.all('mark').at(0)?.textContent).toBe('r42')
  await expect.poll(() => resized.header(0).offsetWidth).toBe(160)
  await expect.poll(() => ranged.all('[role=gridcell][aria-selected]').length).toBe(4)
  await expect.poll(sorted.selectedRows).toEqual([2])
  await expect.poll(pasted).toBe('r1 c1')
})
