import { progressReporter } from '../../async/progress.js'
import { columnTypeOf } from '../../table/checkArguments.js'
import { cutAt, isListed, NOWHERE } from '../../table/rowList.js'
import type { Table } from '../../table/table.js'
import type { ColumnType } from '../../values/columnType.js'
import { KeyWriter } from '../../values/keyWriter.js'
import { RANK, writeKey } from '../../values/order.js'
import { sortRows, type SortOrder } from '../sort.js'
import type { LiveParts } from './liveParts.js'
import { BATCH_ROWS, LiveRows } from './liveRows.js'
import { PlaceHints } from './placeHints.js'
import { carriedInAnyOrder, composed, insertAt, isStill } from './shift.js'

/** Compares two rows by the same keys as the sort job does. Ties keep the table's order. */
function rowComparer(table: Table, { keys, collator }: SortOrder): (a: number, b: number) => number {
  const [left, right] = [new KeyWriter(), new KeyWriter()]
  const types = keys.map(({ column }) => columnTypeOf(table, column))

  function compareValues(a: unknown, b: unknown, type: ColumnType | undefined, sign: number): number {
    left.length = right.length = 0
    writeKey(left, a, type)
    writeKey(right, b, type)
    const rank = left.bytes[0]
    // Nulls come last in both directions.
    if (rank === RANK.null || right.bytes[0] === RANK.null) return rank - right.bytes[0]
    if (!collator || rank !== RANK.text || right.bytes[0] !== RANK.text) return sign * left.compareWith(right)
    // Under a collator, binary follows all strings.
    const binaries = [a, b].map(value => Number(value instanceof Uint8Array))
    return sign * (binaries[0] - binaries[1] || (binaries[0] ? left.compareWith(right) : collator.compare(String(a), String(b))))
  }

  return (a, b) => {
    for (let index = 0; index < keys.length; index++) {
      const { column, direction } = keys[index]
      const order = compareValues(table.peek(a, column)?.value, table.peek(b, column)?.value, types[index], direction === 'descending' ? -1 : 1)
      if (order !== 0) return order
    }
    return a - b
  }
}

/** The rows of a live table in an order. Changed rows are taken out, and put back by a binary search. */
export class LiveOrder extends LiveRows {
  readonly ascends = false
  private readonly compare: (a: number, b: number) => number
  private hints: PlaceHints | undefined
  /** The last step gave no row another position. */
  private wasStill = true

  constructor(parts: LiveParts<LiveRows>, private readonly order: SortOrder, private readonly events: EventTarget, private readonly onUse: () => void) {
    super(parts)
    this.compare = rowComparer(this.table, order)
  }

  get length(): number { return this.among?.length ?? this.table.numRows }
  get complete(): boolean { return this.among?.complete ?? true }
  protected get columns(): string[] { return this.order.keys.map(({ column }) => column) }

  async grow(length: number, signal: AbortSignal): Promise<void> {
    await this.among?.reach(length, signal)
  }

  override async reach(length: number, signal: AbortSignal): Promise<void> {
    await super.reach(length, signal)
    this.onUse()
  }

  override drop(): void {
    this.hints = undefined
    super.drop()
  }

  protected onShift(): void {
    this.hasMoved = true
  }

  protected find(frozen: Table, members: Uint32Array | undefined, signal: AbortSignal): Promise<Uint32Array> {
    return sortRows(frozen, this.order, { signal, onProgress: progressReporter(this.events) }, members)
  }

  protected advance(listed: Uint32Array, members: Uint32Array | undefined): Uint32Array {
    const { step, changed } = this.shift.take()
    const whole = composed(step, { removed: changed, inserted: changed })
    const added = [...whole.inserted].filter(row => !members || isListed(members, row))
    for (const row of added.splice(BATCH_ROWS)) this.shift.touch(row)
    const { numRows } = this.table
    const list = this.writable(listed, added.length)
    // Hints are by position, so they are worth making only for a feed that seldom renumbers rows.
    if (!isStill(step) || !this.hints?.serves(numRows)) this.hints = isStill(step) && this.wasStill ? new PlaceHints(list, numRows) : undefined
    this.wasStill = isStill(step)
    const rest = this.hints ? cutAt(list, this.hints.take(changed, list)) : carriedInAnyOrder(list, whole, numRows + step.removed.length)
    const places = added.sort(this.compare).map(row => this.placeFor(row, rest))
    for (const [index, row] of added.entries()) this.hints?.note(row, places[index] + index)
    return insertAt(rest, added, places)
  }

  protected placeFew(positions: Uint32Array, listed: Uint32Array): void {
    const members = this.among?.rows
    for (const [at, row] of positions.entries()) {
      const place = row >= this.table.numRows || members && !isListed(members, row) ? NOWHERE : this.placeFor(row, listed)
      positions[at] = place === NOWHERE || listed[place] === row ? place : listed.indexOf(row)
    }
  }

  /** How many of the sorted rows come before this one. */
  private placeFor(row: number, sorted: Uint32Array): number {
    let low = 0
    for (let high = sorted.length; low < high;) {
      const middle = low + high >>> 1
      if (this.compare(sorted[middle], row) < 0) low = middle + 1
      else high = middle
    }
    return low
  }
}
