import { arrayDataFrame, streamDataFrame } from 'hightable/dataframe'
import { openDataFrame } from 'hightable/files'
import { exportParquet, parquetDataFrame } from 'hightable/parquet'
import { parquetMetadata } from 'hyparquet'
import { randomBytes } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { expect, it, vi } from 'vitest'
import { duckFile } from '../../../support/files.ts'
import { computedFrame, lazyFrame, never } from '../../../support/frames.ts'
import { readColumn } from '../../../support/readRows.ts'
import { columnFrame, readBack, tableFrame } from './readBack.ts'

const INT32 = { kind: 'integer', bits: 32, signed: true }
const aMoment = () => new Promise(resolve => setTimeout(resolve, 20))

it('reads one row group ahead of its reader, and nothing once it is cancelled', async () => {
  let lastRow = -1
  const frame = { ...computedFrame(1e9, 1), columnTypes: { c0: INT32 }, getCell: ({ row }) => ({ value: lastRow = row }) }
  const reader = exportParquet(frame).getReader()
  await aMoment()
  expect(lastRow).toBe(-1)
  await reader.read()
  const ahead = lastRow
  expect(ahead).toBeLessThan(150_000)
  await aMoment()
  await reader.cancel()
  await aMoment()
  expect(lastRow).toBe(ahead)
})

it('ends a row group early where rows are large', async () => {
  const value = randomBytes(2 ** 22)
  const stream = exportParquet(columnFrame(Array.from({ length: 17 }, () => value.subarray()), { kind: 'binary' }))
  let footer
  for await (const part of stream) footer = part
  expect(parquetMetadata(footer.buffer).row_groups.map(group => group.num_rows)).toEqual([16n, 1n])
})

it('aborts the fetch that it waits for', async () => {
  const frame = lazyFrame(10, 1, never)
  const controller = new AbortController()
  const reading = exportParquet(frame, { signal: controller.signal }).getReader().read()
  await expect.poll(() => frame.calls.length).toBe(1)
  controller.abort()
  await expect(reading).rejects.toMatchObject({ name: 'AbortError' })
  expect(frame.calls[0].signal.aborted).toBe(true)
})

it('writes many pages and row groups, which can be read from any row', async () => {
  const query = `SELECT CASE WHEN i > 9000 THEN 'w' || CASE WHEN i < 20000 THEN i % 3 ELSE i END END AS word, range(i % 3) AS list, i % 5 = 0 AS flag
    FROM range(135000) t(i)`
  const source = await parquetDataFrame(readFileSync(await duckFile(query)))
  const onProgress = vi.fn()
  const { frame, sql } = await readBack(source, { onProgress })
  expect(frame.metadata.rowGroups.map(({ numRows }) => numRows)).toEqual([131_072, 3928])
  expect((await frame.columnChunks('word'))[0].encodings).toEqual(expect.arrayContaining(['RLE_DICTIONARY', 'PLAIN']))
  expect(await sql(`SELECT count(*) FROM t POSITIONAL JOIN (${query}) s WHERE t IS NOT DISTINCT FROM s`)).toEqual([[135_000n]])
  for (const column of source.header) {
    for (const rowStart of [8100, 100_000, 131_000]) {
      const range = { rowStart, rowEnd: rowStart + 200 }
      expect(await readColumn(frame, column, range)).toEqual(await readColumn(source, column, range))
    }
  }
  expect([onProgress.mock.calls[0], onProgress.mock.lastCall]).toEqual([0, 135_000].map(done => [{ task: 'export', done, total: 135_000 }]))
})

it('writes bounds in the order of each type, and none beside a NaN or for long text', async () => {
  const cases = [
    [{ ...INT32, signed: false }, [1, 2 ** 32 - 1]],
    [{ kind: 'integer', bits: 64, signed: false }, [1n, 2n ** 64n - 1n]],
    [{ kind: 'float', bits: 16 }, [-2, 0.5]],
    ...[4, 15, 30].map(precision => [{ kind: 'decimal', precision, scale: 2 }, ['-1.25', '0.50']]),
    [{ kind: 'string' }, ['\uffff', '🙂']],
    [{ kind: 'boolean' }, [false, true]],
    [{ kind: 'timestamp', unit: 'us', utc: true }, ['1969-01-01T00:00:00Z', '2024-01-01T00:00:00Z']],
    [{ kind: 'float', bits: 64 }, [1, NaN], {}],
    [{ kind: 'string' }, ['a', 'b'.repeat(300)], {}],
  ]
  const { frame, sql } = await readBack(tableFrame(cases.map(([type, [min, max]], index) => ({ name: `c${index}`, type, values: [max, null, min] }))))
  for (const [index, [, [min, max], bounds = { min, max }]] of cases.entries()) {
    expect((await frame.columnChunks(`c${index}`))[0].statistics).toEqual({ nulls: 1, ...bounds })
  }
  expect(await sql(`SELECT count(*) FROM t WHERE c0 > 2147483648 AND c1 > 2 AND c5 > 0 AND c6 = '🙂' AND c9 > 2`)).toEqual([[1n]])
})

it('keeps odd names, and refuses a file of no columns', async () => {
  const names = ['a', 'A', 'x.y', 'K/L', '__proto__', 'constructor', '', ' 🙂\n', 'schema']
  const { frame, ours, sql } = await readBack(tableFrame(names.map((name, index) => ({ name, values: [{ [name]: index }] }))))
  const row = names.map((name, index) => ({ [name]: index }))
  expect([frame.header, await ours()]).toEqual([names, [row]])
  expect(await sql('SELECT to_json(COLUMNS(*)) FROM t')).toEqual([row.map(value => JSON.stringify(value))])
  await expect(readBack(arrayDataFrame([]))).rejects.toThrow('needs at least one column')
  expect(() => exportParquet(frame, { columns: ['missing'] })).toThrow('missing')
})

it('reads a growing frame to its end, and gives a text file the types that it turns out to have', async () => {
  async function* rows() {
    for (let n = 0; n < 1000; n++) yield { n }
  }
  expect((await readBack(streamDataFrame({ header: ['n'], rows: rows() }))).frame.numRows).toBe(1000)
  const { frame } = await readBack(await openDataFrame(new Blob([`n,note\n${`1,${'x'.repeat(200)}\n`.repeat(10_000)}9007199254740993,\n`])))
  expect(await readColumn(frame, 'n', { rowStart: 9999 })).toEqual([1n, 9007199254740993n])
})

it('keeps the digits of JSON, and the parts of an interval, as DuckDB wrote them', async () => {
  const query = `SELECT '{"a": 0.12345678901234567890123}'::JSON AS doc, INTERVAL '14 months 3 days 36 hours 1.5 seconds' AS span`
  const { sql } = await readBack(await parquetDataFrame(readFileSync(await duckFile(query))))
  expect(await sql('SELECT doc::TEXT, span::TEXT FROM t')).toEqual([['{"a": 0.12345678901234567890123}', '1 year 2 months 3 days 36:00:01.5']])
})
