import type { ColumnBatch } from '../../../columns/batch.js'
import { batchValue } from '../../../columns/batchValue.js'
import { entriesOf, previewValue } from '../../../values/formatValue.js'
import { own } from '../../../values/own.js'
import { isUtf8, isWellFormed } from './byteForms.js'
import { ChunkWriter, type Leaf, type Load } from './chunkWriter.js'
import { isList, isNull, isRecord, storedAt, type Form, type Layout, type SchemaElement, type Stored } from './form.js'

/** Characters of a value in an error. */
const SHOWN = 60

/** Where a part lies, and the levels of its parent. */
type Place = Omit<Leaf, 'element'>

/** Takes a value apart into the entries of its leaves. `repetition` is the level of the first entry. */
type Shred = (value: unknown, repetition: number) => void

function misfit(value: unknown, label: string): TypeError {
  const text = previewValue(value, undefined, SHOWN)
  return new TypeError(`${typeof value === 'string' ? JSON.stringify(text) : text} is not ${label}.`)
}

/** One column of the file: its part of the schema, and its chunks of the row group in hand. */
export class ColumnWriter {
  /** Final only after the last value. */
  readonly schema: SchemaElement[] = []
  chunks: ChunkWriter[] = []
  private readonly leaves: Leaf[] = []
  private readonly shred: Shred

  constructor(name: string, private readonly layout: Layout) {
    this.shred = this.part(name, layout, { path: [], definition: 0, repetition: 0 })
  }

  beginRowGroup(load: Load): void {
    this.chunks = this.leaves.map(leaf => new ChunkWriter(leaf, load))
  }

  add(batch: ColumnBatch, index: number): void {
    const { layout } = this
    const stored = layout.shape === 'leaf' ? storedAt(layout.form, batch, index) : undefined
    if (stored === undefined || stored === null) this.shred(batchValue(batch, index), 0)
    else this.addStored(0, 0, stored)
  }

  private addStored(leafIndex: number, repetition: number, stored: Stored): void {
    const { element, definition } = this.leaves[leafIndex]
    if (typeof stored === 'object' && element.converted_type === 'UTF8' && !isUtf8(stored)) {
      element.converted_type = element.logical_type = undefined
    }
    this.chunks[leafIndex].add(repetition, definition, stored)
  }

  /** Adds a node to the schema, and gives the place of its children. */
  private enter(element: SchemaElement, { path, definition, repetition }: Place): Place {
    if (!isWellFormed(element.name)) throw misfit(element.name, 'a name of valid Unicode text')
    this.schema.push(element)
    return {
      path: [...path, element.name],
      definition: definition + Number(element.repetition_type !== 'REQUIRED'),
      repetition: repetition + Number(element.repetition_type === 'REPEATED'),
    }
  }

  /** One entry with no value, for each leaf that was made since `firstLeaf`. */
  private blank(firstLeaf: number, definition: number): (repetition: number) => void {
    const end = this.leaves.length
    return repetition => {
      for (let leaf = firstLeaf; leaf < end; leaf++) this.chunks[leaf].add(repetition, definition)
    }
  }

  private part(name: string, layout: Layout, parent: Place): Shred {
    const firstLeaf = this.leaves.length
    const present = layout.shape === 'leaf'
      ? this.leaf(name, layout.form, 'OPTIONAL', parent)
      : layout.shape === 'struct' ? this.struct(name, layout.fields, parent) : this.repeated(name, layout, parent)
    const absent = this.blank(firstLeaf, parent.definition)
    return (value, repetition) => {
      if (isNull(value)) absent(repetition)
      else present(value, repetition)
    }
  }

  private leaf(name: string, form: Form, repetitionType: 'OPTIONAL' | 'REQUIRED', parent: Place): Shred {
    const element = { ...form.element, name, repetition_type: repetitionType }
    const index = this.leaves.push({ ...this.enter(element, parent), element }) - 1
    return (value, repetition) => {
      const stored = isNull(value) ? undefined : form.store(value)
      if (stored === undefined) throw misfit(value, form.label)
      this.addStored(index, repetition, stored)
    }
  }

  private struct(name: string, layouts: Map<string, Layout>, parent: Place): Shred {
    const place = this.enter({ name, repetition_type: 'OPTIONAL', num_children: layouts.size }, parent)
    const fields = [...layouts].map(([name, layout]) => ({ name, shred: this.part(name, layout, place) }))
    return (value, repetition) => {
      if (!isRecord(value) || !Object.keys(value).every(key => layouts.has(key))) {
        throw misfit(value, `a struct of ${previewValue([...layouts.keys()], undefined, SHOWN)}`)
      }
      for (const { name, shred } of fields) shred(own(value, name), repetition)
    }
  }

  private repeated(name: string, layout: Layout & { shape: 'list' | 'map' }, parent: Place): Shred {
    const firstLeaf = this.leaves.length
    const isMap = layout.shape === 'map'
    const type = isMap ? 'MAP' : 'LIST'
    const outer = this.enter({ name, repetition_type: 'OPTIONAL', num_children: 1, converted_type: type, logical_type: { type } }, parent)
    const inner = this.enter({ name: isMap ? 'key_value' : 'list', repetition_type: 'REPEATED', num_children: isMap ? 2 : 1 }, outer)
    const shredKey = isMap ? this.leaf('key', layout.key, 'REQUIRED', inner) : undefined
    const shredItem = isMap ? this.part('value', layout.value, inner) : this.part('element', layout.element, inner)
    const empty = this.blank(firstLeaf, outer.definition)
    return (value, repetition) => {
      if (!(isMap ? value instanceof Map || isRecord(value) : isList(value))) throw misfit(value, `a ${layout.shape}`)
      let level = repetition
      for (const [key, item] of entriesOf(value as object)) {
        shredKey?.(key, level)
        shredItem(item, level)
        level = inner.repetition
      }
      // The first entry's level is always lower than this part's own.
      if (level === repetition) empty(repetition)
    }
  }
}
