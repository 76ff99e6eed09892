import { afterAll, expect, it } from 'vitest'
import { arrayDataFrame } from 'hightable/dataframe'
import { duckdbEngine, engineDataFrame } from 'hightable/engines'
import { startDuckDb } from '../../../stories/startDuckDb.ts'
import { RECORDS } from '../../dataframe/contractSuite.ts'
import { readRows } from '../../support/readRows.ts'

const engine = duckdbEngine(startDuckDb)
afterAll(() => engine.close())

it('queries a registered frame', async () => {
  await engine.register('records', arrayDataFrame(RECORDS))
  expect(await readRows(await engineDataFrame({ engine, query: 'FROM records' }))).toEqual(RECORDS.map(Object.values))
  await expect(engineDataFrame({ engine, query: 'SELECT \'é\', nope FROM records' })).rejects.toMatchObject({ position: { start: 12, end: 16 } })
})
