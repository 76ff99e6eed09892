import { Lifetime } from '../async/abort.js'
import { listen } from '../async/listen.js'
import type { OnProgress } from '../async/progress.js'
import type { ColumnBatch } from '../columns/batch.js'
import type { RowBounds } from '../columns/columnSource.js'
import type { Collator, ColumnType } from '../values/columnType.js'
import { BlockCache, type WantedCells, type ColumnRef } from './blockCache.js'
import { ANYTHING, isEmpty, NO_VALUES, type Change } from './change.js'
import { absentRowError, checkedRowNumbers } from './checkArguments.js'
import type { Aggregate, CacheStats, Filter, Group, Key, OrderBy, ResolvedValue } from './contract.js'
import type { Overlay } from './edits/overlay.js'
import { orderKeys, type SortKey } from './orderKeys.js'

/** Some columns of rows that the table has. The optional members only tune the read, and a table may ignore them. */
export interface Scan {
  columns: readonly string[]
  rowStart: number
  rowEnd: number
  signal: AbortSignal | undefined
  /** It is known from the start that the scan will not end early. */
  goesFar?: boolean
  /** Nothing of a slice is kept once the next is asked for, so its memory may be used again. */
  borrows?: boolean
  /** Where this says no to the statistics of some rows, the scan may leave them out. */
  mayMatch?: (boundsOf: (column: string) => RowBounds) => boolean
}

/** Consecutive rows of some columns. Each column's batches cover the rows exactly. */
export interface Slice {
  rowStart: number
  rowEnd: number
  columns: ColumnBatch[][]
  /** The next slice lies in the same stored part, so it is likely to come at once. */
  continues?: boolean
}

/** Which rows and columns of a table a view shows. Plain data, so it can move between threads. */
export interface Choice {
  /** Positions in the table. Without them, the `limit` rows after the first `offset`. */
  rows?: Uint32Array
  offset?: number
  limit?: number
  /** For each of the view's names, that of the table's column. */
  columns?: ReadonlyMap<string, string>
}

/** What the table offers that holds records which change. Every cell of it can be peeked at any time. */
export interface LiveRecords {
  /** The position of a key, or `NOWHERE`. */
  find(key: Key): number
  /** Tells of each change as it is made, before any event. Gives the function that ends that. */
  follow(listener: (change: Change) => void): () => void
  /** The rows and values as they are now, in a table that no change reaches. */
  frozen(): Table
}

/** What a table offers that only adds columns to the rows of its `source`. */
export interface ColumnLayer {
  readonly source: Table
  /** The same columns over other rows. That table follows nothing. */
  over(rows: Table): Table
  /** The source's columns that these are read from. */
  inputsOf(columns: readonly string[]): string[]
}

export interface JobControl { signal: AbortSignal | undefined, onProgress?: OnProgress }
export interface PostedJob {
  name: string
  plan: unknown
  /** What lies between the file and `choice`, the lowest first: each a view, with changes over it. */
  layers?: { choice: Choice, overlay: Overlay }[]
  choice: Choice
}
/** Runs a job on the thread that has the data. Each result is made when it is asked for. */
export type JobWorker = (job: PostedJob, control: JobControl) => AsyncIterable<unknown>

/** A checked request, as plain data. The result has a column for each group and then each aggregate, under `names`. */
export interface GroupQuery { groupBy: Group[], aggregates: Aggregate[], names: string[] }

/** How a source works out groups itself, so that its rows need not travel. */
export type Grouper =
  /** All at once, in any order, as the values of each column. It gives at most `limit`, and nothing where its answer could differ from the kernel's. */
  | { read: (query: GroupQuery & { limit: number, signal: AbortSignal }) => Promise<unknown[][] | undefined> }
  /** As a table of its own, which reads them a page at a time and follows the source. */
  | { open: (query: GroupQuery, columnTypes: Record<string, ColumnType>) => Table }

/** It runs for each cell, so it allocates nothing. */
function isSameOrder(keys: SortKey[], orderBy: OrderBy): boolean {
  let key: OrderBy | undefined = orderBy
  for (const { column, direction } of keys) {
    if (key?.column !== column || (key.direction ?? 'ascending') !== direction) return false
    key = key.thenBy
  }
  return !key
}

