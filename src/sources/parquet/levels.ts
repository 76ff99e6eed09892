import { damaged } from './damage.js'
import type { Leaf } from './fields.js'
import { readHybrid } from './hybrid.js'

/** Rows between two remembered positions. */
const CHECKPOINT_ROWS = 1024

/** A place in a page. Every value, null and empty list has an entry; only values are stored. */
export interface Position { entry: number, value: number }

function decodeLevels(bytes: Uint8Array, maxLevel: number, count: number): Uint8Array {
  const levels = new Uint8Array(count)
  if (!readHybrid(bytes, 32 - Math.clz32(maxLevel), 0, levels)) throw damaged('a page has fewer levels than values')
  return levels
}

/** Whether the levels are one run of `level`, as in a column with no nulls. */
function isOneRun(bytes: Uint8Array, level: number, count: number): boolean {
  let offset = 0
  for (let header = count * 2; ; header = Math.floor(header / 0x80)) {
    if (header < 0x80) return bytes[offset] === header && bytes[offset + 1] === level
    if (bytes[offset++] !== header % 0x80 + 0x80) return false
  }
}

/** The repetition and definition levels of a page, which tell where its rows begin and which entries are null. */
export class Levels {
  /** Absent for a leaf outside any list. */
  readonly repetition: Uint8Array | undefined
  /** Absent when every entry is a value. */
  readonly definition: Uint8Array | undefined
  /** Rows that begin in this page. */
  readonly rows: number
  readonly values: number
  private readonly checkpoints: Position[] = []

  constructor(private readonly leaf: Leaf, readonly entries: number, repetitionBytes: Uint8Array, definitionBytes: Uint8Array) {
    const hasNulls = leaf.definition > 0 && !isOneRun(definitionBytes, leaf.definition, entries)
    const repetition = this.repetition = leaf.repetition > 0 ? decodeLevels(repetitionBytes, leaf.repetition, entries) : undefined
    const definition = this.definition = hasNulls ? decodeLevels(definitionBytes, leaf.definition, entries) : undefined
    this.rows = this.values = entries
    if (!repetition && !definition) return
    const present = leaf.definition
    let rows = 0
    let value = 0
    for (let entry = 0; entry < entries; entry++) {
      if (!repetition?.[entry] && rows++ % CHECKPOINT_ROWS === 0) this.checkpoints.push({ entry, value })
      if (!definition || definition[entry] === present) value++
    }
    this.rows = rows
    this.values = value
  }

  get heldBytes(): number {
    return (this.repetition?.length ?? 0) + (this.definition?.length ?? 0) + 32 * this.checkpoints.length
  }

  /** Where a row begins, counted from the first that begins in this page. Clamped to the page. */
  locate(row: number): Position {
    if (row < 0) return { entry: 0, value: 0 }
    if (row >= this.rows) return { entry: this.entries, value: this.values }
    if (this.checkpoints.length === 0) return { entry: row, value: row }
    let { entry, value } = this.checkpoints[Math.floor(row / CHECKPOINT_ROWS)]
    for (let left = row % CHECKPOINT_ROWS; left > 0;) {
      if (this.hasValue(entry++)) value++
      if (!this.repetition?.[entry]) left--
    }
    return { entry, value }
  }

  /** For each entry from `start` up to `end`, the index of its value among those of the page, or -1. */
  valueIndexes(start: Position, end: Position): Int32Array {
    const indexes = new Int32Array(end.entry - start.entry)
    for (let slot = 0, { value } = start; slot < indexes.length; slot++) indexes[slot] = this.hasValue(start.entry + slot) ? value++ : -1
    return indexes
  }

  private hasValue(entry: number): boolean {
    return !this.definition || this.definition[entry] === this.leaf.definition
  }
}
