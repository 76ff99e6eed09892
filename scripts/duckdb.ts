import { DuckDBInstance, type DuckDBConnection } from '@duckdb/node-api'
import { existsSync } from 'node:fs'
import { mkdir, rename } from 'node:fs/promises'
import { dirname } from 'node:path'

export function sqlString(text: string): string {
  return `'${text.replaceAll('\'', '\'\'')}'`
}

/** Runs `work` on a new in-memory database, which never downloads an extension. */
export async function withDuckDb<T>(work: (connection: DuckDBConnection) => Promise<T>): Promise<T> {
  const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' })
  const connection = await instance.connect()
  try {
    return await work(connection)
  } finally {
    connection.closeSync()
    instance.closeSync()
  }
}

/** Has DuckDB write a query's result, unless the file is there. It appears only when it is whole. */
export async function writeParquetOnce(path: string, query: string, options = ''): Promise<string> {
  if (existsSync(path)) return path
  await mkdir(dirname(path), { recursive: true })
  const partial = `${path}.${process.pid}.partial`
  await withDuckDb(connection => connection.run(`COPY (${query}) TO ${sqlString(partial)} (FORMAT parquet${options && `, ${options}`})`))
  await rename(partial, path)
  return path
}
