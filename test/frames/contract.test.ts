import { tableFromArrays, tableToIPC } from '@uwdata/flechette'
import { arrayDataFrame, convertDescriptorsToDataFrame, convertV1ToDataFrame, filterDataFrame, pagedDataFrame, sortableDataFrame, streamDataFrame } from 'hightable/dataframe'
import { openDataFrame } from 'hightable/files'
import { parquetDataFrame } from 'hightable/parquet'
import { orderFromKeys } from '../../src/table/orderKeys.ts'
import { duckFile, recordedFile } from '../support/files.ts'
import { describeContract, HEADER, RECORDS, RECORDS_CSV, RECORDS_SQL, sortedRecords } from './contractSuite.ts'
import { forgetfulFrame } from './sources.ts'

const paged = options => pagedDataFrame({
  header: HEADER,
  pageSize: 64,
  multiSort: true,
  rowNumberOf: ({ id }) => id,
  fetchPage: async ({ rowStart, rowEnd, orderBy }) => sortedRecords(RECORDS, orderBy).slice(rowStart, rowEnd),
  ...options,
})

const stream = () => streamDataFrame({ header: HEADER, rows: (async function* () { yield* RECORDS })() })

const legacy = extra => ({
  header: HEADER,
  numRows: RECORDS.length,
  sortable: true,
  rows: ({ start, end, orderBy }) => sortedRecords(RECORDS, orderBy).slice(start, end).map(record => ({
    index: Promise.resolve(record.id),
    cells: Object.fromEntries(HEADER.map(name => [name, Promise.resolve(record[name])])),
  })),
  ...extra,
})

function descriptors() {
  const { numRows, eventTarget, getCell, getRowNumber, fetch } = paged({ numRows: RECORDS.length })
  const adapt = method => want => method({ ...want, orderBy: orderFromKeys(want.orderBy ?? []) })
  const columnDescriptors = HEADER.map(name => ({ name, sortable: true }))
  return { columnDescriptors, numRows, eventTarget, getCell: adapt(getCell), getRowNumber: adapt(getRowNumber), fetch: adapt(fetch) }
}

const parquet = async options => parquetDataFrame(recordedFile(await duckFile(RECORDS_SQL)), options)
const columns = Object.fromEntries(HEADER.map(name => [name, RECORDS.map(record => record[name])]))
const arrow = () => tableToIPC(tableFromArrays(columns, { maxBatchRows: 256 }), {})
const getColumn = async ({ column, start, end }) => RECORDS.slice(start, end).map(record => record[column])
const noFigs = { column: 'word', op: '!=', value: 'fig' }
const filtered = { records: RECORDS.filter(({ word }) => word !== 'fig') }

describeContract('arrayDataFrame', () => arrayDataFrame(RECORDS))
describeContract('streamDataFrame', stream)
describeContract('pagedDataFrame', () => paged({ numRows: RECORDS.length }))
describeContract('pagedDataFrame of unknown length, with no cache', () => paged({ maxCacheBytes: 0 }))
describeContract('convertV1ToDataFrame', () => convertV1ToDataFrame(legacy()))
describeContract('convertV1ToDataFrame with getColumn and no cache', () => convertV1ToDataFrame(legacy({ getColumn }), { maxCacheBytes: 0 }))
describeContract('convertDescriptorsToDataFrame', () => convertDescriptorsToDataFrame(descriptors()))
describeContract('sortableDataFrame of an array', () => sortableDataFrame(arrayDataFrame(RECORDS)))
describeContract('sortableDataFrame of a stream', () => sortableDataFrame(stream()))
describeContract('sortableDataFrame with no cache', () => sortableDataFrame(paged({ maxCacheBytes: 0 }), { maxCacheBytes: 0 }))
describeContract('filterDataFrame of an array', () => filterDataFrame(arrayDataFrame(RECORDS), noFigs), filtered)
describeContract('filterDataFrame of a stream', () => filterDataFrame(stream(), noFigs), filtered)
describeContract('filterDataFrame of a forgetful frame', () => filterDataFrame(forgetfulFrame(RECORDS), noFigs, { maxCacheBytes: 0 }), filtered)
describeContract('filterDataFrame of sortable pages', () => filterDataFrame(paged(), noFigs), filtered)
describeContract('parquetDataFrame', parquet)
describeContract('parquetDataFrame with no cache', () => parquet({ maxCacheBytes: 0 }))
describeContract('filterDataFrame of Parquet', async () => filterDataFrame(await parquet(), noFigs), filtered)
describeContract('openDataFrame of CSV', () => openDataFrame(new Blob([RECORDS_CSV])))
describeContract('openDataFrame of JSON', () => openDataFrame(new Blob([JSON.stringify(RECORDS)])))
describeContract('openDataFrame of Arrow', () => openDataFrame(arrow()))
