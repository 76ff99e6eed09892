import { closedError, throwIfAborted } from '../async/abort.js'
import { runSteps } from '../async/pause.js'
import { progressReporter } from '../async/progress.js'
import { Demand } from '../async/sharedWork.js'
import type { Predicate } from '../columns/predicate.js'
import { HEAVY_STEP, inSteps } from '../columns/steps.js'
import { BlockCache } from '../table/blockCache.js'
import { ChangedError, ChangedRows, touches, type Change, type Renumbering } from '../table/change.js'
import type { Filter } from '../table/contract.js'
import { followMoves, movedBoundary, movedList } from '../table/renumbering.js'
import { appended, countBefore, NO_ROWS, NOWHERE, spliced, type RowList } from '../table/rowList.js'
import type { Table } from '../table/table.js'
import { View } from '../table/view.js'
import { compileFilter } from './compileFilter.js'
import { checkFilterSize, columnsOf, filterJob, type Matches } from './filter.js'
import { runJob } from './job.js'
import { LiveFilter } from './live/liveFilter.js'
import { liveParts } from './live/liveParts.js'

/** The rows of a table that pass some filters, as far as it has been scanned. It goes on only while somebody waits, and tests only what changes. */
export class FilteredRows implements RowList {
  readonly ascends = true
  version = 0
  /** Rows of the table that have been looked at. */
  scanned = 0
  private found: Uint32Array = NO_ROWS
  /** After a wide change the list keeps its length until the new scan says otherwise, so that a screen stays where it is. */
  private earlierLength = 0
  private readonly changed = new ChangedRows()
  private readonly columns: string[]
  private readonly demand = new Demand(signal => this.step(signal))
  private running: { slices: AsyncGenerator<Matches>, signal: AbortSignal } | undefined
  private isClosed = false

  /** `among` is the list of the view that this one narrows. */
  constructor(readonly table: Table, private readonly filter: Filter, private readonly among: FilteredRows | undefined, private readonly onStep: () => void) {
    this.columns = columnsOf(this.compile())
  }

  get length(): number { return Math.max(this.found.length, this.earlierLength) }
  get complete(): boolean { return this.scanned >= this.table.numRows && this.table.complete !== false }
  get rows(): Uint32Array { return this.isBehind ? NO_ROWS : this.found }
  /** `rows` has every match there is. */
  get isWhole(): boolean { return this.complete && !this.isBehind }

  private get isBehind(): boolean {
    return this.changed.count > 0 || this.scanned > this.table.numRows
  }

  reach(length: number, signal: AbortSignal): Promise<void> {
    return this.scanUntil(() => this.found.length >= length, signal)
  }

  async locate(positions: Uint32Array, end: number, signal: AbortSignal): Promise<void> {
    await this.scanUntil(() => this.scanned >= end, signal)
    const { found } = this
    await runSteps(inSteps(0, positions.length, 16 * HEAVY_STEP, (from, to) => {
      for (let at = from; at < to; at++) {
        const place = countBefore(found, positions[at])
        positions[at] = found[place] === positions[at] ? place : NOWHERE
      }
    }), signal)
  }

  hear(change: Change): boolean {
    if (change.renumbering && this.follows(change.renumbering)) return true
    const isTouched = change.moves === true || touches(change, this.columns)
    if (this.table.numRows >= this.scanned && (!isTouched || this.changed.add(change, this.scanned))) return isTouched
    this.beginAgain()
    return true
  }

  close(): void {
    this.isClosed = true
    this.demand.interrupt(closedError())
  }

  /** A text file's types may have widened since the last time. */
  private compile(): Predicate {
    const own = compileFilter(this.table, this.filter)
    return this.among ? { op: 'and', parts: [this.among.compile(), own] } : own
  }

  /** Follows rows that came or went, at once, so that the length is right. Gives false where it is quicker to begin again. */
  private follows(moves: Renumbering): boolean {
    if (this.scanned === 0 || !followMoves(this.changed, moves, this.columns, this.scanned)) return false
    this.demand.interrupt(new ChangedError())
    const steps = movedList(this.found, moves, this.scanned)
    let step = steps.next()
    while (!step.done) step = steps.next()
    this.found = step.value
    this.scanned = movedBoundary(moves, this.scanned)
    this.earlierLength = Math.min(this.earlierLength, this.table.numRows)
    this.version++
    return true
  }

