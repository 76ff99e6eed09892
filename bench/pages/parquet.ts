import { parquetDataFrame } from 'hightable/parquet'
import { asyncBufferFromUrl, parquetReadObjects } from 'hyparquet'
import { compressors } from 'hyparquet-compressors'

export interface Timed {
  milliseconds: number
  /** Of the columns that every reader gives in the same form. */
  values: string[][]
}
export type Reader = (url: string, rowStart: number, rowEnd: number) => Promise<Record<string, unknown>[]>

const readers: Record<string, Reader> = {
  async hightable(url, rowStart, rowEnd) {
    const frame = await parquetDataFrame(url)
    await frame.fetch({ rowStart, rowEnd })
    return Array.from({ length: rowEnd - rowStart }, (_, index) =>
      Object.fromEntries(frame.header.map(column => [column, frame.getCell({ row: rowStart + index, column })?.value])))
  },
  // Like ours, it goes round the HTTP cache, through which Chromium would send its requests one by one.
  async parquetReadObjects(url, rowStart, rowEnd) {
    return parquetReadObjects({ file: await asyncBufferFromUrl({ url, requestInit: { cache: 'no-store' } }), rowStart, rowEnd, compressors })
  },
}

async function timeRead(reader: string, url: string, rowStart: number, rowEnd: number, columns: string[]): Promise<Timed> {
  const start = performance.now()
  const rows = await readers[reader](url, rowStart, rowEnd)
  return { milliseconds: performance.now() - start, values: rows.map(row => columns.map(column => String(row[column]))) }
}

Object.assign(window, { timeRead })
