import { listen } from '../../async/listen.js'
import type { OnProgress } from '../../async/progress.js'
import { SharedJobs } from '../../async/sharedWork.js'
import { aggregatedFrame } from '../../frames/aggregate/aggregatedFrame.js'
import { sortRows } from '../../jobs/sort.js'
import { whenCurrent } from '../../table/catchUp.js'
import { ChangedError } from '../../table/change.js'
import type { Group, OrderBy, ReadableFrame } from '../../table/contract.js'
import { orderKeys } from '../../table/orderKeys.js'
import { scanRows } from '../../table/scanTable.js'
import type { Table } from '../../table/table.js'
import { tableOf } from '../../table/tableOf.js'
import { exactText } from '../../values/formatValue.js'
import { groupCount, placeOf, reordered, type Level } from './groupTree.js'
import { summaryOf, type Ops, type Summary } from './summaries.js'

/** A group, by its index in the order of the keys. */
export interface GroupIndex { depth: number, index: number }

/** No record's key begins so. */
const ID_MARK = '\0group '

export function isGroupId(id: unknown): id is string {
  return typeof id === 'string' && id.startsWith(ID_MARK)
}

function depthOfId(id: string): number {
  return (JSON.parse(id.slice(ID_MARK.length)) as unknown[]).length - 1
}

/** The groups of a frame, as a table of keys, counts and aggregates for each depth. Each is worked out from the rows, never from the one below. */
export class GroupLevels {
  readonly tables: Table[] = []
  readonly summaries: Summary[]
  /** In the order of the keys. Absent after a change, until it has been read again. */
  counted: Level[] | undefined
  readonly #work = new SharedJobs<void>()
  readonly #stops: (() => void)[] = []
  #changes = 0
  /** Where each group that was asked about last lay. */
  readonly #hints = new Map<string, number>()

  constructor(
    readonly frame: ReadableFrame,
    readonly groupBy: readonly Group[],
    ops: Ops,
    private readonly onChange: (event: Event) => void,
    private readonly onProgress: OnProgress,
  ) {
    this.summaries = groupBy.map((_, depth) => summaryOf(groupBy.slice(0, depth + 1), ops))
    this.#watch(frame)
  }

  async count(signal: AbortSignal): Promise<Level[]> {
    if (!this.counted) await this.#work.run('', signal, signal => this.#count(signal))
    if (!this.counted) throw new ChangedError()
    return this.counted
  }

  /** The levels as an order shows them. It orders the groups by the columns that they have a key or an aggregate of. */
  async inOrder(orderBy: OrderBy | undefined, signal: AbortSignal): Promise<Level[]> {
    const counted = await this.count(signal)
    const ranked: (Uint32Array | undefined)[] = []
    for (const [depth, { keys: names, byColumn }] of this.summaries.entries()) {
      const group = this.groupBy[depth]
      const keys = orderKeys(orderBy).flatMap(({ column, direction }) => {
        const name = column === (typeof group === 'string' ? group : group.column) ? names[depth] : byColumn.get(column)?.name
        return name === undefined ? [] : { column: name, direction }
      })
      const { collator } = tableOf(this.frame)
      const isNatural = !collator && (keys.length === 0 || keys[0].column === names[depth] && keys[0].direction === 'ascending')
      ranked.push(isNatural ? undefined : await sortRows(this.tables[depth], { keys: [...keys, { column: names[depth], direction: 'ascending' }], collator }, { signal }))
    }
    if (counted !== this.counted) throw new ChangedError()
    return reordered(counted, ranked)
  }

  /** The keys of a group and of those around it, if they are loaded. */
  keysAt({ depth, index }: GroupIndex): unknown[] | undefined {
    const table = this.tables[depth]
    const cells = this.summaries[depth].keys.map(name => index < table.numRows ? table.peek(index, name) : undefined)
    return cells.includes(undefined) ? undefined : cells.map((cell): unknown => cell?.value)
  }

  load({ depth, index }: GroupIndex, signal: AbortSignal | undefined): Promise<void> {
    return this.tables[depth].load({ rowStart: index, rowEnd: index + 1, columns: this.tables[depth].header }, signal)
  }

  /** It tells null from the text "null", and outlasts any change. */
  idOf(keys: unknown[]): string {
    return ID_MARK + JSON.stringify(keys.map((key, depth) => [this.groupBy[depth], typeof key === 'bigint' ? 'number' : typeof key, exactText(key)]))
  }

  /** Has a later search for this group look there first. */
  remember(id: string, index: number): void {
    this.#hints.set(id, index)
  }

  /** Those of these groups that are there. It takes a pass over a level only for groups that have moved. */
  async find(ids: Iterable<string>, signal: AbortSignal): Promise<Map<string, GroupIndex>> {
    const found = new Map<string, GroupIndex>()
    const missing = this.groupBy.map(() => new Set<string>())
    for (const id of ids) {
      const group = { depth: depthOfId(id), index: this.#hints.get(id) ?? Infinity }
      const keys = group.depth < missing.length ? this.keysAt(group) : undefined
      if (keys && this.idOf(keys) === id) found.set(id, group)
      else missing.at(group.depth)?.add(id)
    }
    for (const [depth, wanted] of missing.entries()) {
      if (wanted.size === 0) continue
      let index = 0
      for await (const rows of scanRows(this.tables[depth], { columns: this.summaries[depth].keys, signal })) {
        for (const id of rows.map(keys => this.idOf(keys))) {
          if (wanted.delete(id)) found.set(id, { depth, index })
          index++
        }
        if (wanted.size === 0) break
      }
    }
    for (const [id, { index }] of found) this.remember(id, index)
    return found
  }

  close(): void {
    this.#work.abort()
    for (const stop of this.#stops.splice(0)) stop()
  }

  #watch({ eventTarget }: ReadableFrame): void {
    this.#stops.push(listen(eventTarget, 'update', event => {
      this.counted = undefined
      this.#changes++
      this.onChange(event)
    }))
  }

  async #count(signal: AbortSignal): Promise<void> {
    const { frame, groupBy, tables, summaries, onProgress } = this
    while (tables.length < groupBy.length) {
      const { aggregates } = summaries[tables.length]
      const level = await aggregatedFrame(frame, { groupBy: groupBy.slice(0, tables.length + 1), aggregates, signal, onProgress })
      if (signal.aborted) level.close()
      signal.throwIfAborted()
      tables.push(tableOf(level))
      this.#stops.push(() => { level.close() })
      this.#watch(level)
    }
    for (const table of tables) await whenCurrent(table, signal)
    const changes = this.#changes
    const levels: Level[] = []
    for (const [depth, table] of tables.entries()) {
      const starts = [0]
      for await (const rows of scanRows(table, { columns: [summaries[depth].count], signal })) {
        for (const [count] of rows) starts.push(starts[starts.length - 1] + Number(count))
      }
      levels.push({ starts: Float64Array.from(starts) })
    }
    if (changes !== this.#changes) return
    checkLevels(levels)
    this.counted = levels
  }
}

/** A server's counts may not add up, and its rows would then lie under the wrong headings. */
function checkLevels(levels: Level[]): void {
  for (const [depth, level] of levels.entries()) {
    const [{ starts }, below] = [level, levels.at(depth + 1)]
    const fits = (start: number, at: number): boolean => Number.isSafeInteger(start) && (at === 0 || start > starts[at - 1])
      && (!below || below.starts[at === groupCount(level) ? groupCount(below) : placeOf(below, start)] === start)
    if (!starts.every(fits)) throw new Error('The counts of the groups do not add up. Each has to be 1 or more, and the sum of those within it.')
  }
}
