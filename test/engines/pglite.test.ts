import { PGlite } from '@electric-sql/pglite'
import { engineDataFrame, postgresEngine } from 'hightable/engines'
import { afterAll, expect, it } from 'vitest'
import { describeContract } from '../frames/contractSuite.ts'
import { postgres } from './dialects.ts'
import { describeEngine } from './engineSuite.ts'

const client = new PGlite()
await client.exec(postgres.oddSettings)
const engine = postgresEngine(client)
afterAll(() => engine.close().then(() => client.close()))

describeContract('a result of PGlite', () => engineDataFrame({ engine, query: postgres.records }))
describeEngine('PGlite', () => engine, { ...postgres, createTable: (name, select) => client.exec(`CREATE TABLE ${name} AS ${select}`) })

it.each(['SHOW timezone', 'DESCRIBE pg_class', 'VACUUM', 'GRANT ALL ON t TO ann'])('says that %s is no query', async query => {
  await expect(engineDataFrame({ engine, query })).rejects.toThrow(`${query.split(' ')[0]} cannot be shown as a table`)
})
