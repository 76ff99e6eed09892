import type { ColumnEncoder } from 'hyparquet-writer/src/types.js'
import type { ColumnBatch } from '../../../columns/batch.js'
import { batchValue } from '../../../columns/batchValue.js'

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
