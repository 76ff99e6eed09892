import { PGlite } from '@electric-sql/pglite'
import { afterAll } from 'vitest'
import { engineDataFrame, postgresEngine } from 'hightable/engines'
import { describeContract } from '../../dataframe/contractSuite.ts'
import { postgres } from './dialects.ts'
import { describeEngine } from './engineSuite.ts'

const client = new PGlite()
await client.exec(postgres.oddSettings)
const engine = postgresEngine(client)
afterAll(() => engine.close().then(() => client.close()))

describeContract('a result of PGlite', () => engineDataFrame({ engine, query: postgres.records }))
describeEngine('PGlite', () => engine, { ...postgres, createTable: (name, select) => client.exec(`CREATE TABLE ${name} AS ${select}`) })
