import { arrayDataFrame, editableDataFrame, pagedDataFrame, sortableDataFrame, streamDataFrame } from 'hightable/dataframe'
import { parquetDataFrame } from 'hightable/parquet'
import { describeContract, HEADER, RECORDS, RECORDS_SQL, sortedRecords } from '../../frames/contractSuite.ts'
import { duckFile, recordedFile } from '../../support/files.ts'

const isRemoved = ({ id }) => id % 50 === 7
const isEdited = ({ id }) => id % 30 === 3
const records = RECORDS.map(record => isEdited(record) ? { ...record, word: 'edited' } : record)
const left = { records: records.filter(record => !isRemoved(record)) }

function edited(source, removes = true) {
  const frame = editableDataFrame(source)
  frame.edit(RECORDS.filter(isEdited).map(({ id }) => ({ rowNumber: id, key: id, column: 'word', value: 'edited' })))
  if (removes) frame.removeRows({ rowNumbers: RECORDS.filter(isRemoved).map(({ id }) => id) })
  return frame
}

const paged = () => pagedDataFrame({
  header: HEADER,
  numRows: RECORDS.length,
  pageSize: 64,
  multiSort: true,
  key: 'id',
  rowNumberOf: ({ id }) => id,
  fetchPage: async ({ rowStart, rowEnd, orderBy }) => sortedRecords(RECORDS, orderBy).slice(rowStart, rowEnd),
})

describeContract('editableDataFrame of an array', () => edited(sortableDataFrame(arrayDataFrame(RECORDS))), left)
describeContract('editableDataFrame of Parquet', async () => edited(await parquetDataFrame(recordedFile(await duckFile(RECORDS_SQL)))), left)
describeContract('editableDataFrame of keyed pages', () => edited(paged(), false), { records })
describeContract('editableDataFrame of a stream', () => editableDataFrame(streamDataFrame({ header: HEADER, rows: RECORDS })))
