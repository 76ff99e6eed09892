import { valueBatch } from '../../columns/batch.js'
import { evaluate, TRUE, type Predicate } from '../../columns/predicate.js'
import type { Change } from '../../table/change.js'
import type { Filter } from '../../table/contract.js'
import { appended, countBefore, cutAt, isListed, NO_ROWS, NOWHERE } from '../../table/rowList.js'
import type { Table } from '../../table/table.js'
import { View } from '../../table/view.js'
import { compileFilter } from '../compileFilter.js'
import { columnsOf, filterJob } from '../filter.js'
import type { LiveParts } from './liveParts.js'
import { BATCH_ROWS, LiveRows } from './liveRows.js'
import { carried, insertAt, isStill } from './shift.js'

/** A test is quicker than finding a row's place in an order. */
const TESTED_ROWS = 16 * BATCH_ROWS

/** The rows of a live table that pass a filter. Once it has found them it keeps up by itself, so its length is right with no fetch. */
export class LiveFilter extends LiveRows {
  readonly ascends = true
  private compiled: Predicate | undefined
  /** While it finds its rows again the list keeps its length, so that a screen stays where it is. */
  private earlierLength = 0

  constructor(parts: LiveParts<LiveRows>, private readonly filter: Filter, private readonly onFound: () => void) {
    super(parts)
    if (this.table.header.length > 0) this.compiled = compileFilter(this.table, filter)
  }

  get length(): number { return this.current?.length ?? Math.min(this.earlierLength, this.table.numRows) }
  get complete(): boolean { return this.current !== undefined }

  override get current(): Uint32Array | undefined {
    const { listed, shift, among } = this
    if (listed && shift.size > 0 && shift.size <= TESTED_ROWS && (!among || among.current)) {
      try {
        this.step(listed, among?.current)
      } catch {
        // The list has been dropped, and the next fetch meets the same error.
      }
    }
    return super.current
  }

  protected get columns(): string[] { return columnsOf(this.predicate) }

  /** A frame that starts empty has no columns to check the filter against yet. */
  private get predicate(): Predicate {
    return this.table.header.length === 0 ? { op: 'unknown' } : this.compiled ??= compileFilter(this.table, this.filter)
  }

  override async reach(length: number, signal: AbortSignal): Promise<void> {
    const wasCurrent = this.complete
    await super.reach(length, signal)
    if (!wasCurrent) this.onFound()
  }

  override hear(change: Change): boolean {
    // Only a test of the changed rows shows whether any has come or gone.
    const isBehind = !this.current && this.listed !== undefined
    // New columns come as a change of anything, and the filter may not fit them. That is for a fetch to say.
    if (!this.compiled && !change.rows) this.drop()
    return super.hear(change) || isBehind
  }

  protected onShift(isRenumbered: boolean): void {
    this.hasMoved ||= isRenumbered || !this.listed
  }

  protected override replace(listed: Uint32Array | undefined): void {
    this.earlierLength = listed?.length ?? this.earlierLength
    super.replace(listed)
  }

  protected async find(frozen: Table, members: Uint32Array | undefined, signal: AbortSignal): Promise<Uint32Array> {
    let found: Uint32Array = NO_ROWS
    for await (const { rows } of filterJob.run(new View(frozen, { rows: members }), { predicate: this.predicate, rowStart: 0 }, { signal })) {
      found = appended(found, members ? rows.map(index => members[index]) : rows)
    }
    return found
  }

  protected advance(listed: Uint32Array, members: Uint32Array | undefined): Uint32Array {
    const { step, changed } = this.shift.take()
    let kept = listed
    if (!isStill(step)) kept = carried(listed, step, this.writable(listed, 0))
    const candidates = [...new Set([...step.inserted, ...changed])].sort((a, b) => a - b)
    for (const row of candidates.splice(TESTED_ROWS)) this.shift.touch(row)
    const passing = this.passing(members ? candidates.filter(row => isListed(members, row)) : candidates)
    const turned = candidates.filter(row => passing.has(row) !== isListed(kept, row))
    if (turned.length === 0) return kept
    this.hasMoved = true
    const entering = turned.filter(row => passing.has(row))
    const placeOf = (row: number): number => countBefore(kept, row)
    kept = cutAt(this.writable(kept, entering.length), turned.filter(row => !passing.has(row)).map(placeOf))
    return insertAt(kept, entering, entering.map(placeOf))
  }

  protected placeFew(positions: Uint32Array, listed: Uint32Array): void {
    for (let at = 0; at < positions.length; at++) {
      const place = countBefore(listed, positions[at])
      positions[at] = listed[place] === positions[at] ? place : NOWHERE
    }
  }

  private passing(rows: number[]): Set<number> {
    const columns = new Map(this.columns.map(column => [column, [valueBatch(rows.map((row): unknown => this.table.peek(row, column)?.value))]]))
    const steps = evaluate(this.predicate, columns, rows.length)
    for (;;) {
      const step = steps.next()
      if (step.done) return new Set(rows.filter((_, index) => step.value[index] === TRUE))
    }
  }
}
