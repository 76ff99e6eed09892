import { expect, it } from 'vitest'
import { joinMatches } from '../../src/jobs/filter.js'

/** Slices of 10,000 rows, in each of which the first `found` match. */
async function* slices(count, found, failure, partRows = Infinity) {
  for (let at = 0; at < count; at++) {
    const rowEnd = (at + 1) * 1e4
    yield { rows: Uint32Array.from({ length: found }, (_, index) => at * 1e4 + index), rowEnd, continues: rowEnd % partRows !== 0 }
  }
  if (failure) throw failure
}

async function collect(results, into = []) {
  for await (const { rows, rowEnd } of results) into.push({ rows: [...rows], end: rowEnd / 1e4 })
  return into
}

it.each([
  ['in runs that double', 2, Infinity, [1, 3, 7, 15, 31, 47, 50]],
  ['up to the end of a stored part', 2, 20e4, [1, 3, 7, 15, 20, 36, 40, 50]],
  ['only until there are enough rows', 2000, Infinity, Array.from({ length: 50 }, (_, at) => at + 1)],
])('joins slices %s, and loses no row', async (_, found, partRows, ends) => {
  const joined = await collect(joinMatches(slices(50, found, undefined, partRows)))
  expect(joined.map(({ end }) => end)).toEqual(ends)
  expect(joined.flatMap(({ rows }) => rows).join()).toBe((await collect(slices(50, found))).flatMap(({ rows }) => rows).join())
})

it('gives what it holds before it fails', async () => {
  const given = []
  await expect(collect(joinMatches(slices(2, 1, new Error('damaged'))), given)).rejects.toThrow('damaged')
  expect(given).toEqual([{ rows: [0], end: 1 }, { rows: [1e4], end: 2 }])
})
