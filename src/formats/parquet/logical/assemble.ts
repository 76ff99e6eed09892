import { batchValue } from '../../../columns/batchValue.js'
import { exactText } from '../../../values/formatValue.js'
import type { LeafSlice } from '../pages/chunkReader.js'
import { damaged } from '../refusals.js'
import type { Field, Leaf } from '../schema/fields.js'
import { unshred } from './variant.js'

/** Steps through the entries of one leaf. */
class Cursor {
  private sliceIndex = 0
  private entry = 0

  constructor(private readonly leaf: Leaf, private readonly slices: LeafSlice[]) {}

  get ended(): boolean {
    return this.sliceIndex === this.slices.length
  }

  get definition(): number {
    return this.slice.definition?.[this.entry] ?? this.leaf.definition
  }

  /** 0 at the start of a row, and after the last. */
  get repetition(): number {
    return this.ended ? 0 : this.slice.repetition?.[this.entry] ?? 0
  }

  take(): unknown {
    const { batch } = this.slice
    const value = batchValue(batch, this.entry)
    if (++this.entry === batch.length) {
      this.sliceIndex++
      this.entry = 0
    }
    return value
  }

  private get slice(): LeafSlice {
    if (this.ended) throw damaged('the parts of a nested column disagree')
    return this.slices[this.sliceIndex]
  }
}

/** Builds the nested values of `rows` rows from the slices of each of the field's leaves. */
export function assemble(root: Field, slices: LeafSlice[][], rows: number): unknown[] {
  const cursors = root.leaves.map((leaf, index) => new Cursor(leaf, slices[index]))
  const cursorOf = (leaf: Leaf): Cursor => cursors[leaf.index - root.leaves[0].index]

  /** A null or an empty list has one entry in each leaf below it. DuckDB gives a null array one for each item that it would have had. */
  function pass(field: Field): void {
    for (const leaf of field.leaves) {
      const cursor = cursorOf(leaf)
      do cursor.take(); while (cursor.repetition > field.repetition && cursor.definition <= field.definition)
    }
  }

  function read(field: Field): unknown {
    if (field.leaves.length === 0) return null
    const { shape, children } = field
    const first = cursorOf(field.leaves[0])
    if (shape === 'leaf') return first.take()
    if (first.definition < field.definition) {
      pass(field)
      return null
    }
    if (shape === 'struct' || shape === 'variant') {
      // fromEntries makes an own property even of `__proto__`.
      const struct = Object.fromEntries(children.map(child => [child.name, read(child)]))
      return shape === 'variant' ? unshred(struct, field) : struct
    }

    const items: unknown[] = []
    if (first.definition === field.definition) pass(field)
    else do items.push(shape === 'map' ? readPair(field) : read(children[0])); while (first.repetition > field.repetition)
    return shape === 'map' ? Object.fromEntries(items as [string, unknown][]) : items
  }

  function readPair({ children }: Field): [string, unknown] {
    const key = exactText(read(children[0]), children[0].type)
    return [key, children.length > 1 ? read(children[1]) : null]
  }

  const values = Array.from({ length: rows }, () => {
    if (!cursors.every(({ repetition }) => repetition === 0)) throw damaged('the parts of a nested column disagree')
    return read(root)
  })
  if (!cursors.every(({ ended }) => ended)) throw damaged('the parts of a nested column disagree')
  return values
}
