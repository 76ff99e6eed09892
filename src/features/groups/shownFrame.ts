import { throwIfAborted } from '../../async/abort.js'
import { listen } from '../../async/listen.js'
import { progressReporter } from '../../async/progress.js'
import { columnOfGroup } from '../../jobs/aggregate/request.js'
import { BlockCache } from '../../table/blockCache.js'
import { catchUp } from '../../table/catchUp.js'
import { ChangedError, type Change } from '../../table/change.js'
import { cacheBudget } from '../../table/checkArguments.js'
import type { CellAddress, DataFrame, FetchRange, Group, Key, OrderBy, ReadableFrame, ResolvedValue, RowAddress } from '../../table/contract.js'
import { frameOf } from '../../table/frameOf.js'
import { identifyRecords } from '../../table/recordIds.js'
import { findRecords, findsAnywhere, identify, idAt, idFrame, type Lookup } from '../followRecords/findRecords.js'
import { GroupedTable } from './groupedTable.js'
import { GroupLevels, isGroupId, type GroupIndex } from './groupLevels.js'
import { ShownGroups, type GroupPlace, type Level } from './groupTree.js'
import { SortedMembers, type GroupPlan } from './members.js'
import type { Ops } from './summaries.js'

/** Which groups are open. It goes by their ids, and so outlasts updates, orders and filters. */
export interface OpenGroups {
  areAllOpen: boolean
  /** Those that are the other way. */
  toggled: Set<string>
}

export function indexOf(levels: Level[], { depth, place }: GroupPlace): GroupIndex {
  return { depth, index: levels[depth].indexes?.[place] ?? place }
}

/** The rows as the grid shows them: the groups, and the records of those that are open. A group's cells are its keys and aggregates. */
export class ShownFrame implements DataFrame {
  readonly eventTarget = new EventTarget()
  readonly groups: GroupLevels
  /** All the records, in the same order. */
  readonly records: ReadableFrame
  readonly keyColumn: string | undefined
  readonly sortable: boolean | undefined
  readonly multiSort: boolean | undefined
  numRows = 0
  complete = false
  readonly #table: GroupedTable
  /** Where the toggled groups lie, as of one count. */
  #toggled: { counted: Level[], found: Map<string, GroupIndex | undefined> } | undefined
  #shown = new WeakMap<Level[], ShownGroups>()