  private beginAgain(): void {
    this.earlierLength = Math.min(this.length, this.table.numRows)
    this.found = NO_ROWS
    this.scanned = 0
    this.version++
    this.changed.clear()
    this.demand.interrupt(new ChangedError())
  }

  /** A closed view hears of no change, and so neither do those that were made from it. */
  private checkOpen(): void {
    if (this.isClosed) throw closedError()
    this.among?.checkOpen()
  }

  private async scanUntil(isMet: () => boolean, signal: AbortSignal): Promise<void> {
    this.checkOpen()
    // A source with no events shrinks unheard.
    if (this.scanned > this.table.numRows) this.beginAgain()
    // Rows that a complete table gains meanwhile are a change, and may never end.
    const end = this.table.complete === false ? Infinity : this.table.numRows
    await this.demand.until(() => !this.isBehind && (this.complete || isMet() || this.scanned >= end), signal)
    if (this.isBehind || !this.complete && !isMet()) throw new ChangedError()
  }

  private async step(signal: AbortSignal): Promise<void> {
    if (this.changed.count > 0) await this.testChanged(signal)
    else if (!this.isBehind) await this.scanOn(signal)
    if (this.isWhole) {
      this.earlierLength = 0
      this.demand.interrupt()
    }
    this.onStep()
    if (this.isBehind) throw new ChangedError()
  }

  private async scanOn(signal: AbortSignal): Promise<void> {
    let slices = this.running?.signal === signal ? this.running.slices : undefined
    if (!slices) {
      const begun = slices = runJob(filterJob, this.table, { predicate: this.compile(), rowStart: this.scanned }, { signal })
      // Between two steps the scan is at rest, and does not look at its signal.
      signal.addEventListener('abort', () => void begun.return(undefined))
    }
    this.running = undefined
    const next = await slices.next()
    throwIfAborted(signal)
    if (next.done) return
    this.found = appended(this.found, next.value.rows)
    this.scanned = next.value.rowEnd
    this.running = { slices, signal }
  }

  /** Rows that the scan has yet to reach are left to it. */
  private async testChanged(signal: AbortSignal): Promise<void> {
    const changes = this.changed.begin()
    const rows = changes.rows.filter(row => row < this.scanned)
    const passing = new Set<number>()
    for await (const matches of runJob(filterJob, new View(this.table, { rows }), { predicate: this.compile(), rowStart: 0 }, { signal })) {
      for (const index of matches.rows) passing.add(rows[index])
    }
    throwIfAborted(signal)
    const { found } = this
    const placeOf = (row: number): number => countBefore(found, row)
    const turned = [...rows].filter(row => passing.has(row) !== (found[placeOf(row)] === row))
    const entering = turned.filter(row => passing.has(row))
    if (turned.length > 0) {
      this.found = spliced(found, turned.filter(row => !passing.has(row)).map(placeOf), entering, entering.map(placeOf))
      this.version++
    }
    changes.done()
  }
}

/** A view of a filtered view lies straight on the table under it, so that a change names the same rows to both. */
export function flattened(source: Table): { table: Table, among?: FilteredRows } {
  let view = source
  while (view instanceof View && view.isWhole) view = view.table
  return view instanceof View && view.list instanceof FilteredRows ? { table: view.table, among: view.list } : { table: source }
}

function announce(view: Table): void {
  view.announceLength()
  view.send('resolve')
}

/** The rows of `source` that pass a filter, as a view that follows it. A source that can apply the filter itself does. */
export function filteredView(source: Table, filter: Filter, maxCacheBytes: number): Table {
  const live = liveParts(source, LiveFilter)
  if (live) {
    const view: View = new View(live.table, { list: new LiveFilter(live, filter, () => { announce(view) }), cache: new BlockCache(maxCacheBytes) })
    return view.follow(source)
  }
  compileFilter(source, filter)
  const applied = source.filtered?.(filter, maxCacheBytes)
  return applied ? Object.assign(applied, { keyColumn: source.keyColumn }) : scanningView(source, filter, maxCacheBytes)
}

/** The same by a scan of our own, whatever the source can do. */
export function scanningView(source: Table, filter: Filter, maxCacheBytes: number): Table {
  const { table, among } = flattened(source)
  checkFilterSize(table.numRows)
  const list = new FilteredRows(table, filter, among, () => {
    announce(view)
    report({ task: 'filter', done: list.scanned, total: table.complete === false ? undefined : table.numRows })
  })
  const view = new View(table, { list, cache: new BlockCache(maxCacheBytes) }).follow(source)
  const report = progressReporter(view.events)
  return view
}
