import { batchValue } from '../../../columns/batchValue.js'
import type { BoundsRequest, RowBounds } from '../../../columns/columnSource.js'
import { widening, type Widen } from '../../../columns/widen.js'
import { NULL_TYPE } from '../../../values/commonType.js'
import { chunkStatistics } from '../format/footer.js'
import { readPageStarts, readPageStatistics } from '../format/pageIndex.js'
import { soundStatistics, type SoundStatistics } from '../logical/statistics.js'
import { folderBatch } from './hive.js'
import type { Segment } from './openFiles.js'
import { isStored, type TableColumn } from './tableColumns.js'

function rowBounds(rowStart: number, rowEnd: number, { nulls, min, max, mayHaveNaN }: SoundStatistics, widen: Widen = value => value): RowBounds {
  const counted = { rowStart, rowEnd, ...nulls === undefined ? {} : { nulls } }
  if (min === undefined) return counted
  return { ...counted, min: widen(min), ...mayHaveNaN ? { maxExceptNaN: max as number } : { max: widen(max) } }
}

export async function columnBounds(column: TableColumn, segment: Segment, per: BoundsRequest['per'], signal: AbortSignal): Promise<RowBounds[]> {
  const { file, rowStart, rowEnd, numRows } = segment
  const part = column.parts.at(file.name.index)
  if (!part || part.type === NULL_TYPE) return [{ rowStart, rowEnd, nulls: numRows }]
  const widen = widening(part.type, column.type)
  if (!isStored(part)) {
    const value = part.text === null ? undefined : batchValue(folderBatch(part.type, part.text, 1), 0)
    return [rowBounds(rowStart, rowEnd, { nulls: value === undefined ? numRows : 0, min: value, max: value }, widen)]
  }

  // The statistics of a nested column are of its leaves, and say nothing of its rows.
  const leaf = part.shape === 'leaf' ? part.leaves[0] : undefined
  const chunk = leaf && segment.columns.at(leaf.index)
  if (!leaf || !chunk?.meta || chunk.encryption) return [{ rowStart, rowEnd }]
  const whole = soundStatistics(chunkStatistics(file.footer, chunk.meta), numRows, leaf, file.footer, true)
  const [starts, pages] = per === 'page' && chunk.columnIndexOffset
    ? await Promise.all([readPageStarts(file.bytes, chunk, numRows, signal), readPageStatistics(file.bytes, chunk, signal)])
    : []
  if (!starts || starts.length !== pages?.length) return [rowBounds(rowStart, rowEnd, whole, widen)]

  return starts.flatMap(({ firstRow }, index) => {
    const endRow = starts.at(index + 1)?.firstRow ?? numRows
    if (endRow === firstRow) return []
    const page = soundStatistics(pages[index], endRow - firstRow, leaf, file.footer, true)
    const known = page.min === undefined ? { ...whole, nulls: page.nulls } : page
    return rowBounds(rowStart + firstRow, rowStart + endRow, known, widen)
  })
}
