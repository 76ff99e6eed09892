import fc from 'fast-check'
import { convertV1ToDataFrame, filterDataFrame, pagedDataFrame, sortableDataFrame } from 'hightable/dataframe'
import { expect, it } from 'vitest'
import { sortedRecords } from '../frames/contractSuite.ts'

const HEADER = ['id', 'v']
const paged = (read, numRows, maxCacheBytes) =>
  pagedDataFrame({ header: HEADER, numRows, pageSize: 7, maxCacheBytes, fetchPage: want => read(want.rowStart, want.rowEnd) })
const SOURCES = {
  paged,
  growing: (read, _, maxCacheBytes) => paged(read, undefined, maxCacheBytes),
  legacy: (read, numRows, maxCacheBytes) => convertV1ToDataFrame({ header: HEADER, numRows, rows: ({ start, end }) => read(start, end) }, { maxCacheBytes }),
}

const fetches = fc.record({
  rowStart: fc.nat(35),
  rows: fc.integer({ min: 1, max: 12 }),
  orderBy: fc.constantFrom(undefined, { column: 'v' }, { column: 'v', direction: 'descending' }),
  aborts: fc.boolean(),
})

it.each(Object.keys(SOURCES))('a view of a %s frame gives current rows, however fetches, aborts and changes interleave', async kind => {
  const inputs = [fc.scheduler(), fc.array(fetches, { minLength: 2, maxLength: 6 }), fc.nat(2), fc.constantFrom(0, 1e6)]
  await fc.assert(fc.asyncProperty(...inputs, async (scheduler, wants, changes, maxCacheBytes) => {
    const recordsAt = version => Array.from({ length: 60 }, (_, id) => ({ id, v: (id * 7 + version * 11) % 60 }))
    let records = recordsAt(0)
    const source = SOURCES[kind]((start, end) => scheduler.schedule(Promise.resolve(records.slice(start, end))), 60, maxCacheBytes)
    const view = filterDataFrame(sortableDataFrame(source), { column: 'v', op: '>=', value: 10 }, { maxCacheBytes })
    const later = work => void scheduler.schedule(Promise.resolve()).then(work)
    for (let version = 1; version <= changes; version++) {
      later(() => {
        records = recordsAt(version)
        source.invalidate()
      })
    }
    await scheduler.waitFor(Promise.all(wants.map(async ({ rowStart, rows, orderBy, aborts }) => {
      await scheduler.schedule(Promise.resolve())
      const controller = new AbortController()
      if (aborts) later(() => controller.abort())
      const before = { records }
      const error = await view.fetch({ rowStart, rowEnd: rowStart + rows, orderBy, signal: controller.signal }).catch(error => error)
      if (error && controller.signal.aborted) return void expect(error.name).toBe('AbortError')
      expect(error).toBeUndefined()
      const expected = sortedRecords(records.filter(({ v }) => v >= 10), orderBy).slice(rowStart, rowStart + rows)
      const shown = expected.map((_, index) => view.getCell({ row: rowStart + index, column: 'id', orderBy })?.value)
      // Between the end of a fetch and this look, a change or, with no cache, a later fetch may unload cells. They are never stale.
      const mayBeGone = before.records !== records || maxCacheBytes === 0
      expect(shown).toEqual(expected.map(({ id }, index) => mayBeGone && shown[index] === undefined ? undefined : id))
    })))
  }), { numRuns: 40 })
})
