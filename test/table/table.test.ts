import { expect, it } from 'vitest'
import { arrayDataFrame, exportDataFrame, filterDataFrame, pagedDataFrame, sortableDataFrame, streamDataFrame } from 'hightable/dataframe'
import { openDataFrame } from 'hightable/files'
import { sqlDataFrame } from 'hightable/sql'
import { resultOf } from '../../src/jobs/job.ts'
import { frameOf } from '../../src/table/frameOf.ts'
import { scanRows } from '../../src/table/scanTable.ts'
import { CellTable } from '../../src/table/sources/cellTable.ts'
import { tableOf } from '../../src/table/tableOf.ts'
import { describeContract, HEADER, RECORDS, RECORDS_CSV } from '../frames/contractSuite.ts'
import { forgetfulFrame } from '../frames/sources.ts'
import { readColumn } from '../support/readRows.ts'

/** The least that a source has to write. */
class PlainTable extends CellTable {
  header = HEADER
  numRows = RECORDS.length
  peek = (row, column) => ({ value: column === null ? row : RECORDS[row][column] })
  load = async () => undefined
}

describeContract('a new source', () => frameOf(new PlainTable(), []))

const lastIds = {
  name: 'lastIds',
  async* run(table, count, { signal }) {
    const ids = []
    for await (const rows of scanRows(table, { columns: ['id'], signal })) ids.push(...rows.map(([id]) => Number(id)))
    yield ids.slice(-count)
  },
}

it.each([
  ['an array', () => arrayDataFrame(RECORDS)],
  ['pages', () => pagedDataFrame({ header: HEADER, fetchPage: ({ rowStart, rowEnd }) => RECORDS.slice(rowStart, rowEnd) })],
  ['a user\'s frame', () => forgetfulFrame(RECORDS)],
  ['a file', () => openDataFrame(new Blob([RECORDS_CSV]))],
  ['a query', () => sqlDataFrame({ query: 'SELECT id + 0 AS id FROM t', tables: { t: RECORDS } })],
])('a new job works on a view of %s, and sees only its rows', async (_, open) => {
  const view = filterDataFrame(sortableDataFrame(await open()), { column: 'id', op: '>=', value: 600 })
  expect(await resultOf(lastIds, tableOf(view, { column: 'id', direction: 'descending' }), 2, {})).toEqual([601, 600])
})

it('sorts a sorted view of one row, which takes no look at its cells', async () => {
  const frame = await sqlDataFrame({ query: 'SELECT id FROM t ORDER BY id DESC LIMIT 1', tables: { t: RECORDS } })
  expect(await readColumn(frame, 'id', { orderBy: { column: 'id' } })).toEqual([699])
})

it('sorts the rows of a stream that has ended and been closed', async () => {
  const stream = streamDataFrame({ header: HEADER, rows: RECORDS })
  await stream.finish()
  stream.close()
  expect(await readColumn(sortableDataFrame(stream), 'id', { rowEnd: 1, orderBy: { column: 'id', direction: 'descending' } })).toEqual([699])
})

it.each([
  ['a sortable array', () => sortableDataFrame(arrayDataFrame([{ a: 1 }]))],
  ['a query of an array', () => sqlDataFrame({ query: 'SELECT a FROM t', tables: { t: [{ a: 1 }] } })],
])('exports %s that has been closed, since its rows are still there', async (_, open) => {
  const frame = await open()
  frame.close()
  expect(await new Response(exportDataFrame(frame, { format: 'csv' })).text()).toBe('a\n1\n')
})
