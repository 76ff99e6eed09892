import type { ColumnEncoder } from 'hyparquet-writer/src/types.js'
import type { ColumnBatch } from '../../../columns/batch.js'
import { batchValue } from '../../../columns/batchValue.js'
import { isNested } from '../../../values/formatValue.js'
import { own } from '../../../values/own.js'
import { parseText } from '../../../values/parseText.js'

export type SchemaElement = ColumnEncoder['element']

/** A physical value. A string stands for its UTF-8, and a bigint of fixed length for its big-endian bytes. */
export type Stored = boolean | number | bigint | string | Uint8Array

/** One way to store scalars. */
export interface Form {
  /** What fits, for an error: "a date". */
  label: string
  element: Omit<SchemaElement, 'name'>
  /** Gives `undefined` for a value that it cannot hold exactly. It is never given a null. */
  store(value: unknown): Stored | undefined
  /** The same from a batch's own storage, with no value made. `undefined` leaves the slot to `store`. */
  storeSlot?(batch: ColumnBatch, index: number): Stored | undefined
}

/** How a column, or a part of one, is stored. Every part may be null, but for a map's key. */
export type Layout =
  | { shape: 'leaf', form: Form }
  | { shape: 'list', element: Layout }
  | { shape: 'map', key: Form, value: Layout }
  | { shape: 'struct', fields: Map<string, Layout> }

export function isNull(value: unknown): value is null | undefined {
  return value === null || value === undefined
}

/** Gives `null` for a null, and `undefined` for what does not fit. */
export function storedAt(form: Form, batch: ColumnBatch, index: number): Stored | null | undefined {
  if (batch.validity?.[index] === 0) return null
  const stored = form.storeSlot?.(batch, index)
  if (stored !== undefined) return stored
  const value = batchValue(batch, index)
  return isNull(value) ? null : form.store(value)
}

/** Settles how a column, or a part of one, is stored. A file has one schema, so that comes before its first row. */
export interface Survey {
  /** Whether the layout depends on the values, so that all of them have to be seen first. */
  isOpen: boolean
  see(value: unknown): void
  /** `see` for one slot of a batch, where that is quicker than making its value. */
  seeSlot?(batch: ColumnBatch, index: number): void
  layout(): Layout
}

export interface LeafSurvey extends Survey {
  layout(): Layout & { shape: 'leaf' }
}

export const BOOLEAN_FORM: Form = {
  label: 'true or false',
  element: { type: 'BOOLEAN' },
  // The key of a map is text.
  store: value => typeof value === 'string' ? parseText(value, 'boolean') as boolean | undefined : typeof value === 'boolean' ? value : undefined,
}

export function isList(value: unknown): value is Iterable<unknown> {
  return isNested(value) && Symbol.iterator in value && !(value instanceof Map)
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return isNested(value) && !(Symbol.iterator in value)
}

/** Picks the first form that holds every value, or else the last. */
export function firstThatHolds(...forms: Form[]): LeafSurvey {
  let left = forms.slice(0, -1)

  function keep(holds: (form: Form) => boolean): void {
    if (!left.every(holds)) left = left.filter(holds)
  }

  return {
    isOpen: left.length > 0,
    see: value => { keep(form => isNull(value) || form.store(value) !== undefined) },
    seeSlot: (batch, index) => { keep(form => storedAt(form, batch, index) !== undefined) },
    layout: () => ({ shape: 'leaf', form: left.at(0) ?? forms[forms.length - 1] }),
  }
}

export function listSurvey(element: Survey): Survey {
  return {
    isOpen: element.isOpen,
    see(value) {
      if (isList(value)) for (const item of value) element.see(item)
    },
    layout: () => ({ shape: 'list', element: element.layout() }),
  }
}

export function structSurvey(fields: [string, Survey][]): Survey {
  const open = fields.filter(([, { isOpen }]) => isOpen)
  return {
    isOpen: open.length > 0,
    see(value) {
      if (isRecord(value)) for (const [name, field] of open) field.see(own(value, name))
    },
    layout: () => ({ shape: 'struct', fields: new Map(fields.map(([name, field]) => [name, field.layout()])) }),
  }
}
