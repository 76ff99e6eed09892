import { runSteps } from '../../async/pause.js'
import type { ColumnBatch } from '../../columns/batch.js'
import { inSteps, LIGHT_STEP } from '../../columns/steps.js'
import type { BlockCache, ColumnRef, WantedCells } from '../../table/blockCache.js'
import { catchUp } from '../../table/catchUp.js'
import { ChangedError, isEmpty, type Change } from '../../table/change.js'
import type { OrderBy, ResolvedValue } from '../../table/contract.js'
import { CellTable } from '../../table/sources/cellTable.js'
import type { Scan, Slice, Table } from '../../table/table.js'
import { tableOf } from '../../table/tableOf.js'
import { View } from '../../table/view.js'
import type { ColumnType } from '../../values/columnType.js'
import type { GroupLevels } from './groupLevels.js'
import { groupCount, placeOf, type Level } from './groupTree.js'
import { SortedMembers, type FilteredMembers } from './members.js'

/** The records up to `end` lie in `table`, `shift` rows further on. */
interface Stretch { table: Table, shift: number, end: number }

interface Arranged {
  levels: Level[]
  /** The last level, in the order of its keys. */
  natural: Level
  /** All the records in their order, where one table has them so. */
  whole: Table | undefined
}

/** A frame's records, group by group, and within a group in an order. Those of closed groups count too. */
export class GroupedTable extends CellTable {
  /** Absent after a change, until `arrange`. */
  arranged: Arranged | undefined
  readonly #source: Table
  /** Absent where each group has a table of its own. */
  readonly #sorted: Table | undefined
  readonly #isLocal: boolean

