import { tableFromArrays, tableToIPC } from '@uwdata/flechette'
import { gzipSync } from 'fflate'
import { openDataFrame } from 'hightable/files'
import { parquetDataFrame } from 'hightable/parquet'
import { parquetWriteBuffer } from 'hyparquet-writer'
import { expect, it, vi } from 'vitest'
import { bytesOf, lines } from '../formats/tables.ts'
import { workbook } from '../formats/workbook.ts'
import { readColumn, readRows } from '../support/readRows.ts'

const CSV = 'id,text\n1,Zoë €\n2,\n'
const parquet = () => parquetWriteBuffer({ columnData: [{ name: 'id', data: [1, 2], type: 'INT32' }, { name: 'text', data: ['Zoë €', null] }] })

/** The lengths of the scripts that the page sends to workers. */
function sentScripts() {
  const post = vi.spyOn(Worker.prototype, 'postMessage')
  return () => post.mock.calls.flatMap(([{ hightable }]) => hightable).filter(({ value }) => typeof value === 'string')
}

it.each([
  ['csv', 1, () => CSV],
  ['csv', 1, () => Uint8Array.from(CSV.replace('€', '\x80'), letter => letter.charCodeAt(0))],
  ['csv', 2, () => gzipSync(bytesOf(CSV))],
  ['jsonl', 1, () => '{"id":1,"text":"Zoë €"}\n{"id":2}\n'],
  ['json', 1, () => '[{"id":1,"text":"Zoë €"},{"id":2}]'],
  ['arrow', 1, () => tableToIPC(tableFromArrays({ id: [1, 2], text: ['Zoë €', null] }), { format: 'file' })],
  ['xlsx', 1, () => workbook({ data: [['id', 'text'], [1, 'Zoë €'], [2]] })],
  ['parquet', 1, parquet],
])('reads %s in the worker, which is sent %i reader(s) and no more', async (format, readers, content) => {
  const scripts = sentScripts()
  const frame = await openDataFrame(new Blob([content()]))
  expect([frame.metadata.format, frame.complete, await readRows(frame)]).toEqual([format, true, [[1, 'Zoë €'], [2, null]]])
  expect(scripts()).toHaveLength(readers)
  frame.close()
})

it('sends the worker of parquetDataFrame no reader', async () => {
  const scripts = sentScripts()
  const frame = await parquetDataFrame(parquet())
  expect([(await readRows(frame)).length, scripts()]).toEqual([2, []])
  frame.close()
})

it('follows a file that grows and widens in the worker', async () => {
  const frame = await openDataFrame(new Blob([`id,text\n${lines(30_000, row => `${row},${'x'.repeat(100)}`)}late,x,more\n`]))
  const heard = []
  frame.eventTarget.addEventListener('update', () => heard.push([frame.header.length, frame.columnTypes.id.kind, frame.warnings.length]))
  expect([frame.complete, await readColumn(frame, 'id', { rowEnd: 2 })]).toEqual([false, [0, 1]])
  expect(await readColumn(frame, 'id', { rowStart: 20_000, rowEnd: 20_001 })).toEqual([20_000])
  await frame.finish()
  expect([frame.numRows, frame.complete, heard]).toEqual([30_001, true, [[3, 'string', 2]]])
  expect(await readColumn(frame, 'id', { rowEnd: 2 })).toEqual(['0', '1'])
  frame.close()
})

it('reads on the page, and says so, where the worker cannot import its reader', async () => {
  const { postMessage } = Worker.prototype
  vi.spyOn(Worker.prototype, 'postMessage').mockImplementation(function ({ hightable }, transfer) {
    postMessage.call(this, { hightable: hightable.map(message => typeof message.value === 'string' ? { ...message, value: 'throw 1' } : message) }, transfer)
  })
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  expect(await readColumn(await openDataFrame([bytesOf(CSV), bytesOf(CSV)]), 'id')).toEqual([1, 2, 1, 2])
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('page\'s own thread'))
})

it('reads in a worker that is supplied', async () => {
  const worker = () => new Worker(new URL('../../src/worker/moduleEntry.ts', import.meta.url), { type: 'module' })
  const frame = await openDataFrame(bytesOf('a;b\n1;2\n'), { worker, header: false })
  expect(await readRows(frame)).toEqual([['a', 'b'], ['1', '2']])
  frame.close()
})
