import type { ColumnBatch } from '../../../columns/batch.js'
import { numberArray } from '../pages/plainValues.js'
import { NULL_TYPE } from '../../joining/commonType.js'
import { folderBatch } from './hive.js'
import type { Segment } from './segments.js'
import { isStored, type TableColumn } from './tableColumns.js'
import { widenBatch, widening } from '../../joining/widen.js'

/** Flat where the column is flat numbers in the other files, so that work on the whole column stays on typed arrays. */
function nullBatch({ type, parts }: TableColumn, length: number): ColumnBatch {
  const like = parts.filter(isStored).find(part => part.type === type && part.shape === 'leaf')
  const data = like && numberArray(like.leaves[0], length)
  const validity = new Uint8Array(length)
  return { length, type, validity, vector: data ? { layout: 'numbers', data } : { layout: 'values', data: new Array<null>(length).fill(null) } }
}

/** Rows of the table that lie in one segment, in the column's type. */
export async function readColumn(column: TableColumn, segment: Segment, rowStart: number, rowEnd: number, signal: AbortSignal): Promise<ColumnBatch[]> {
  const part = column.parts.at(segment.file.name.index)
  const length = rowEnd - rowStart
  let batches: ColumnBatch[]
  if (isStored(part) && part.type !== NULL_TYPE) {
    batches = await segment.file.read(part, segment.group, rowStart - segment.rowStart, rowEnd - segment.rowStart, signal)
  } else if (part && !isStored(part) && part.text !== null) {
    batches = [folderBatch(part.type, part.text, length)]
  } else {
    return [nullBatch(column, length)]
  }
  const widen = widening(part.type, column.type)
  return widen ? batches.map(batch => widenBatch(batch, column.type, widen)) : batches
}