/**
 * Rows and columns, whatever holds them. Jobs read a table by `scan` and `take`, and a screen by `peek` and `load`. A source
 * extends `CellTable`, which makes the first two of the others, or is a `ColumnSource` under a `StoredTable`, which does the reverse.
 */
export abstract class Table {
  abstract readonly header: string[]
  abstract readonly columnTypes: Record<string, ColumnType> | undefined
  abstract readonly numRows: number
  /** False while more rows may arrive. */
  abstract readonly complete: boolean | undefined

  readonly lifetime = new Lifetime()
  /** The table at the bottom of a stack of views. `worker` and `isColumnar` are asked of it. */
  root: Table = this
  /** The table whose changes this one follows. */
  upstream: Table | undefined
  /** Makes the same rows in an order. Absent where they have only one. */
  sortBy: ((orderBy: OrderBy) => Table) | undefined
  /** How sorts of this table and its views order strings. */
  declare collator: Collator | undefined
  /** It sorts by one ascending column only. */
  declare singleSort: boolean | undefined
  /** The column whose value identifies a record. */
  declare keyColumn: string | undefined
  /** True during a `numrowschange` that an update with a `renumbering` is about to explain. */
  isRenumbering = false
  /** Of a table that lies over a live one: its rows and values as they are now, for a job that any change would overtake. */
  declare frozenCopy: ((signal: AbortSignal) => Promise<Table>) | undefined
  /** The latest used first. */
  private readonly orders: { keys: SortKey[], table: Table }[] = []
  private announced = ''
  private held: { count: number, types: string, hasMissed: boolean } | undefined

  /** `events` are those of the DataFrame contract. A table shares its `cache` with its orders. */
  constructor(readonly cache = new BlockCache(0), readonly events = new EventTarget()) {}

