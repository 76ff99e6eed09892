import type { ColumnSource, SourceSchema } from '../columns/columnSource.js'
import { lastAtMost } from '../columns/lastAtMost.js'
import { checkRange } from './checkArguments.js'
import { unknownColumnError } from './checkFrame.js'
import { onlyResult, type Delegate } from './jobs.js'
import type { Pickable } from './traits.js'

/** A scan wants every row, so it takes longer strides than a screen does. */
const BLOCKS_PER_SCAN = 16
/** A page that is too large for the cache is decoded anew for each read, so a long segment is read in few strides, up to a point. */
const STRIDES_PER_SEGMENT = 8
const MAX_BLOCKS_PER_SCAN = 256
/** With more, the hundred or so rows of a screen leave most segments untouched. */
const FEW_SEGMENTS = 256

export function segmentEnd({ numRows, segmentStarts }: SourceSchema, segment: number): number {
  return segmentStarts.at(segment + 1) ?? numRows
}

/** Scans read the source itself, so that they do not push what is on screen out of its frame's cache. */
export function sourceReader(source: ColumnSource, delegate?: Delegate): Pickable {
  const never = new AbortController().signal
  let indexes = new Map<string, number>()

  function indexOf(name: string): number {
    const { columns } = source.schema
    if (indexes.size < columns.length) indexes = new Map(columns.map(({ name }, index) => [name, index]))
    const index = indexes.get(name)
    if (index === undefined) throw unknownColumnError(name)
    return index
  }

  const segmentOf = (row: number): number => lastAtMost(source.schema.segmentStarts, row)
  const blockRows = (name: string): number => source.schema.columns[indexOf(name)].blockRows
  const pick = source.pick?.bind(source)
  const bounds = source.bounds?.bind(source)

  return {
    blockRows,
    sliceEnd(name, rowStart) {
      const segment = segmentOf(rowStart)
      const end = segmentEnd(source.schema, segment)
      const blocks = Math.ceil((end - source.schema.segmentStarts[segment]) / blockRows(name) / STRIDES_PER_SEGMENT)
      return Math.min(rowStart + blockRows(name) * Math.min(Math.max(blocks, BLOCKS_PER_SCAN), MAX_BLOCKS_PER_SCAN), end)
    },
    segmentEnd: row => segmentEnd(source.schema, segmentOf(row)),
    hasSmallSegments: () => source.schema.segmentStarts.length > FEW_SEGMENTS,
    async read(name, rowStart, rowEnd, signal = never, pass) {
      checkRange(rowStart, rowEnd, source.schema.numRows, false)
      return source.read({ column: indexOf(name), rowStart, rowEnd, pass }, signal)
    },
    take: delegate && ((name, rows, signal) => onlyResult(delegate({ name: 'take', takes: name, rows }, { signal }))),
    pick: pick && ((name, rows, span, signal) => pick({ column: indexOf(name), rows, span }, signal)),
    bounds: bounds && ((name, row, per, signal = never) => bounds({ column: indexOf(name), segment: segmentOf(row), per }, signal)),
  }
}
