import { filterDataFrame } from 'hightable/dataframe'
import { parquetDataFrame } from 'hightable/parquet'
import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { duckFile, EVERY_TYPE } from '../../../support/files.ts'
import { readRows } from '../../../support/readRows.ts'
import { readBack } from './readBack.ts'

const open = async (query = `FROM (${EVERY_TYPE}) LIMIT 600`) => parquetDataFrame(readFileSync(await duckFile(query)))

it('keeps every type and value of a file', async () => {
  const source = await open()
  const rows = await readRows(source)
  const { frame, ours, duck } = await readBack(source)
  expect(frame.columnTypes).toEqual(source.columnTypes)
  expect(await ours()).toEqual(rows)
  expect(await duck()).toEqual(rows)
})

it('writes the same bytes from the cells of a frame as from its batches', async () => {
  const source = await open()
  const cellsOnly = { ...source, getCell: at => source.getCell(at) }
  expect(Buffer.concat((await readBack(cellsOnly)).parts).equals(Buffer.concat((await readBack(source)).parts))).toBe(true)
})

it.each(['batches', 'cells'])('writes the selected rows and columns of a filtered, sorted view, from %s', async way => {
  const source = await open()
  const view = filterDataFrame(way === 'cells' ? { ...source, getCell: at => source.getCell(at) } : source, { column: 'flag', op: '=', value: false })
  await view.finish()
  const orderBy = { column: 'word', direction: 'descending', thenBy: { column: 'd128' } } as const
  const columns = source.header.toReversed().slice(1)
  const rows = await readRows(view, { orderBy, columns })
  const { frame, ours, duck } = await readBack(view, { orderBy, columns, selection: { ranges: [{ start: 3, end: 40 }, { start: 200, end: 260 }] } })
  const selected = [...rows.slice(3, 40), ...rows.slice(200, 260)]
  expect(frame.header).toEqual(columns)
  expect(await ours()).toEqual(selected)
  expect(await duck()).toEqual(selected)
})

it('keeps the schema of zero rows', async () => {
  const source = await open()
  const { frame, duck } = await readBack(source, { selection: { ranges: [] } })
  expect([frame.numRows, frame.columnTypes]).toEqual([0, source.columnTypes])
  expect(await duck()).toEqual([])
})