  constructor(readonly groups: GroupLevels, readonly members: SortedMembers | FilteredMembers, cache: BlockCache, readonly orderBy?: OrderBy) {
    super(cache)
    const source = this.#source = tableOf(groups.frame)
    const sorted = this.#sorted = members instanceof SortedMembers ? tableOf(members.frame, members.orderOf(orderBy)) : undefined
    this.keyColumn = source.keyColumn
    this.#isLocal = sorted !== undefined && !source.grouper?.([]) && !source.readsByRequest
    if (sorted) this.relay(sorted)
    if (!sorted || !this.#isLocal) return
    // So a job still runs next to the data.
    this.root = sorted.root
    this.flatten = async (rowEnd, signal) => await (await this.arrange(signal)).whole?.flatten?.(rowEnd, signal) ?? {}
  }

  get header(): string[] { return this.#source.header }
  get columnTypes(): Record<string, ColumnType> | undefined { return this.#source.columnTypes }
  get numRows(): number { return this.groups.counted?.[0].starts.at(-1) ?? this.#source.numRows }
  get complete(): boolean { return this.groups.tables.length === this.groups.groupBy.length }
  override get metadata(): object | undefined { return this.#source.metadata }
  override get ascends(): boolean { return false }
  override get isLive(): boolean { return this.#source.isLive }
  override get readsByRequest(): boolean { return !this.#sorted || this.#source.readsByRequest }

  /** Catches up with the groups. */
  arrange(signal: AbortSignal | undefined): Promise<Arranged> {
    return catchUp(this, signal, signal => this.#arrange(signal))
  }

  override async grow(_rowEnd: number, signal: AbortSignal | undefined): Promise<void> {
    await this.arrange(signal)
  }

  override takeSize(column: ColumnRef, ascends = false): number {
    return this.#sorted?.takeSize(column, ascends) ?? super.takeSize(column)
  }

  peek(row: number, column: ColumnRef): ResolvedValue | undefined {
    const stretch = this.arranged && this.#stretchAt(this.arranged, row)
    return stretch && row + stretch.shift < stretch.table.numRows ? stretch.table.peek(row + stretch.shift, column) : undefined
  }

  load(range: WantedCells, signal: AbortSignal | undefined): Promise<void> {
    return catchUp(this, signal, async signal => {
      const loads: Promise<void>[] = []
      for await (const { table, rowStart, rowEnd } of this.#stretches(range, signal)) {
        // It may fail while the next is worked out, before anything waits for it.
        loads[loads.push(table.load({ ...range, rowStart, rowEnd }, signal)) - 1].catch(() => undefined)
      }
      await Promise.all(loads)
    })
  }

  override async* scan(scan: Scan): AsyncGenerator<Slice> {
    for await (const { table, shift, rowStart, rowEnd } of this.#stretches(scan, scan.signal)) {
      await table.grow?.(rowEnd, scan.signal)
      if (table.numRows < rowEnd) throw new Error('A group has fewer rows than its count says.')
      for await (const slice of table.scan({ ...scan, rowStart, rowEnd })) yield { ...slice, rowStart: slice.rowStart - shift, rowEnd: slice.rowEnd - shift }
    }
  }

  override async take(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<ColumnBatch[]> {
    const { whole } = await this.arrange(signal)
    return whole ? whole.take(columns, rows, signal) : super.take(columns, rows, signal)
  }

  override async keep(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<void> {
    await (await this.arrange(signal)).whole?.keep?.(columns, rows, signal)
  }

  override async locate(rowNumbers: ArrayLike<number>, signal: AbortSignal | undefined): Promise<ArrayLike<number>> {
    const sorted = this.#sorted
    return sorted ? this.placed(signal, signal => sorted.locate(rowNumbers, signal)) : super.locate(rowNumbers, signal)
  }

  /** Turns positions among the sorted members into this table's. A -1 stays. */
  placed(signal: AbortSignal | undefined, find: (signal: AbortSignal) => Promise<ArrayLike<number>>): Promise<number[]> {
    return catchUp(this, signal, async signal => {
      const { levels, natural } = await this.#arrange(signal)
      const { starts, places } = levels[levels.length - 1]
      return Array.from(await find(signal), row => {
        const index = places && row >= 0 ? placeOf(natural, row) : -1
        return places && index >= 0 ? starts[places[index]] + row - natural.starts[index] : row
      })
    })
  }

  protected override absorb(change: Change): Change {
    if (isEmpty(change)) return change
    if (this.arranged?.whole !== this.#sorted) this.arranged?.whole?.close()
    this.arranged = undefined
    return change
  }

  async #arrange(signal: AbortSignal): Promise<Arranged> {
    if (this.arranged) return this.arranged
    const { groups } = this
    const counted = await groups.count(signal)
    const levels = await groups.inOrder(this.orderBy, signal)
    const [shown, natural, sorted] = [levels[levels.length - 1], counted[counted.length - 1], this.#sorted]
    // Groups that lie far apart in a file are gathered in one pass only through one list.
    const whole = !shown.indexes
      ? sorted
      : sorted && this.#isLocal ? new View(sorted, { rows: await recordOrder(shown, natural, signal), cache: this.cache }) : undefined
    if (counted !== groups.counted) throw new ChangedError()
    const arranged = this.arranged ??= { levels, natural, whole }
    ;(this.upstream ?? this).announceLength()
    return arranged
  }

  /** Gives nothing where the keys of the record's group have to be loaded first. */
  #stretchAt({ levels, natural, whole }: Arranged, row: number): Stretch | undefined {
    if (whole) return { table: whole, shift: 0, end: Infinity }
    const { groups, members } = this
    const depth = levels.length - 1
    const { starts, indexes } = levels[depth]
    const place = placeOf(levels[depth], row)
    const index = indexes?.[place] ?? place
    const end = starts[place + 1]
    if (members instanceof SortedMembers) return this.#sorted && { table: this.#sorted, shift: natural.starts[index] - starts[place], end }
    const keys = groups.keysAt({ depth, index })
    return keys && { table: members.viewOf(groups.idOf(keys), keys).sorted(this.orderBy), shift: -starts[place], end }
  }

  /** `rowStart` and `rowEnd` are in each one's table. */
  async* #stretches(range: Pick<Scan, 'rowStart' | 'rowEnd'>, signal: AbortSignal | undefined): AsyncGenerator<Stretch & typeof range> {
    const arranged = await this.arrange(signal)
    const level = arranged.levels[arranged.levels.length - 1]
    for (let row = range.rowStart; row < Math.min(range.rowEnd, this.numRows);) {
      const place = placeOf(level, row)
      if (!this.#stretchAt(arranged, row)) await this.groups.load({ depth: arranged.levels.length - 1, index: level.indexes?.[place] ?? place }, signal)
      const stretch = this.#stretchAt(arranged, row)
      if (!stretch || arranged !== this.arranged) throw new ChangedError()
      const end = Math.min(stretch.end, range.rowEnd, this.numRows)
      yield { ...stretch, rowStart: row + stretch.shift, rowEnd: end + stretch.shift }
      row = end
    }
  }
}

/** For each record as it is shown, its position in the order of the keys. */
async function recordOrder(shown: Level, natural: Level, signal: AbortSignal): Promise<Uint32Array> {
  const { starts, indexes } = shown
  const rows = new Uint32Array(starts[groupCount(shown)])
  let place = 0
  await runSteps(inSteps(0, rows.length, LIGHT_STEP, (from, to) => {
    for (let row = from; row < to; row++) {
      while (row >= starts[place + 1]) place++
      rows[row] = natural.starts[indexes?.[place] ?? place] + row - starts[place]
    }
  }), signal)
  return rows
}
