import { existsSync } from 'node:fs'
import { rename } from 'node:fs/promises'
import { sqlString, withDuckDb } from '../scripts/duckdb.ts'
import { mixedFile } from '../scripts/mixedFile.ts'
import type { Comparison } from './report.ts'
import type { Bench, Suite } from './site.ts'
import { benchManyFiles } from './viewer/manyFiles.ts'
import { Oracle } from './viewer/oracle.ts'
import { benchResponsiveness } from './viewer/responsiveness.ts'
import { serveViewer } from './viewer/site.ts'

async function csvOf(oracle: Oracle, parquet: string): Promise<string> {
  const path = parquet.replace(/parquet$/, 'csv')
  if (existsSync(path)) return path
  const partial = `${path}.${process.pid}.partial`
  await oracle.rows(`COPY t TO ${sqlString(partial)} (FORMAT csv)`)
  await rename(partial, path)
  return path
}

async function benchViewer({ browser, runs }: Bench): Promise<Comparison[]> {
  const parquet = await mixedFile('snappy-groups')
  const server = await serveViewer()
  return withDuckDb(async connection => {
    await connection.run(`CREATE TABLE t AS FROM ${sqlString(parquet)}`)
    const oracle = new Oracle(connection)
    return [
      await benchResponsiveness(browser, server.url, oracle, { format: 'Parquet', path: parquet, runs, keepsProfiles: true }),
      // Each step, and each column's profile, has the worker parse the whole file again, so one run takes over a minute.
      await benchResponsiveness(browser, server.url, oracle, { format: 'CSV', path: await csvOf(oracle, parquet), runs: 1, keepsProfiles: false }),
      ...await benchManyFiles(browser, server.url, oracle),
    ]
  }).finally(() => server.close())
}

export const viewer: Suite = { pages: [], run: benchViewer }
