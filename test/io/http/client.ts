// What the tests do with a URL, in a form that can be called in Node and from outside a page.
import { parquetDataFrame } from 'hightable/parquet'

let frame

export const client = {
  /** Gives the progress that was reported. */
  async open([source, headers]) {
    const progress = []
    frame?.close()
    frame = await parquetDataFrame(source, { requestInit: { headers: new Headers(headers) }, onProgress: detail => progress.push(detail) })
    return progress
  },
  /** Reads its columns at once. */
  async row(row) {
    await frame.fetch({ rowStart: row, rowEnd: row + 1 })
    return frame.header.map(column => frame.getCell({ row, column }).value)
  },
}

globalThis.client = client
