import { arrayDataFrame, exportDataFrame, filterDataFrame, findCell, profileColumn, sortableDataFrame } from 'hightable/dataframe'
import { describe, expect, it } from 'vitest'
import { forgetfulFrame } from '../frames/sources.ts'
import { computedFrame } from '../support/frames.ts'

/** Each goes over all of the column c0. */
const JOBS = Object.entries({
  sort: async (frame, signal) => sortableDataFrame(frame).fetch({ rowStart: 0, rowEnd: 1, orderBy: { column: 'c0' }, signal }),
  filter: async (frame, signal) => filterDataFrame(frame, { column: 'c0', op: 'is null' }).fetch({ rowStart: 0, rowEnd: 1, signal }),
  find: (frame, signal) => findCell(frame, { text: 'nowhere', signal }),
  profile: (frame, signal) => profileColumn(frame, 'c0', { signal }),
  export: async (frame, signal) => exportDataFrame(frame, { format: 'csv', signal }).pipeTo(new WritableStream()),
})

const good = () => computedFrame(10, 1)
const fetch = async () => undefined

describe.each(JOBS)('%s', (_, run) => {
  it.each([
    ['a repeated name', { ...good(), header: ['c0', 'c0'] }, '"c0" is repeated'],
    ['a negative length', { ...good(), numRows: -1 }, 'numRows has to be a whole number'],
    ['a fetch that loads nothing', { ...good(), fetch, getCell: () => undefined }, 'does not give column "c0" of row 0'],
    ['a bare value', { ...good(), getCell: () => 0 }, 'not a bare number'],
    ['a bare object', { ...good(), getCell: () => new Date() }, 'not a bare object'],
    ['no end and no more rows', { ...good(), fetch, complete: false }, 'brought no more'],
    ['an array for a frame', [], 'Wrap it in arrayDataFrame'],
    ['a promise for a frame', Promise.resolve(), 'Await it first'],
  ])('gives one clear error for %s', async (_, frame, message) => {
    await expect(run(frame)).rejects.toThrow(message)
  })

  it('gives way to the event loop, and can be cancelled', async () => {
    const controller = new AbortController()
    setTimeout(() => controller.abort(), 5)
    await expect(run(computedFrame(20_000_000, 1), controller.signal)).rejects.toMatchObject({ name: 'AbortError' })
  })
})

it('all jobs at once get through a frame that keeps only its latest fetch', async () => {
  const frame = forgetfulFrame(Array.from({ length: 3000 }, (_, row) => ({ c0: row * 7 % 3000, c1: row })))
  await expect(Promise.all([...JOBS, ...JOBS].map(([, run]) => run(frame)))).resolves.toHaveLength(10)
})

it.each(JOBS.slice(0, 2))('%s gets through a frame that sends update at every fetch', async (_, run) => {
  const frame = { ...good(), eventTarget: new EventTarget(), fetch: async () => frame.eventTarget.dispatchEvent(new Event('update')) }
  await expect(run(frame)).resolves.toBeUndefined()
})

it('gives the shape of an order where a thenBy is an array', async () => {
  const orderBy = { column: 'a', thenBy: [{ column: 'a' }] }
  await expect(sortableDataFrame(arrayDataFrame([{ a: 1 }])).fetch({ rowStart: 0, rowEnd: 1, orderBy })).rejects.toThrow('orderBy has to be { column')
})

it('names a thenBy that leads back to itself', async () => {
  const orderBy = { column: 'a' }
  orderBy.thenBy = orderBy
  await expect(sortableDataFrame(arrayDataFrame([{ a: 1 }])).fetch({ rowStart: 0, rowEnd: 1, orderBy })).rejects.toThrow('lead back to itself')
})
