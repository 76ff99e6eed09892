import { parquetDataFrame } from 'hightable/parquet'
import { sqlDataFrame } from 'hightable/sql'
import { asyncBufferFromUrl, parquetMetadataAsync, parquetReadObjects, parquetSchema } from 'hyparquet'
import { asyncRow, collect, executeSql, type AsyncDataSource } from 'squirreling'
import { watched } from './taskWatch.ts'

async function withHighTable(url: string, query: string): Promise<unknown[][]> {
  const result = await sqlDataFrame({ query, tables: { t: await parquetDataFrame(url) } })
  await result.finish()
  await result.fetch({ rowStart: 0, rowEnd: result.numRows })
  return Array.from({ length: result.numRows }, (_, row) => result.header.map(column => result.getCell({ row, column })?.value))
}

/** Reads only the columns that squirreling asks for, a row group at a time, and leaves all else to it. */
async function withRowScan(url: string, query: string): Promise<unknown[][]> {
  const file = await asyncBufferFromUrl({ url, requestInit: { cache: 'no-store' } })
  const metadata = await parquetMetadataAsync(file)
  const header = parquetSchema(metadata).children.map(({ element }) => element.name)
  const t: AsyncDataSource = {
    columns: header,
    scan: ({ columns = header }) => ({
      appliedWhere: false,
      appliedLimitOffset: false,
      async* rows() {
        let rowEnd = 0
        for (const group of metadata.row_groups) {
          const rows = await parquetReadObjects({ file, metadata, columns, rowStart: rowEnd, rowEnd: rowEnd += Number(group.num_rows) })
          for (const row of rows) yield asyncRow(row, columns)
        }
      },
    }),
  }
  return (await collect(executeSql({ query, tables: { t } }))).map(Object.values)
}

Object.assign(window, {
  timeQuery: (engine: string, file: string, query: string) =>
    watched(async () => (await (engine === 'hightable' ? withHighTable : withRowScan)(new URL(file, location.href).href, query)).map(String)),
})