  /** Consecutive slices. It ends early if the rows turn out to be fewer. `scanTable` is the way to call it. */
  abstract scan(scan: Scan): AsyncIterable<Slice>
  /** For each column one batch of these rows, which may be in any order. */
  abstract take(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<ColumnBatch[]>
  /** How many scattered rows are worth taking for one screen. 0 where the table keeps every cell that it has given, so that a view needs no copy. */
  abstract takeSize(column: ColumnRef, ascends: boolean): number
  /** A cell, if it is loaded. Never starts work. */
  abstract peek(row: number, column: ColumnRef): ResolvedValue | undefined
  /** Makes a range and its row numbers readable. It may reach past the end, and then grows the table. */
  abstract load(range: WantedCells, signal: AbortSignal | undefined): Promise<void>

  /** Reads on until there are `rowEnd` rows or the table is complete, and `numRows` is up to date. */
  grow?(rowEnd: number, signal: AbortSignal | undefined): Promise<void>
  /** Where `takeSize` is 0 but a cell is worked out only on demand: makes these readable. */
  keep?(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<void>
  /** A cell that a view may show with no copy of its own, since the table still has it from an earlier `take`. */
  recall?(row: number, column: ColumnRef): ResolvedValue | undefined
  /** The rows as they lie now, whatever moves them later. It costs nothing, and only a view that has found its rows has one. */
  snapshot?(): Table | undefined
  /** The rows that pass a checked filter, where the source can tell that itself. */
  filtered?(filter: Filter, maxCacheBytes: number): Table | undefined
  /** Where the source can group and aggregate these columns itself. */
  grouper?(columns: readonly string[]): Grouper | undefined

  /** It is a live table or a view of one, whose rows change at once. So no change can be held back. */
  get isLive(): boolean { return false }
  /** A pass over all rows would cost a server many requests. */
  get readsByRequest(): boolean { return this.upstream?.readsByRequest ?? false }
  get liveRecords(): LiveRecords | undefined { return undefined }
  get columnLayer(): ColumnLayer | undefined { return undefined }
  get worker(): JobWorker | undefined { return undefined }
  /** Each column is read, and fails, alone, and rows out of order cost a pass over it. */
  get isColumnar(): boolean { return false }
  /** The text file under this table, for as long as its header and types are guesses that more rows may widen. */
  get unsettled(): Table | undefined { return undefined }
  /** The rows come in the order that `root` has them in. */
  get ascends(): boolean { return true }
  get metadata(): object | undefined { return undefined }
  /** No row has a number as high as this. */
  get rowNumberEnd(): number { return this.columnLayer?.source.rowNumberEnd ?? this.numRows }

  /** At least the first `rowEnd` rows, as a choice among those of `root`. Absent where this is the root. */
  flatten?(rowEnd: number, signal: AbortSignal | undefined): Promise<Choice>

  /** Where the records with these row numbers lie. Unless a table says otherwise, a row's number is its position. */
  async locate(rowNumbers: ArrayLike<number>, signal: AbortSignal | undefined): Promise<ArrayLike<number>> {
    const { rows, end } = await checkedRowNumbers(rowNumbers, signal)
    await this.grow?.(end, signal)
    if (end > this.numRows) throw absentRowError(end - 1)
    return rows
  }

  /** The same rows in a checked order. It runs for each cell, so for a known order it allocates nothing. */
  sorted(orderBy: OrderBy | undefined): Table {
    if (!orderBy || !this.sortBy) return this
    const { orders } = this
    let at = 0
    while (at < orders.length && !isSameOrder(orders[at].keys, orderBy)) at++
    if (at === orders.length) {
      const table = this.sortBy(orderBy)
      table.upstream = this
      table.keyColumn = this.keyColumn
      this.relay(table)
      this.lifetime.onClose(() => { table.close() })
      orders.push({ keys: orderKeys(orderBy), table })
    }
    if (at > 0) orders.unshift(...orders.splice(at, 1))
    return orders[0].table
  }

  /** Gives the function that ends the watch. */
  watch(listener: (change: Change) => void): () => void {
    return listen(this.events, 'update', event => { listener((event as { change?: Change }).change ?? ANYTHING) })
  }

  /** Tells the table of a change. It drops what is outdated, and tells its orders and then its listeners. Gives whether rows may have moved. */
  update(given: Change): boolean {
    if (this.held && !isEmpty(given) && this.held.types === JSON.stringify(this.columnTypes ?? null)) {
      this.held.hasMissed = true
      return false
    }
    const change = this.absorb(given)
    const reorders = this.orders.filter(({ table }) => table.update(change)).length > 0
    this.isRenumbering = change.renumbering !== undefined
    this.announceLength()
    this.isRenumbering = false
    if (isEmpty(change) && !reorders) return false
    // To the contract, a detail says that nothing else has changed, places included.
    const detail = !reorders && !change.moves && (change.rows ?? change.columns) && { rowNumbers: change.rowNumbers ?? change.rows, columns: change.columns }
    this.events.dispatchEvent(Object.assign(detail ? new CustomEvent('update', { detail }) : new Event('update'), { change }))
    return change.moves === true
  }

  /** Keeps changes back until the matching `release`. One of types passes, since old rows cannot be read by the new types. */
  hold(): void {
    if (this.isLive) return
    this.held ??= { count: 0, types: JSON.stringify(this.columnTypes ?? null), hasMissed: false }
    this.held.count++
  }

  release(): void {
    const { held } = this
    if (!held || --held.count > 0) return
    this.held = undefined
    this.update(held.hasMissed ? ANYTHING : NO_VALUES)
  }

  /** Whether this table, or one that it follows, has kept a change back. */
  get lags(): boolean {
    return this.held?.hasMissed === true || this.upstream?.lags === true
  }

  /** Sends `numrowschange` if that is due. */
  announceLength(): void {
    const state = [this.numRows, this.complete].join()
    if (state === this.announced) return
    this.announced = state
    for (const { table } of this.orders) table.announceLength()
    this.send('numrowschange')
  }

  send(type: 'resolve' | 'numrowschange'): void {
    this.events.dispatchEvent(new Event(type))
  }

  cacheStats(): CacheStats {
    return this.cache.stats()
  }

  invalidate(): void {
    this.update(ANYTHING)
  }

  close(): void {
    this.lifetime.close()
    this.cache.forget(() => true)
  }

  /** Drops what a change has outdated, and gives the change as it looks from outside this table. */
  protected absorb(change: Change): Change {
    return change
  }

  /** Passes on another table's `resolve` and `progress`, until this one is closed, or another `lifetime` ends. */
  protected relay({ events }: Table, lifetime = this.lifetime): void {
    lifetime.onClose(listen(events, 'resolve', () => { this.send('resolve') }))
    lifetime.onClose(listen(events, 'progress', event => {
      this.events.dispatchEvent(new CustomEvent('progress', { detail: (event as CustomEvent<unknown>).detail }))
    }))
  }
}
