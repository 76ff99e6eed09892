import fc from 'fast-check'
import { arrayDataFrame, exportDataFrame, filterDataFrame, findCell, sortableDataFrame } from 'hightable/dataframe'
import { openDataFrame } from 'hightable/files'
import { parquetDataFrame } from 'hightable/parquet'
import { parquetWriteBuffer } from 'hyparquet-writer'
import { describe, expect, it, vi } from 'vitest'
import { valueBatch } from '../../src/columns/batch.ts'
import { frameOf } from '../../src/table/frameOf.ts'
import { StoredTable } from '../../src/table/sources/storedTable.ts'
import { filters, rowNumbers } from '../frames/sources.ts'
import { duckFile, recordedFile } from '../support/files.ts'
import { readColumn } from '../support/readRows.ts'
import { naiveCompare } from '../values/naiveOrder.ts'

const chunks = (length, size) => Array.from({ length: Math.ceil(length / size) }, (_, index) => [index * size, Math.min(length, (index + 1) * size)])

/** A file frame over records, with true bounds of which `hidden` are left out. The columns' pages do not line up. */
function fileOf(records, { segmentRows = 6, hidden = [] } = {}) {
  const names = Object.keys(records[0])
  const segments = chunks(records.length, segmentRows)
  const cells = (column, start, end) => records.slice(start, end).map(record => record[names[column]])
  function boundsOf(column, rowStart, rowEnd) {
    const all = cells(column, rowStart, rowEnd)
    const values = all.filter(value => value !== null && !Number.isNaN(value)).sort(naiveCompare)
    const top = all.includes(NaN) ? 'maxExceptNaN' : 'max'
    const bounds = { rowStart, rowEnd, nulls: all.filter(value => value === null).length, min: values[0], [top]: values.at(-1) }
    return Object.fromEntries(Object.entries(bounds).filter(([name]) => !hidden.includes(name)))
  }
  const source = {
    schema: { numRows: records.length, segmentStarts: segments.map(([start]) => start), columns: names.map(name => ({ name, type: {}, blockRows: 4 })) },
    read: vi.fn(async ({ column, rowStart, rowEnd }) => [valueBatch(cells(column, rowStart, rowEnd))]),
    async bounds({ column, segment, per }) {
      const [first, end] = segments[segment]
      return chunks(end - first, per === 'page' ? column + 2 : end).map(([from, to]) => boundsOf(column, first + from, first + to))
    },
  }
  return { source, frame: sortableDataFrame(frameOf(new StoredTable(source, 0), ['columnTypes'])) }
}

describe('statistics', () => {
  it('never change what a filter keeps', async () => {
    const number = fc.constantFrom(null, NaN, 0, 1, 1, 2, 3)
    const text = fc.constantFrom(null, 'a', 'a', 'b', 1)
    const tables = fc.array(fc.record({ a: number, b: text }), { minLength: 1, maxLength: 30, size: 'max' })
    const hiddenFields = fc.subarray(['nulls', 'min', 'max', 'maxExceptNaN'], { maxLength: 1 })
    await fc.assert(fc.asyncProperty(tables, filters(fc.oneof(number, text)), hiddenFields, async (records, filter, hidden) => {
      const kept = frame => rowNumbers(filterDataFrame(frame, filter))
      expect(await kept(fileOf(records, { hidden }).frame)).toEqual(await kept(arrayDataFrame(records)))
    }), { numRuns: 600 })
  })

  it('leave only the pages that may match to be read', async () => {
    const { source, frame } = fileOf(Array.from({ length: 60 }, (_, a) => ({ a })))
    const filter = { or: [{ column: 'a', op: 'in', value: [9, 100] }, { not: { column: 'a', op: '<', value: 58 } }, { column: 'a', op: 'is null' }] }
    expect(await rowNumbers(filterDataFrame(frame, filter))).toEqual([9, 58, 59])
    expect(source.read.mock.calls.map(([{ rowStart, rowEnd }]) => [rowStart, rowEnd])).toEqual([[8, 10], [58, 60]])
  })

  async function filtered(bytes, filter) {
    const file = recordedFile(bytes)
    const frame = await parquetDataFrame(file)
    file.reads.length = 0
    return { rows: await rowNumbers(filterDataFrame(frame, filter)), share: file.bytesRead() / file.byteLength }
  }

  it('spare the row groups of a real file, and lose no NaN and no JSON null', async () => {
    const path = await duckFile(`SELECT i * 1000003 AS id, CASE WHEN i = 5 THEN 'NaN'::DOUBLE ELSE i END AS x,
      (CASE WHEN i = 7 THEN 'null' ELSE '1' END)::JSON AS doc FROM range(100000) t(i)`, 'ROW_GROUP_SIZE 4096')
    const { rows, share } = await filtered(path, { column: 'id', op: '=', value: 50_000n * 1_000_003n })
    expect([rows, share < 0.05]).toEqual([[50_000], true])
    expect((await filtered(path, { column: 'x', op: '>', value: 99_998 })).rows).toEqual([5, 99_999])
    expect((await filtered(path, { column: 'doc', op: 'is null' })).rows).toEqual([7])
  })

  it('spare the pages of a real file that has an index', async () => {
    const column = { name: 'id', type: 'INT32', data: Int32Array.from({ length: 400_000 }, (_, row) => row), encoding: 'PLAIN', columnIndex: true, offsetIndex: true }
    const bytes = parquetWriteBuffer({ columnData: [column], rowGroupSize: 400_000, pageSize: 32_768, codec: 'UNCOMPRESSED' })
    const { rows, share } = await filtered(bytes, { column: 'id', op: '=', value: 200_000 })
    expect([rows, share < 0.25]).toEqual([[200_000], true])
  })
})

