import { pause, runSteps } from '../../async/pause.js'
import { sampledBytes, type ColumnBatch } from '../../columns/batch.js'
import { batchValue } from '../../columns/batchValue.js'
import { takeRows } from '../../columns/takeRows.js'
import { groupedBy, type ColumnRef } from '../blockCache.js'
import type { ResolvedValue } from '../contract.js'
import type { Table } from '../table.js'

const MAX_BYTES = 32 * 2 ** 20
/** A take of more rows is a job's, and no screen's. */
const MAX_ROWS = 2 ** 14
/** What a Map takes for an entry. */
const ENTRY_BYTES = 40

interface Taken { column: ColumnRef, rows: Uint32Array, batch: ColumnBatch, bytes: number }

/**
 * The scattered cells that were last taken from a source, by their positions there. A view drops its copies at each edit, and a sorted
 * screen of a file costs a pass over it. No edit outdates these, so the view makes its copies again from them.
 */
export class TakenCells {
  /** By column and position: the number of a take times `MAX_ROWS`, plus the index in it. */
  private places = new Map<ColumnRef, Map<number, number>>()
  /** By number, the oldest first. */
  private readonly takes = new Map<number, Taken>()
  private count = 0
  private bytes = 0

  constructor(private readonly source: Table) {}

  peek(position: number, column: ColumnRef): ResolvedValue | undefined {
    const place = this.places.get(column)?.get(position)
    const taken = place === undefined ? undefined : this.takes.get(Math.floor(place / MAX_ROWS))
    return taken && { value: batchValue(taken.batch, (place ?? 0) % MAX_ROWS) }
  }

  /** Asks the source only for the rows that are not here. Columns that lack the same rows share the request. */
  async take(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<ColumnBatch[]> {
    const { source, places } = this
    if (rows.length > MAX_ROWS || columns.every(column => source.takeSize(column, true) === 0)) return source.take(columns, rows, signal)
    const plans = []
    for (const column of columns) {
      await pause(signal)
      plans.push(this.plan(column, rows))
    }
    const batches = new Map<ColumnRef, ColumnBatch>()
    await Promise.all(groupedBy(plans, ({ missing }) => missing.length === rows.length || missing.join()).map(async group => {
      const { missing } = group[0]
      const fresh = missing.length > 0 ? await source.take(group.map(({ column }) => column), Uint32Array.from(missing), signal) : []
      for (const [at, { column, known, indexes }] of group.entries()) {
        await pause(signal)
        const batch = known.length === 0 ? fresh[at] : await runSteps(takeRows([...known, ...fresh.slice(at, at + 1)], indexes, 0), signal)
        batches.set(column, batch)
        // The source may have changed meanwhile.
        if (places === this.places) this.keep({ column, rows, batch, bytes: sampledBytes(batch) + rows.length * ENTRY_BYTES })
      }
    }))
    return columns.flatMap(column => batches.get(column) ?? [])
  }

  forget(): void {
    this.places = new Map()
    this.takes.clear()
    this.bytes = 0
  }

  /** `indexes` tell where each row lies in the `known` batches, followed by one of the `missing` rows. */
  private plan(column: ColumnRef, rows: Uint32Array): { column: ColumnRef, known: ColumnBatch[], missing: number[], indexes: Uint32Array } {
    const places = this.places.get(column)
    const starts = new Map<ColumnBatch, number>()
    const indexes = new Uint32Array(rows.length)
    const lacking: number[] = []
    let length = 0
    for (let at = 0; at < rows.length; at++) {
      const place = places?.get(rows[at]) ?? -1
      const batch = this.takes.get(Math.floor(place / MAX_ROWS))?.batch
      if (batch && !starts.has(batch)) starts.set(batch, (length += batch.length) - batch.length)
      if (batch) indexes[at] = (starts.get(batch) ?? 0) + place % MAX_ROWS
      else lacking.push(at)
    }
    for (const at of lacking) indexes[at] = length++
    return { column, known: [...starts.keys()], missing: lacking.map(at => rows[at]), indexes }
  }

  private keep(taken: Taken): void {
    if (taken.bytes > MAX_BYTES) return
    const number = this.count++
    const places = this.places.get(taken.column) ?? new Map<number, number>()
    this.places.set(taken.column, places)
    for (let at = 0; at < taken.rows.length; at++) places.set(taken.rows[at], number * MAX_ROWS + at)
    this.takes.set(number, taken)
    this.bytes += taken.bytes
    for (const [oldest, { column, rows, bytes }] of this.takes) {
      if (this.bytes <= MAX_BYTES) return
      const stale = this.places.get(column)
      for (const row of rows) if (Math.floor((stale?.get(row) ?? -1) / MAX_ROWS) === oldest) stale?.delete(row)
      this.takes.delete(oldest)
      this.bytes -= bytes
    }
  }
}
