import type { ColumnBatch } from '../columns/batch.js'
import type { BoundsRequest, Pass, RowBounds } from '../columns/columnSource.js'
import type { Collator } from '../values/columnType.js'
import type { Filter } from './compileFilter.js'
import type { OrderBy, ReadableFrame } from './contract.js'
import type { FilteredDataFrame } from './filterDataFrame.js'
import type { Delegate } from './jobs.js'

/** Hands over a frame's unsorted rows as batches, with no call for each cell. */
export interface BatchReader {
  /** How far one read that begins at `rowStart` may go. */
  sliceEnd(column: string, rowStart: number): number
  /** Resolves to consecutive batches that cover the range exactly. */
  read(column: string, rowStart: number, rowEnd: number, signal: AbortSignal | undefined, pass?: Pass): Promise<ColumnBatch[]>
  /** The same for several columns, where they share their requests. */
  readMany?(columns: readonly string[], rowStart: number, rowEnd: number, signal: AbortSignal | undefined): Promise<ColumnBatch[][]>
  /** Rows that cost little to hold: fewer for a column of large values. Absent where each read may be a request. */
  blockRows?: (column: string) => number
  /** One batch of these rows, which may be in any order. Where it is absent, `takeColumn` does that with `read`. */
  take?(column: string, rows: Uint32Array, signal: AbortSignal | undefined): Promise<ColumnBatch>
  /** As `ColumnSource.pick`. */
  pick?: (column: string, rows: Uint32Array, span: number, signal: AbortSignal) => Promise<ColumnBatch[] | undefined>
  /** A read of any length may pass over the whole source. */
  scatters?: boolean
  /**
   * Where the stored part that `row` lies in ends. Only as much of a part is decoded as is asked for, and anew when more
   * is, so whoever will want its later rows does best to read the last of them first.
   */
  segmentEnd?: (row: number) => number
  /** Whether the source is stored in so many parts that a screen of scattered rows touches few of them. */
  hasSmallSegments?: () => boolean
  /** Consecutive bounds that cover the stored part that `row` lies in. */
  bounds?: (column: string, row: number, per: BoundsRequest['per'], signal: AbortSignal | undefined) => Promise<RowBounds[]>
}

/** A reader that scattered rows may be taken from. */
export type Pickable = BatchReader & Required<Pick<BatchReader, 'blockRows'>>

export function pickable({ batches }: FrameTraits): Pickable | undefined {
  return batches?.blockRows && batches as Pickable
}

/** What the helpers know about a frame of our own, beyond the contract. */
export interface FrameTraits {
  batches?: BatchReader
  /** The same for the rows in an order. */
  batchesInOrder?(orderBy: OrderBy, signal: AbortSignal | undefined): Promise<BatchReader>
  /** Every unsorted cell below `numRows` is always readable. */
  keepsCells?: boolean
  /** Every unsorted row number below `numRows` is always readable. */
  keepsRowNumbers?: boolean
  /** It does not mind a fetch of no rows far past its end, which has it read to the end in one go. */
  growsInBulk?: boolean
  /** Each row comes from a place of its own, so its neighbours are not free to fetch with it. */
  sparse?: boolean
  collator?: Collator
  /** Runs whole-column work next to the data: for a file, in its worker. */
  delegate?: Delegate
  /** The view for a checked filter, if the frame's source can apply that itself. */
  filtered?: (filter: Filter, maxCacheBytes: number) => FilteredDataFrame | undefined
}

/** Traits hold for a copy of a frame, made by spreading, only as long as it has replaced none of these. */
const MEMBERS = ['getCell', 'getRowNumber', 'fetch'] as const
/** Nor these, which may change in the original. */
const LIVE_MEMBERS = ['numRows', 'columnTypes'] as const

const known = /* @__PURE__ */ new WeakMap<object, { traits: FrameTraits, members: unknown[], original: ReadableFrame }>()

function membersOf(frame: ReadableFrame): unknown[] {
  return MEMBERS.map(name => frame[name])
}

export function withTraits<Frame extends ReadableFrame>(traits: FrameTraits, frame: Frame): Frame {
  const members = membersOf(frame)
  known.set(members[0] as object, { traits, members, original: frame })
  return frame
}

export function traitsOf(frame: ReadableFrame): FrameTraits {
  const members = membersOf(frame)
  const entry = known.get(members[0] as object)
  const isSame = entry?.members.every((member, index) => member === members[index]) && LIVE_MEMBERS.every(name => frame[name] === entry.original[name])
  // What the source filters has all of the source's columns.
  if (entry && isSame) return frame.header === entry.original.header ? entry.traits : { ...entry.traits, filtered: undefined }
  return frame.fetch ? {} : { keepsCells: true, keepsRowNumbers: true }
}
