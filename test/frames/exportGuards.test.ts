import { arrayDataFrame, exportDataFrame, filterDataFrame, streamDataFrame } from 'hightable/dataframe'
import { openDataFrame } from 'hightable/files'
import { exportParquet, parquetDataFrame } from 'hightable/parquet'
import { expect, it, onTestFinished, vi } from 'vitest'

const RECORDS = Array.from({ length: 30_000 }, (_, n) => ({ '=phone': n % 3 === 0 ? `+47 555 ${n}` : `none for number ${n}`, n: -n }))
const bytesOf = async stream => new Uint8Array(await new Response(stream).arrayBuffer())
const open = async text => {
  const frame = await openDataFrame(new File([text], 'table.jsonl'))
  onTestFinished(() => frame.close())
  return frame
}

it.each([
  ['an array', () => arrayDataFrame(RECORDS)],
  ['a stream', () => streamDataFrame({ header: ['=phone', 'n'], rows: RECORDS })],
  ['a text file', () => open(RECORDS.map(record => JSON.stringify(record)).join('\n'))],
  ['a Parquet file', async () => parquetDataFrame(await bytesOf(exportParquet(arrayDataFrame(RECORDS))))],
])('tells once how many cells of %s the formula guard changed', async (_, frameOf) => {
  const frame = await frameOf()
  async function counts(frame, options) {
    const onEscape = vi.fn()
    await bytesOf(exportDataFrame(frame, { format: 'csv', onEscape, ...options }))
    return onEscape.mock.calls
  }
  expect(await counts(frame)).toEqual([[10_001]])
  expect(await counts(frame, { format: 'tsv', selection: { ranges: [{ start: 0, end: 4 }, { start: 6, end: 7 }] } })).toEqual([[4]])
  expect(await counts(filterDataFrame(frame, { column: 'n', op: '>', value: -30 }))).toEqual([[11]])
  for (const options of [{ columns: ['n'] }, { escapeFormulas: false }, { format: 'jsonl' }]) expect(await counts(frame, options)).toEqual([])
})

it('tells no count of an export that is cancelled or fails', async () => {
  const onEscape = vi.fn()
  const reader = exportDataFrame(arrayDataFrame(RECORDS), { format: 'csv', onEscape }).getReader()
  await reader.read()
  await reader.cancel()
  function* rows() {
    yield* RECORDS.slice(0, 1000)
    throw new Error('The line is down.')
  }
  await expect(bytesOf(exportDataFrame(streamDataFrame({ header: ['=phone'], rows: rows() }), { format: 'csv', onEscape }))).rejects.toThrow('down')
  expect(onEscape).not.toHaveBeenCalled()
})

it.each(['csv', 'tsv', 'jsonl', 'parquet'])('refuses to write %s with no columns', async format => {
  const write = (frame, options) => format === 'parquet' ? exportParquet(frame, options) : exportDataFrame(frame, { format, ...options })
  expect(() => write(arrayDataFrame(RECORDS), { columns: [] })).toThrow('needs at least one column')
  expect(() => write(arrayDataFrame([{}, {}]))).toThrow('needs at least one column')
  await expect(bytesOf(write(streamDataFrame({ header: [], rows: [{}] })))).rejects.toThrow('needs at least one column')
})
