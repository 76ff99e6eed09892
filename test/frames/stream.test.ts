import { exportDataFrame, streamDataFrame } from 'hightable/dataframe'
import { describe, expect, it, vi } from 'vitest'
import { readColumn } from '../support/readRows.ts'
import { eventLog, tick } from './sources.ts'

const streamOf = rows => streamDataFrame({ header: ['v'], rows })

function endless() {
  const state = { pulled: 0, ended: false }
  async function* rows() {
    try {
      for (;;) yield { v: state.pulled++ }
    } finally {
      state.ended = true
    }
  }
  return { state, frame: streamOf(rows()) }
}

describe('streamDataFrame', () => {
  it('pulls only the rows that are asked for', async () => {
    const { state, frame } = endless()
    await tick()
    expect(state.pulled).toBe(0)
    await frame.fetch({ rowStart: 0, rowEnd: 30 })
    await tick()
    expect([state.pulled, frame.numRows, frame.complete]).toEqual([30, 30, false])
  })

  it('answers a short fetch during an endless one, and ends the iterator when closed', async () => {
    const { state, frame } = endless()
    const finishing = frame.finish()
    expect(await readColumn(frame, 'v', { rowEnd: 2 })).toEqual([0, 1])
    await tick()
    frame.close()
    await expect(finishing).rejects.toMatchObject({ name: 'AbortError' })
    await vi.waitUntil(() => state.ended, { interval: 1 })
  })

  it('announces rows that trickle in, and loses none to an abort', async () => {
    let feed
    const frame = streamOf(new ReadableStream({ start: controller => { feed = controller } }))
    const log = eventLog(frame, 'numrowschange')
    const controller = new AbortController()
    const fetch = frame.fetch({ rowStart: 0, rowEnd: 100, signal: controller.signal })
    feed.enqueue({ v: 'a' })
    await vi.waitUntil(() => log.length > 0, { interval: 1 })
    controller.abort()
    await expect(fetch).rejects.toMatchObject({ name: 'AbortError' })
    feed.enqueue({ v: 'b' })
    feed.close()
    await frame.finish()
    expect(await readColumn(frame, 'v')).toEqual(['a', 'b'])
  })

  it('never passes off the rows before a failure as all', async () => {
    const frame = streamOf((async function* () {
      yield { v: 1 }
      throw new Error('cut off')
    })())
    await expect(frame.finish()).rejects.toThrow('cut off')
    await expect(frame.finish()).rejects.toThrow('cut off')
    await expect(new Response(exportDataFrame(frame, { format: 'csv' })).text()).rejects.toThrow('cut off')
    expect([await readColumn(frame, 'v'), frame.complete]).toEqual([[1], false])
  })

  it('names what is wrong with its rows', async () => {
    expect(() => streamOf(async function* () { yield {} })).toThrow('Call it first')
    await expect(streamOf([{ v: 1 }, 2]).finish()).rejects.toThrow('row 1 is of type number')
  })
})
