import { expect, it } from 'vitest'
import { exportDataFrame } from 'hightable/dataframe'
import { forgetfulFrame } from './sources.ts'

it('finishes a job whose rows another reader pushes out for as long as one task lasts', async () => {
  const records = Array.from({ length: 300 }, (_, id) => ({ id }))
  const frame = forgetfulFrame(records)
  let isRivalBusy
  // Through a wrapper, a job cannot know who else reads the frame. That one's turn comes between a fetch and the reading of it.
  const wrapper = {
    ...frame,
    async fetch(want) {
      if (isRivalBusy === undefined) {
        isRivalBusy = true
        const { port1, port2 } = new MessageChannel()
        port1.onmessage = () => {
          isRivalBusy = false
          port1.close()
        }
        port2.postMessage(undefined)
      }
      await frame.fetch(want)
      if (isRivalBusy) await frame.fetch({ rowStart: 299, rowEnd: 300 })
    },
  }
  expect(await new Response(exportDataFrame(wrapper, { format: 'csv' })).text()).toBe(`id\n${records.map(({ id }) => `${id}\n`).join('')}`)
})