  constructor(readonly source: ReadableFrame, groupBy: readonly Group[], ops: Ops, plan: GroupPlan, readonly open: OpenGroups) {
    ({ keyColumn: this.keyColumn, sortable: this.sortable, multiSort: this.multiSort } = source)
    const members = plan.open()
    const groups = this.groups = new GroupLevels(source, groupBy, ops, event => { this.#hear(event) }, progressReporter(this.eventTarget))
    const table = this.#table = new GroupedTable(groups, members, new BlockCache(cacheBudget()))
    table.sortBy = orderBy => new GroupedTable(groups, members, table.cache, orderBy)
    table.lifetime.onClose(() => {
      groups.close()
      members.close()
    })
    for (const type of ['resolve', 'progress']) {
      const passOn = (event: Event): boolean => this.eventTarget.dispatchEvent(new CustomEvent(type, { detail: (event as CustomEvent<unknown>).detail }))
      table.lifetime.onClose(listen(table.events, type, passOn))
    }
    const isSorted = members instanceof SortedMembers
    this.records = identifyRecords(frameOf(table, ['complete', 'columnTypes', 'metadata', 'eventTarget', ...isSorted && findsAnywhere(source) ? ['locateRows'] as const : []]), source)
    if (isSorted && findsAnywhere(source)) {
      identify(this.records, {
        find: ({ orderBy, signal }, ids) =>
          this.#inOrder(orderBy).placed(signal, signal => findRecords({ frame: members.frame, orderBy: members.orderOf(orderBy), signal }, ids)),
      })
    }
    identify(this, { idAt: (row, orderBy) => this.idAt(row, orderBy), find: (lookup, ids, near) => this.#find(lookup, ids, near) })
  }

  get header(): string[] { return this.source.header }
  get columnTypes(): DataFrame['columnTypes'] { return this.source.columnTypes }

  /** Gives nothing after a change, until a fetch has caught up. */
  shown(orderBy: OrderBy | undefined): ShownGroups | undefined {
    const { open, groups } = this
    const levels = this.#inOrder(orderBy).arranged?.levels
    let shown = levels && this.#shown.get(levels)
    const found = this.#toggled?.counted === groups.counted ? this.#toggled?.found : undefined
    if (shown || !levels || !found || [...open.toggled].some(id => !found.has(id))) return shown
    const toggled = levels.map(() => new Set<number>())
    for (const id of open.toggled) {
      const group = found.get(id)
      if (group) toggled[group.depth].add(levels[group.depth].places?.[group.index] ?? group.index)
    }
    const { areAllOpen } = open
    this.#shown.set(levels, shown = new ShownGroups(levels, ({ depth, place }) => areAllOpen !== toggled[depth].has(place)))
    this.numRows = shown.count
    this.complete = true
    return shown
  }

  /** Has the rows follow a change to `open`. Where it is known which groups were toggled, they show at once. */
  reopen(known: [id: string, group: GroupIndex][] = []): void {
    this.#shown = new WeakMap()
    for (const [id, group] of known) {
      this.groups.remember(id, group.index)
      this.#toggled?.found.set(id, group)
    }
  }

  idAt(row: number, orderBy: OrderBy | undefined): Key | undefined {
    const shown = this.shown(orderBy)
    if (!shown || row >= shown.count) return undefined
    const { record, group } = shown.at(row)
    const keys = group && this.groups.keysAt(indexOf(shown.levels, group))
    return group ? keys && this.groups.idOf(keys) : idAt({ frame: this.records, orderBy }, record)
  }

  getRowNumber({ row, orderBy }: RowAddress): ResolvedValue<number> | undefined {
    const shown = this.shown(orderBy)?.at(row)
    return !shown || row >= this.numRows ? undefined : shown.group ? { value: -1 } : this.records.getRowNumber({ row: shown.record, orderBy })
  }

  getCell({ row, column, orderBy }: CellAddress): ResolvedValue | undefined {
    const shown = this.shown(orderBy)
    if (!shown || row >= shown.count) return undefined
    const { record, group } = shown.at(row)
    if (!group) return this.records.getCell({ row: record, column, orderBy })
    const { depth, index } = indexOf(shown.levels, group)
    const { keys, byColumn } = this.groups.summaries[depth]
    const name = byColumn.get(column)?.name ?? keys.findLast((_, at) => columnOfGroup(this.groups.groupBy[at]) === column)
    const cell = this.groups.tables[depth].peek(index, name ?? keys[depth])
    return name === undefined ? cell && { value: null } : cell
  }

  fetch({ rowStart, rowEnd, columns, orderBy, signal }: FetchRange): Promise<void> {
    return catchUp(this.#table, signal, async signal => {
      const shown = await this.ready(orderBy, signal)
      const loads: Promise<void>[] = []
      const stretches: { rowStart: number, rowEnd: number }[] = []
      for (let row = rowStart; row < Math.min(rowEnd, shown.count); row++) {
        const { record, group } = shown.at(row)
        const last = stretches.at(-1)
        if (group) {
          const index = indexOf(shown.levels, group)
          if (!this.groups.keysAt(index)) loads.push(this.groups.load(index, signal))
        } else if (last?.rowEnd === record) {
          last.rowEnd++
        } else {
          stretches.push({ rowStart: record, rowEnd: record + 1 })
        }
      }
      for (const frame of new Set([this.records, idFrame(this.records)])) {
        loads.push(...stretches.map(async range => frame.fetch?.({ ...range, columns: frame === this.records ? columns : [], orderBy, signal })))
      }
      await Promise.all(loads)
    })
  }

  /** Catches up with the groups, and with where the toggled ones lie. */
  ready(orderBy: OrderBy | undefined, signal: AbortSignal | undefined): Promise<ShownGroups> {
    return catchUp(this.#table, signal, async signal => {
      const [numRows, wasComplete] = [this.numRows, this.complete]
      await this.#inOrder(orderBy).arrange(signal)
      if (!this.shown(orderBy)) {
        const [counted, ids] = [await this.groups.count(signal), [...this.open.toggled]]
        const found = await this.groups.find(ids, signal)
        this.#toggled = { counted, found: new Map(ids.map(id => [id, found.get(id)])) }
      }
      const shown = this.shown(orderBy)
      if (!shown) throw new ChangedError()
      if (numRows !== this.numRows || !wasComplete) this.eventTarget.dispatchEvent(new Event('numrowschange'))
      return shown
    })
  }

  close(): void {
    this.#table.close()
  }

  #inOrder(orderBy: OrderBy | undefined): GroupedTable {
    const table = this.#table.sorted(orderBy)
    if (!(table instanceof GroupedTable)) throw new TypeError('An order of grouped rows has to be grouped.')
    return table
  }

  /** Which cells an update names is passed on for the grid's custom cells. */
  #hear(event: Event): void {
    const { detail, change } = event as { detail?: unknown, change?: Change }
    const named = event.target === this.source.eventTarget ? { detail, change } : {}
    this.#table.update({ moves: true })
    this.eventTarget.dispatchEvent(Object.assign(new CustomEvent('update', { detail: named.detail }), { change: named.change }))
    if (this.complete && this.numRows === 0) queueMicrotask(() => { this.#countAgain() })
  }

  /** Nobody fetches from a frame that has no rows. After a failure the grid does, and so shows it. */
  #countAgain(): void {
    this.ready(undefined, undefined).catch(() => {
      this.complete = false
      this.eventTarget.dispatchEvent(new Event('numrowschange'))
    })
  }

  /** A record in a closed group has no row. */
  #find({ orderBy, signal }: Lookup, ids: Key[], near: number[] | undefined): Promise<number[]> {
    return catchUp(this.#table, signal, async signal => {
      const shown = await this.ready(orderBy, signal)
      const { levels } = shown
      const groups = await this.groups.find(ids.filter(isGroupId), signal)
      const ofRecords: Key[] = ids.filter(id => !isGroupId(id))
      const records = await findRecords({ frame: this.records, orderBy, signal }, ofRecords, near?.map(row => shown.at(Math.max(row, 0)).record))
      throwIfAborted(signal)
      if (shown !== this.shown(orderBy)) throw new ChangedError()
      return ids.map(id => {
        const found = isGroupId(id) ? groups.get(id) : undefined
        const group = found && { depth: found.depth, place: levels[found.depth].places?.[found.index] ?? found.index }
        const record = group ? levels[group.depth].starts[group.place] : records[ofRecords.indexOf(id)] ?? -1
        return record < 0 ? -1 : shown.rowOf({ record, group })
      })
    })
  }
}
