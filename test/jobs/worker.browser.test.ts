import { exportDataFrame, filterDataFrame, findCell, profileColumn, sortableDataFrame } from 'hightable/dataframe'
import { openDataFrame } from 'hightable/files'
import { parquetDataFrame } from 'hightable/parquet'
import { parquetWriteBuffer } from 'hyparquet-writer'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { describeContract, HEADER, RECORDS, RECORDS_CSV } from '../frames/contractSuite.ts'
import { eventLog } from '../frames/sources.ts'
import { readColumn } from '../support/readRows.ts'

const TYPES = { id: 'INT32', word: 'STRING', score: 'DOUBLE' }
const columnData = HEADER.map(name => ({ name, type: TYPES[name], data: RECORDS.map(record => record[name]) }))
const small = parquetWriteBuffer({ columnData, rowGroupSize: 256 })

describeContract('parquetDataFrame in a worker', () => parquetDataFrame(small))
describeContract('openDataFrame in a worker', () => openDataFrame(new Blob([RECORDS_CSV])))

const ROWS = 60_000
const large = parquetWriteBuffer({ columnData: [{ name: 'v', type: 'INT32', data: Int32Array.from({ length: ROWS }, (_, row) => row * 7919 % ROWS) }] })
const orderBy = { column: 'v', direction: 'descending' }

async function opened(source = large) {
  const post = vi.spyOn(Worker.prototype, 'postMessage')
  const frame = await parquetDataFrame(source)
  onTestFinished(() => frame.close())
  const calls = (...methods) => post.mock.calls.flatMap(([{ hightable }]) => hightable).filter(({ method }) => methods.includes(method))
  const jobs = () => calls('nextOfJob', 'take').flatMap(({ method, argument }) => method === 'take' ? method : argument.job?.name ?? [])
  return { frame, calls, jobs, worker: post.mock.contexts[0] }
}

/** The same file, whose reads wait while it is held. */
function gated() {
  let gate
  const source = {
    byteLength: large.byteLength,
    waiting: 0,
    async slice(start, end) {
      if (gate) source.waiting++
      await gate
      return large.slice(start, end)
    },
    hold() {
      let open
      gate = new Promise(resolve => { open = resolve })
      return () => open(gate = undefined)
    },
  }
  return source
}

describe('whole-column work on a file', () => {
  it('is done in the worker, through any stack of views, and no column comes to the page', async () => {
    const { frame, calls, jobs } = await opened()
    const log = eventLog(frame, 'progress')
    expect(await readColumn(frame, 'v', { rowEnd: 2, orderBy })).toEqual([59_999, 59_998])
    expect(log.at(-1)).toEqual({ task: 'sort', done: ROWS, total: ROWS })
    const view = sortableDataFrame(filterDataFrame(filterDataFrame(frame, { column: 'v', op: '<', value: 50_000 }), { column: 'v', op: '>', value: 9 }))
    expect(await findCell(view, { text: '777', orderBy })).toEqual({ row: 222, column: 'v' })
    expect(await profileColumn(view, 'v')).toMatchObject({ count: 49_990, min: 10, max: 49_999 })
    const selection = { ranges: [{ start: 1, end: 2 }, { start: 49_989, end: 49_990 }] }
    expect(await new Response(exportDataFrame(view, { format: 'csv', orderBy, selection })).text()).toBe('v\n49998\n10\n')
    expect([new Set(jobs()), calls('read')]).toEqual([new Set(['sort', 'take', 'filter', 'find', 'profile', 'export']), []])
  })

  it('counts the cells that the formula guard changed', async () => {
    const { frame, jobs } = await opened(parquetWriteBuffer({ columnData: [{ name: '@v', type: 'STRING', data: ['=1', 'a', '+47 555'] }] }))
    const onEscape = vi.fn()
    await new Response(exportDataFrame(frame, { format: 'csv', onEscape })).text()
    expect([onEscape.mock.calls, jobs()]).toEqual([[[3]], ['export']])
  })

  it('gathers the next sorted screens with the first', async () => {
    const { frame, jobs } = await opened()
    for (let rowStart = 0; rowStart < 4000; rowStart += 40) await frame.fetch({ rowStart, rowEnd: rowStart + 40, orderBy })
    expect(await findCell(frame, { text: '59900', orderBy })).toEqual({ row: 99, column: 'v' })
    expect(jobs()).toEqual(['sort', 'take'])
  })

  it('leaves the worker free for the screen, and can be cancelled', async () => {
    const source = gated()
    const { frame, calls } = await opened(source)
    const open = source.hold()
    const controller = new AbortController()
    const sorting = frame.fetch({ rowStart: 0, rowEnd: 1, orderBy, signal: controller.signal })
    await vi.waitUntil(() => source.waiting > 0)
    expect(await frame.columnChunks('v')).not.toEqual([])
    controller.abort()
    await expect(sorting).rejects.toMatchObject({ name: 'AbortError' })
    await expect.poll(() => calls('endJob').length).toBe(1)
    open()
    expect(await readColumn(frame, 'v', { rowEnd: 1, orderBy })).toEqual([59_999])
  })

  it('ends with the stream of an export, and with the last caller of a filter', async () => {
    const { frame, calls } = await opened()
    const reader = exportDataFrame(frame, { format: 'jsonl' }).getReader()
    await reader.read()
    await reader.cancel()
    const view = filterDataFrame(frame, { column: 'v', op: '>', value: 9 })
    await view.fetch({ rowStart: 0, rowEnd: 1, columns: [] })
    view.close()
    await expect.poll(() => calls('endJob').length).toBe(2)
    expect(calls('nextOfJob').length).toBeLessThan(5)
  })

  it('fails when the worker dies', async () => {
    const source = gated()
    const { frame, worker } = await opened(source)
    source.hold()
    const profiling = profileColumn(frame, 'v')
    await vi.waitUntil(() => source.waiting > 0)
    worker.dispatchEvent(new ErrorEvent('error', { message: 'out of memory' }))
    await expect(profiling).rejects.toThrow('stopped: out of memory')
  })
})
