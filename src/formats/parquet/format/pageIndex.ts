// The two indexes of a column chunk. They only save work, so one that makes no sense is passed over.
import type { ByteSource } from '../../../io/byteSource.js'
import { MAX_FOOTER_BYTES } from '../refusals.js'
import { columnIndex, offsetIndex, type ColumnChunk, type Statistics } from './structures.js'
import { decodeThrift, type Shape } from './thrift.js'

/** `firstRow` counts the rows of the chunk that begin before the page at file offset `offset`. */
export interface PageStart { offset: number, firstRow: number }

async function readIndex<T>(shape: Shape<T>, file: ByteSource, [start = 0, length = 0]: (number | undefined)[], signal: AbortSignal): Promise<T | undefined> {
  if (start <= 0 || length <= 0 || length > MAX_FOOTER_BYTES || start + length > file.byteLength) return undefined
  const bytes = await file.read(start, start + length, signal)
  try {
    return decodeThrift(shape, bytes)
  } catch {
    return undefined
  }
}

/** The data pages of a chunk of `rows` rows, in order from row 0. */
export async function readPageStarts(file: ByteSource, chunk: ColumnChunk, rows: number, signal: AbortSignal): Promise<PageStart[] | undefined> {
  const pages = (await readIndex(offsetIndex, file, [chunk.offsetIndexOffset, chunk.offsetIndexLength], signal))?.pages
  const isSound = pages?.at(0)?.firstRow === 0 && pages.every(({ offset, firstRow }, index) =>
    firstRow <= rows && (index === 0 || offset > pages[index - 1].offset && firstRow >= pages[index - 1].firstRow))
  return isSound ? pages : undefined
}

/** One item for each data page. */
export async function readPageStatistics(file: ByteSource, chunk: ColumnChunk, signal: AbortSignal): Promise<Statistics[] | undefined> {
  const index = await readIndex(columnIndex, file, [chunk.columnIndexOffset, chunk.columnIndexLength], signal)
  if (!index) return undefined
  const { nullPages, mins, maxes, nulls, nans } = index
  if ([mins, maxes, nulls, nans].some(items => items && items.length !== nullPages.length)) return undefined
  // parquet-mr also calls a page null when it kept no statistics for it, so only the count tells that it is.
  return nullPages.map((isNull, page) => ({ nulls: nulls?.[page], nans: nans?.[page], ...isNull ? {} : { min: mins[page], max: maxes[page] } }))
}
