import type { ColumnBatch } from '../columns/batch.js'
import type { Collator } from '../values/columnType.js'
import type { ReadableFrame } from './contract.js'

/** Hands over a frame's unsorted rows as batches, with no call for each cell. */
export interface BatchReader {
  /** How far one read that begins at `rowStart` may go. */
  sliceEnd(column: string, rowStart: number): number
  /** Resolves to consecutive batches that cover the range exactly. */
  read(column: string, rowStart: number, rowEnd: number, signal: AbortSignal | undefined): Promise<ColumnBatch[]>
}

/** What the helpers know about a frame of our own, beyond the contract. */
export interface FrameTraits {
  batches?: BatchReader
  /** Every unsorted cell below `numRows` is always readable. */
  keepsCells?: boolean
  /** Every unsorted row number below `numRows` is always readable. */
  keepsRowNumbers?: boolean
  /** A sorted fetch may pass over the whole source, so a few long ones cost far less than many short ones. */
  gathers?: boolean
  collator?: Collator
}

/** Traits hold for a copy of a frame, made by spreading, only as long as it has replaced none of these. */
const MEMBERS = ['getCell', 'getRowNumber', 'fetch', 'columnTypes'] as const

const known = /* @__PURE__ */ new WeakMap<object, { traits: FrameTraits, members: unknown[] }>()

function membersOf(frame: ReadableFrame): unknown[] {
  return MEMBERS.map(name => frame[name])
}

export function withTraits<Frame extends ReadableFrame>(traits: FrameTraits, frame: Frame): Frame {
  const members = membersOf(frame)
  known.set(members[0] as object, { traits, members })
  return frame
}

export function traitsOf(frame: ReadableFrame): FrameTraits {
  const members = membersOf(frame)
  const entry = known.get(members[0] as object)
  if (entry?.members.every((member, index) => member === members[index])) return entry.traits
  return frame.fetch ? {} : { keepsCells: true, keepsRowNumbers: true }
}