describe('a search of a sorted file', () => {
  it.each([3, 1])('visits the matches that it visits in an array, with segments of %i rows', async segmentRows => {
    const records = Array.from({ length: 300 }, (_, row) => ({ key: row * 7 % 300, a: row % 149 === 1 ? 'x' : null, b: row % 298 < 3 ? 'X' : 'o' }))
    const orderBy = { column: 'key' }
    async function visit(frame, backwards) {
      const found = []
      for (let after; (after = await findCell(frame, { text: 'x', after, backwards, orderBy }));) found.push(after)
      return found
    }
    for (const backwards of [false, true]) {
      const expected = await visit(sortableDataFrame(arrayDataFrame(records)), backwards)
      expect([expected.length, await visit(fileOf(records, { segmentRows }).frame, backwards)]).toEqual([8, expected])
    }
  })
})

describe('a file whose last row changes its columns', () => {
  const lines = Array.from({ length: 12_000 }, (_, n) => JSON.stringify({ n, pad: 'p'.repeat(150) }))
  const open = async () => {
    const frame = await openDataFrame(new Blob([[...lines, '{"n":-0.5,"late":"here"}'].join('\n')]))
    expect(frame.complete).toBe(false)
    return frame
  }

  it('is sorted, filtered, searched and exported as it turns out to be', async () => {
    expect(await readColumn(await open(), 'n', { rowEnd: 2, orderBy: { column: 'n' } })).toEqual([-0.5, 0])
    expect(await rowNumbers(filterDataFrame(await open(), { column: 'n', op: '<', value: 1 }))).toEqual([0, 12_000])
    expect(await findCell(await open(), { text: 'here' })).toEqual({ row: 12_000, column: 'late' })
    expect(await new Response(exportDataFrame(await open(), { format: 'csv' })).text()).toMatch(/^n,pad,late\n[^]*\n-0.5,,here\n$/)
  })
})

it('a page that is too large for the cache is read a few times for a sorted screen, not once for each row', async () => {
  const file = recordedFile(await duckFile('SELECT (hash(i) >> 1)::BIGINT AS key FROM range(400000) t(i)', 'ROW_GROUP_SIZE 400000'))
  const frame = await parquetDataFrame(file, { maxCacheBytes: 0 })
  await frame.fetch({ rowStart: 0, rowEnd: 1, columns: [], orderBy: { column: 'key' } })
  file.reads.length = 0
  const keys = await readColumn(frame, 'key', { rowEnd: 40, orderBy: { column: 'key' } })
  expect(keys).toEqual(keys.toSorted((a, b) => a < b ? -1 : 1))
  expect(file.bytesRead() / file.byteLength).toBeLessThan(10)
})
