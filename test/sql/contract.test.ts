import { parquetDataFrame } from 'hightable/parquet'
import { sqlDataFrame } from 'hightable/sql'
import { describeContract, RECORDS, RECORDS_SQL } from '../frames/contractSuite.ts'
import { duckFile, recordedFile } from '../support/files.ts'

const file = async query => parquetDataFrame(recordedFile(await duckFile(query)))
const PADDED = `SELECT id AS n, word, score, 0 AS other FROM (${RECORDS_SQL}) UNION ALL SELECT i::INTEGER, 'x', 0, i % 2 FROM range(-50, 0) t(i) ORDER BY word`

describeContract('a view of a whole file', () => sqlDataFrame({ query: 'SELECT * FROM t', tables: () => file(RECORDS_SQL) }))

describeContract('a view that renames, filters, orders and slices a file', () =>
  sqlDataFrame({ query: 'SELECT n AS id, word, score FROM t WHERE other = 0 ORDER BY n LIMIT 700 OFFSET 25', tables: () => file(PADDED) }))

describeContract('a filtered view of an array', () =>
  sqlDataFrame({ query: 'SELECT * FROM t WHERE id >= 0', tables: { t: RECORDS.flatMap(record => [{ ...record, id: -1 }, record]) } }))

describeContract('a query with lazy cells', () => sqlDataFrame({
  query: 'SELECT id, same(word) AS word, score * 1 AS score FROM t WHERE id % 1 = 0',
  tables: { t: RECORDS },
  functions: { same: { apply: async value => value, arguments: { min: 1, max: 1 } } },
}))
