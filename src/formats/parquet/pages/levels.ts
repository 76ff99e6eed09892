import { damaged } from '../refusals.js'
import type { Leaf } from '../schema/fields.js'
import { readHybrid } from './hybrid.js'

/** Rows between two remembered positions. */
const CHECKPOINT_ROWS = 1024

/** A place in a page. Every value, null and empty list has an entry; only values are stored. */
export interface Position { entry: number, value: number }

/** In the hybrid encoding, unless they are in the older BIT_PACKED. */
export interface StoredLevels { bytes: Uint8Array, isBitPacked?: boolean }

export function levelWidth(maxLevel: number): number {
  return 32 - Math.clz32(maxLevel)
}

/** Unlike the hybrid, this fills each byte from its highest bit. */
function readBitPacked(bytes: Uint8Array, width: number, levels: Uint8Array): void {
  for (let index = 0, offset = 0, shift = 0; index < levels.length; index++, shift += width, offset += shift >>> 3, shift &= 7) {
    levels[index] = (bytes[offset] << 8 | bytes[offset + 1]) >>> 16 - shift - width & (1 << width) - 1
  }
}

function decodeLevels({ bytes, isBitPacked }: StoredLevels, maxLevel: number, count: number): Uint8Array {
  const levels = new Uint8Array(count)
  if (isBitPacked) readBitPacked(bytes, levelWidth(maxLevel), levels)
  else if (!readHybrid(bytes, levelWidth(maxLevel), 0, levels)) throw damaged('a page has fewer levels than values')
  for (let index = 0; index < count; index++) if (levels[index] > maxLevel) throw damaged('a value lies deeper than its schema goes')
  return levels
}

/** Whether the levels are one run of `level`, as in a column with no nulls. */
function isOneRun({ bytes, isBitPacked }: StoredLevels, level: number, count: number): boolean {
  if (isBitPacked) return false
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

  constructor(private readonly leaf: Leaf, readonly entries: number, storedRepetition: StoredLevels, storedDefinition: StoredLevels) {
    const hasNulls = leaf.definition > 0 && !isOneRun(storedDefinition, leaf.definition, entries)
    const repetition = this.repetition = leaf.repetition > 0 ? decodeLevels(storedRepetition, leaf.repetition, entries) : undefined
    const definition = this.definition = hasNulls ? decodeLevels(storedDefinition, leaf.definition, entries) : undefined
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

  /** The same for ascending rows of a leaf that is in no list. */
  rowIndexes(rows: Uint32Array): Int32Array {
    const { definition, leaf: { definition: present } } = this
    const indexes = new Int32Array(rows)
    if (!definition) return indexes
    for (let slot = 0, entry = 0, value = 0; slot < rows.length; slot++) {
      if (rows[slot] - entry > CHECKPOINT_ROWS) ({ entry, value } = this.locate(rows[slot]))
      for (; entry < rows[slot]; entry++) if (definition[entry] === present) value++
      indexes[slot] = definition[entry] === present ? value : -1
    }
    return indexes
  }

  private hasValue(entry: number): boolean {
    return !this.definition || this.definition[entry] === this.leaf.definition
  }
}
