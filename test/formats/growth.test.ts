import { openDataFrame } from 'hightable/files'
import { gzipSync } from 'node:zlib'
import { expect, it } from 'vitest'
import { recordedFile } from '../support/files.ts'
import { readColumn, readRows } from '../support/readRows.ts'
import { bytesOf, lines, tableOf, warningsLike } from './tables.ts'

const ROWS = 40_000
const PADDING = 'x'.repeat(100)
const CSV = `id,text\n${lines(ROWS, row => `${row},${PADDING}`)}`
const JSONL = lines(ROWS, id => JSON.stringify({ id, text: PADDING }))

function eventsOf(frame) {
  const events = []
  for (const type of ['update', 'numrowschange', 'progress']) frame.eventTarget.addEventListener(type, event => events.push(event))
  return type => events.filter(event => event.type === type)
}

it.each([
  ['CSV', CSV],
  ['JSON Lines', JSONL],
  ['a JSON array', `[${JSONL.trim().replaceAll('\n', ',')}]`],
  ['gzipped CSV', gzipSync(CSV, { level: 0 })],
])('%s shows its first rows at once, grows on demand, and stays within its cache', async (_, content) => {
  const file = recordedFile(bytesOf(content))
  const frame = await openDataFrame(file, { maxCacheBytes: 2 ** 21 })
  const events = eventsOf(frame)
  expect(frame.complete).toBe(false)
  expect(file.bytesRead()).toBeLessThan(file.byteLength * 0.8)
  expect(await readRows(frame, { rowEnd: 1 })).toEqual([[0, PADDING]])

  expect(await readColumn(frame, 'id', { rowStart: 20_000, rowEnd: 20_002 })).toEqual([20_000, 20_001])
  expect(frame.complete).toBe(false)
  await frame.finish()
  expect([frame.numRows, frame.complete, events('update').length]).toEqual([ROWS, true, 0])
  expect(events('numrowschange').length).toBeGreaterThan(1)
  expect(events('progress').at(-1).detail).toEqual({ task: 'read', done: 1, total: 1 })

  for (const row of [39_999, 3, 17_000, 31_234, 9000]) {
    const before = file.bytesRead()
    expect(await readColumn(frame, 'id', { rowStart: row, rowEnd: row + 1 })).toEqual([row])
    expect(file.bytesRead() - before).toBeLessThanOrEqual(2 ** 18)
    expect(frame.cacheStats().bytes).toBeLessThanOrEqual(2 ** 21)
  }
  await frame.fetch({ rowStart: ROWS - 1, rowEnd: ROWS + 100 })
  expect(await readColumn(frame, 'id')).toEqual(Array.from({ length: ROWS }, (_, row) => row))
})

it.each([
  ['9007199254740993', { kind: 'integer', bits: 64, signed: true }, 1n, 9007199254740993n],
  ['0.5', { kind: 'float', bits: 64 }, 1, 0.5],
  ['00123', { kind: 'string' }, '1', '00123'],
])('a late %s widens its column, and the frame sends update', async (late, type, early, last) => {
  const frame = await openDataFrame(bytesOf(`${CSV}${late},x\n`))
  const events = eventsOf(frame)
  expect(await readRows(frame, { rowStart: 1, rowEnd: 2 })).toEqual([[1, PADDING]])
  await frame.finish()
  expect([frame.columnTypes.id, events('update').length]).toEqual([type, 1])
  expect(frame.getCell({ row: 1, column: 'id' })).toBeUndefined()
  expect(frame.getCell({ row: 1, column: 'text' })).toEqual({ value: PADDING })
  expect(await readColumn(frame, 'id', { rowStart: 1, rowEnd: 2 })).toEqual([early])
  expect(await readColumn(frame, 'id', { rowStart: ROWS })).toEqual([last])
  expect(frame.warnings).toEqual(type.kind === 'string' ? warningsLike(/row 40001 has "00123"/) : [])
})

it('a fetch that is under way when its column widens ends with the wider values', async () => {
  const file = recordedFile(bytesOf(`${CSV}late,x\n`))
  let gate = Promise.resolve()
  const frame = await openDataFrame({ ...file, slice: async (start, end) => (start === 0 && await gate, file.slice(start, end)) }, { maxCacheBytes: 0 })
  let release
  gate = new Promise(resolve => { release = resolve })
  const reading = readColumn(frame, 'id', { rowEnd: 5000 })
  await frame.finish()
  release()
  expect(await reading).toEqual(Array.from({ length: 5000 }, (_, row) => String(row)))
})

it('a late key adds a column', async () => {
  const frame = await openDataFrame(bytesOf(`${JSONL}{"late":true}\n`))
  const events = eventsOf(frame)
  expect(frame.header).toEqual(['id', 'text'])
  await frame.fetch({ rowStart: ROWS, rowEnd: ROWS + 10 })
  expect([frame.header, frame.getCell({ row: ROWS, column: 'late' }), events('update').length]).toEqual([['id', 'text', 'late'], { value: true }, 1])
  expect(await readColumn(frame, 'late', { rowEnd: 1 })).toEqual([null])
})

it('an abort or a failed read stops the growth, and loses no row', async () => {
  const file = recordedFile(bytesOf(CSV))
  let onRead = () => {}
  const frame = await openDataFrame({ ...file, slice: async (start, end) => (onRead(), file.slice(start, end)) })
  const controller = new AbortController()
  onRead = () => controller.abort()
  await expect(frame.fetch({ rowStart: ROWS - 1, rowEnd: ROWS, signal: controller.signal })).rejects.toMatchObject({ name: 'AbortError' })
  onRead = () => { throw new Error('no disk') }
  await expect(frame.finish()).rejects.toThrow('no disk')
  onRead = () => {}
  await Promise.all([frame.finish(), frame.finish()])
  expect(await readColumn(frame, 'id')).toEqual(Array.from({ length: ROWS }, (_, row) => row))
})

it('close() ends finish() and frees the cache', async () => {
  const frame = await openDataFrame(bytesOf(CSV))
  const finishing = frame.finish()
  frame.close()
  await expect(finishing).rejects.toMatchObject({ name: 'AbortError' })
  await expect(frame.finish()).rejects.toThrow('closed')
  expect([frame.cacheStats().bytes, frame.complete]).toEqual([0, false])
})

it('says so when bytes that it has indexed change', async () => {
  const bytes = bytesOf(CSV)
  const frame = await openDataFrame(bytes, { maxCacheBytes: 0 })
  bytes[8] = 'x'.charCodeAt(0)
  await expect(readRows(frame, { rowEnd: 1 })).rejects.toThrow('The file changed')
})

it('joins files by the names of their columns, and widens across them', async () => {
  const named = (name, text) => new File([text], name)
  expect(await tableOf([named('a.csv', 'id,a\n1,x\n'), named('b.csv', 'b;id\ny;2.5\nz\n'), gzipSync('{"id":3}\n{"id":4}')])).toEqual({
    header: ['id', 'a', 'b'],
    types: ['float 64', 'string', 'string'],
    rows: [[1, 'x', null], [2.5, null, 'y'], [null, null, 'z'], [3, null, null], [4, null, null]],
    warnings: warningsLike(/^b\.csv: .*too few fields/),
  })
  await expect(tableOf(['a\n1\n', named('b.csv', '<html>')])).rejects.toThrow(/^b\.csv: .*HTML/)
})
