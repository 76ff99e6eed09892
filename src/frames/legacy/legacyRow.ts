import { valueBytes } from '../../columns/batch.js'
import type { Block } from '../../table/blockCache.js'
import type { ResolvedValue } from '../../table/contract.js'
import { checkRecord, recordCell } from '../../table/sources/objectTable.js'

/** Rough cost of a row's own objects, in bytes. */
const ROW_BYTES = 512

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function'
}

/** One row of a frame that has `rows()`. Each cell is readable as soon as its own promise settles. The column `null` is the row number. */
export class LegacyRow implements Block {
  /** 0 while the row has to be asked for. */
  length = 0
  bytes = ROW_BYTES
  /** Some promise has failed, so its cell comes only if the row is asked for again. */
  failed = false
  private readonly values = new Map<string | null, ResolvedValue>()
  private readonly pending = new Map<string | null, Promise<void>>()
  private cells: object = {}

  constructor(private readonly onChange: (row: LegacyRow) => void) {}

  cell(_index: number, column: string | null): ResolvedValue | undefined {
    return this.values.get(column)
  }

  /** Takes `{ cells, index }` or a flat object. What is loaded already stays. */
  receive(given: unknown, row: number, header: string[]): void {
    checkRecord(given, row, 'A legacy frame\'s rows()')
    const { cells, index, __index__: flatIndex } = given as { cells?: unknown, index?: unknown, __index__?: unknown }
    // A flat row may have a column named "cells".
    const isWrapped = typeof cells === 'object' && cells !== null && (!header.includes('cells') || header.every(name => Object.hasOwn(cells, name)))
    this.cells = isWrapped ? cells : given
    this.length = 1
    this.failed = false
    this.pending.clear()
    this.follow(null, isWrapped ? index : flatIndex, row)
    // A getter may start work, so it waits until its column is wanted. A promise needs a handler now, in case it fails.
    for (const name of header) if (!Object.getOwnPropertyDescriptor(this.cells, name)?.get) this.follow(name, recordCell(this.cells, name))
    this.onChange(this)
  }

  /** Gives what to wait for, unless the cell is readable. */
  want(column: string | null): Promise<void> | undefined {
    if (column !== null && !this.values.has(column) && !this.pending.has(column)) {
      this.follow(column, recordCell(this.cells, column))
      this.onChange(this)
    }
    return this.pending.get(column)
  }

  private follow(column: string | null, given: unknown, fallback?: number): void {
    const keep = (value: unknown): void => {
      if (this.values.has(column)) return
      this.values.set(column, { value: column === null ? value ?? fallback : value })
      this.bytes += valueBytes(value) + ROW_BYTES / 8
    }
    if (!isThenable(given)) {
      keep(given)
      return
    }
    const settled = Promise.resolve(given).then(value => {
      keep(value)
      this.pending.delete(column)
      this.onChange(this)
    })
    settled.catch(() => { this.failed = true })
    if (!this.values.has(column)) this.pending.set(column, settled)
  }
}
