import { throwIfAborted } from '../async/abort.js'
import { runSteps } from '../async/pause.js'
import { progressReporter } from '../async/progress.js'
import { SharedJobs } from '../async/sharedWork.js'
import { inSteps, LIGHT_STEP } from '../columns/steps.js'
import { ascendingPositions } from '../columns/wordSort.js'
import type { BlockCache } from '../table/blockCache.js'
import { ChangedError, ChangedRows, isWorthMerging, touches, type Change, type Renumbering } from '../table/change.js'
import type { OrderBy } from '../table/contract.js'
import { orderKeys } from '../table/orderKeys.js'
import { followMoves, movedBoundary, movedList } from '../table/renumbering.js'
import { countBefore, invert, lookUp, NO_ROWS, NOWHERE, spliced, type RowList } from '../table/rowList.js'
import { readToEnd } from '../table/scanTable.js'
import type { Table } from '../table/table.js'
import { View } from '../table/view.js'
import { flattened, type FilteredRows } from './filteredRows.js'
import { LiveFilter } from './live/liveFilter.js'
import { LiveOrder } from './live/liveOrder.js'
import { liveParts } from './live/liveParts.js'
import { checkSortSize, MAX_SORT_ROWS, mergeRows, sortRows, type SortOrder } from './sort.js'

/** Each takes four bytes a row, and as much again once rows have been located in it. */
const KEPT_ORDERS = 4
/** Each costs a pass over the order. */
const MAX_RENUMBERINGS = 16

/** The rows of `source` in an order, as positions in the table under its filters. Changed and new rows are taken out and merged back in. */
class SortedRows implements RowList {
  readonly ascends = false
  readonly table: Table
  version = 0
  private readonly among: FilteredRows | undefined
  private sorted: Uint32Array | undefined
  /** For each row of `source`, its place in `sorted`. */
  private places: Uint32Array | undefined
  /** Rows of the table that `sorted` accounts for. */
  private covered = 0
  /** The latest `extent` that a round or a change has seen. */
  private heard = 0
  private readonly changed = new ChangedRows()
  /** What `sorted` has yet to follow. All else here counts by the positions after these. */
  private renumberings: { moves: Renumbering, end: number }[] = []
  private readonly work = new SharedJobs<void>()
  private sorting = 0

  constructor(private readonly source: Table, private readonly order: SortOrder, private readonly events: EventTarget, private readonly onUse: () => void) {
    ({ table: this.table, among: this.among } = flattened(source))
  }

  get length(): number { return this.source.numRows }
  get complete(): boolean | undefined { return this.source.complete }
  get rows(): Uint32Array { return this.current ?? NO_ROWS }

  private get current(): Uint32Array | undefined {
    return this.changed.count + this.renumberings.length === 0 && this.covered === this.extent ? this.sorted : undefined
  }

  /** Rows that are yet to come may belong anywhere in an order. */
  private get extent(): number {
    return this.table.complete === false ? Infinity : this.table.numRows
  }

  async grow(length: number, signal: AbortSignal): Promise<void> {
    await this.source.grow?.(length, signal)
  }

  async reach(_length: number, signal: AbortSignal): Promise<void> {
    const { version } = this
    if (!this.current) {
      await this.work.run('', signal, signal => this.sortRound(signal)).catch((error: unknown) => {
        throw this.version === version ? error : new ChangedError()
      })
    }
    if (!this.current) throw new ChangedError()
    this.onUse()
  }

  async locate(positions: Uint32Array, end: number, signal: AbortSignal): Promise<void> {
    await this.reach(Infinity, signal)
    const { rows, version, among } = this
    await among?.locate(positions, end, signal)
    if (positions.includes(NOWHERE)) return
    const places = this.places ?? await (among ? runSteps(ascendingPositions(rows), signal) : invert(rows, signal))
    if (this.version !== version) throw new ChangedError()
    positions.set(await lookUp(this.places = places, positions, signal))
  }

  hear(change: Change): boolean {
    if (!this.sorted && this.sorting === 0) return false
    if (change.renumbering && this.follows(change.renumbering)) return true
    const { extent, table: { numRows } } = this
    const isTouched = change.moves === true || touches(change, this.order.keys.map(({ column }) => column))
    const isResized = this.sorted !== undefined && extent !== this.heard
    const hasShrunk = numRows < (this.heard === Infinity ? this.covered : this.heard)
    if (hasShrunk || isTouched && !this.changed.add(change, this.length)) this.reset()
    this.heard = extent
    return isTouched || isResized
  }

  /** Frees the order. Work that is under way goes on. */
  drop(): void {
    this.renumberings = []
    this.replace(undefined)
  }

  close(): void {
    this.reset()
  }

