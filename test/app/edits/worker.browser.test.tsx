import { aggregateDataFrame, editableDataFrame, exportDataFrame, filterDataFrame, findCell, profileColumn } from 'hightable/dataframe'
import { exportParquet, parquetDataFrame } from 'hightable/parquet'
import { parquetWriteBuffer } from 'hyparquet-writer'
import { expect, it, onTestFinished, vi } from 'vitest'
import { read } from './support.ts'

it('jobs on an edited file stay in its worker, also through a filter and a second overlay', async () => {
  const post = vi.spyOn(Worker.prototype, 'postMessage')
  const file = await parquetDataFrame(parquetWriteBuffer({ columnData: [{ name: 'v', type: 'INT32', data: Int32Array.from({ length: 5000 }, (_, row) => row) }], rowGroupSize: 1000 }))
  onTestFinished(() => file.close())
  const inner = editableDataFrame(file)
  inner.edit([{ rowNumber: 4000, column: 'v', value: -1 }])
  inner.removeRows({ rowNumbers: [0] })
  const frame = editableDataFrame(filterDataFrame(inner, { column: 'v', op: '<', value: 4 }))
  await frame.finish()
  frame.addColumn('label', 'string')
  frame.insert([{ v: -2, label: 'new' }])
  frame.removeRows({ rowNumbers: [2] })
  frame.edit([{ rowNumber: 3, column: 'label', value: 'good' }])
  const orderBy = { column: 'v' }
  const rows = [{ v: -2, label: 'new' }, { v: -1, label: null }, { v: 1, label: null }, { v: 3, label: 'good' }]
  expect(await read(frame, orderBy)).toMatchObject(rows)
  expect(await new Response(exportDataFrame(frame, { format: 'csv' })).text()).toBe('v,label\n1,\n3,good\n-1,\n-2,new\n')
  expect(await findCell(frame, { text: 'ood' })).toEqual({ row: 1, column: 'label' })
  expect(await findCell(frame, { text: '4000' })).toBeUndefined()
  expect(await profileColumn(frame, 'v')).toMatchObject({ count: 4, min: -2, max: 3 })
  expect(await read(await aggregateDataFrame(frame, { aggregates: { least: { op: 'min', column: 'v' } } }))).toMatchObject([{ least: -2 }])
  const bytes = await new Response(exportParquet(frame, { orderBy })).arrayBuffer()
  const calls = post.mock.calls.flatMap(([{ hightable }]) => hightable)
  expect(new Set(calls.flatMap(({ argument }) => argument?.job?.layers ? argument.job.name : []))).toEqual(new Set(['filter', 'sort', 'export', 'find', 'profile', 'aggregate', 'exportParquet']))
  expect(calls.filter(({ method }) => method === 'read')).toEqual([])
  expect(await read(await parquetDataFrame(bytes, { worker: false }))).toMatchObject(rows)
})
