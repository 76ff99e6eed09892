import { DuckDBInstance } from '@duckdb/node-api'
import { afterAll } from 'vitest'
import { duckdbEngine, engineDataFrame } from 'hightable/engines'
import { describeContract, RECORDS_SQL } from '../../dataframe/contractSuite.ts'

const engine = duckdbEngine(() => DuckDBInstance.create())
afterAll(() => engine.close())

describeContract('a copied result', () => engineDataFrame({ engine, query: RECORDS_SQL }))
describeContract('a result with a key', () => engineDataFrame({ engine, query: RECORDS_SQL, key: 'id' }))