  /** Takes note of rows that came or went. Gives false where it is quicker to begin again. */
  private follows(moves: Renumbering): boolean {
    const columns = this.order.keys.map(({ column }) => column)
    if (!this.sorted || this.renumberings.length === MAX_RENUMBERINGS || !followMoves(this.changed, moves, columns, this.length)) return false
    this.work.abort()
    this.version++
    this.renumberings.push({ moves, end: this.covered })
    this.covered = movedBoundary(moves, this.covered)
    this.heard = this.extent
    return true
  }

  /** Forgets all, so that the next round sorts every row. */
  private reset(): void {
    this.drop()
    this.changed.clear()
    this.work.abort()
  }

  private replace(sorted: Uint32Array | undefined): void {
    this.sorted = sorted
    this.places = undefined
    this.version++
  }

  /** One round: it takes in all that is known when it begins. */
  private async sortRound(signal: AbortSignal): Promise<void> {
    const { source, table, among, order } = this
    const onProgress = progressReporter(this.events)
    checkSortSize(source.numRows)
    for (let sorted; (sorted = this.sorted) && this.renumberings.length > 0;) {
      const [{ moves, end }] = this.renumberings
      const moved = await runSteps(movedList(sorted, moves, end), signal)
      throwIfAborted(signal)
      if (this.renumberings.shift()) this.sorted = moved
    }
    await (among?.reach(MAX_SORT_ROWS + 1, signal) ?? readToEnd(source, signal, done => { onProgress({ task: 'sort', done }) }, MAX_SORT_ROWS + 1))
    checkSortSize(source.numRows)
    if (among && !among.isWhole) throw new ChangedError()
    const members = among?.rows
    const numRows = this.heard = table.numRows
    const changes = this.changed.begin()
    this.sorting++
    try {
      const sorted = await this.merged(changes, members, numRows, signal) ?? await sortRows(table, order, { signal, onProgress }, members)
      throwIfAborted(signal)
      this.replace(sorted)
      this.covered = numRows
      changes.done()
    } finally {
      this.sorting--
    }
  }

  /** The last order, with the changed and the new rows in their places. Gives nothing where all have to be sorted. */
  private async merged(changes: ReturnType<ChangedRows['begin']>, members: Uint32Array | undefined, numRows: number, signal: AbortSignal): Promise<Uint32Array | undefined> {
    const { sorted, covered } = this
    const newCount = members ? members.length - countBefore(members, covered) : numRows - covered
    if (!sorted || numRows < covered || !isWorthMerging(changes.rows.length + newCount, sorted.length)) return undefined
    const changed = changes.rows.filter(row => row < covered)
    const staying = members ? changed.filter(row => members[countBefore(members, row)] === row) : changed
    const fresh = members?.subarray(members.length - newCount) ?? Array.from({ length: newCount }, (_, index) => covered + index)
    const rest = changed.length > 0 ? spliced(sorted, await placesOf(changed, sorted, signal), [], []) : sorted
    if (staying.length + newCount === 0) return rest
    // A source that has changed more than it said is found out here, by rows that are out of order.
    return mergeRows(this.table, this.order, { sorted: rest, added: Uint32Array.from([...staying, ...fresh]), hasChanged: changes.hasChangedSince }, signal)
  }
}

/** The places in `list` of those of these ascending rows that it has. */
async function placesOf(rows: Uint32Array, list: Uint32Array, signal: AbortSignal): Promise<number[]> {
  // A small table of their low bits rules out nearly all others, at one look each.
  const marks = new Uint8Array(2 ** 18)
  for (const row of rows) marks[row % marks.length] = 1
  const places: number[] = []
  await runSteps(inSteps(0, list.length, 8 * LIGHT_STEP, (from, to) => {
    for (let at = from; at < to; at++) if (marks[list[at] & marks.length - 1] === 1 && rows[countBefore(rows, list[at])] === list[at]) places.push(at)
  }), signal)
  return places
}

/** A view of `source` in an order. It sorts when it is first read. */
export function sortedView(source: Table, orderBy: OrderBy, cache: BlockCache, onUse?: (rows: { drop(): void }) => void): View {
  const events = new EventTarget()
  const order = { keys: orderKeys(orderBy), collator: source.collator }
  const live = liveParts(source, LiveFilter)
  const use = (): void => onUse?.(list)
  const list = live ? new LiveOrder(live, order, events, use) : new SortedRows(source, order, events, use)
  return new View(list.table, { list, cache, events })
}

/** Lets a table sort its own rows, in any order. It keeps the orders that were used last. */
export function makeSortable(table: Table): Table {
  let used: { drop(): void }[] = []
  table.singleSort = false
  table.sortBy = orderBy => sortedView(table, orderBy, table.cache, rows => {
    used = [rows, ...used.filter(other => other !== rows)]
    for (const old of used.splice(KEPT_ORDERS)) old.drop()
  })
  return table
}
