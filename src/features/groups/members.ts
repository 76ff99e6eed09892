// Where the records of each group are read from.
import { keyType } from '../../columns/aggregate/aggregation.js'
import { aggregatesAtSource } from '../../frames/aggregate/aggregatedFrame.js'
import { groupFilter, groupKeyOf } from '../../frames/aggregate/groupFilter.js'
import { computedFrame } from '../../frames/computed/computedFrame.js'
import type { ComputedColumn } from '../../frames/computed/formulas.js'
import { columnOfGroup, keyOfGroup } from '../../jobs/aggregate/request.js'
import { filteredView } from '../../jobs/filteredRows.js'
import { makeSortable } from '../../jobs/sortedRows.js'
import { BlockCache } from '../../table/blockCache.js'
import { cacheBudget, columnTypeOf } from '../../table/checkArguments.js'
import type { Group, OrderBy, ReadableFrame } from '../../table/contract.js'
import { frameOf, ownTable, VIEWING } from '../../table/frameOf.js'
import { orderFromKeys, orderKeys } from '../../table/orderKeys.js'
import { identifyRecords } from '../../table/recordIds.js'
import type { Table } from '../../table/table.js'
import { tableOf } from '../../table/tableOf.js'
import { View } from '../../table/view.js'
import { keyOf } from '../../values/order.js'
import { uniqueNames } from '../../values/uniqueNames.js'

/** Several screens of groups. */
const KEPT_VIEWS = 256
const VIEW_CACHE_BYTES = 4 * 2 ** 20

/** One frame, sorted by the groups' keys and then by the reader's order. A group is a stretch of it. */
export class SortedMembers {
  readonly frame: ReadableFrame
  readonly #keys: string[]
  readonly #made: { close(): void }[] = []

  constructor(source: ReadableFrame, groupBy: readonly Group[], sortsItself: boolean) {
    const { collator } = tableOf(source)
    const names = uniqueNames([...source.header, ...groupBy.map((_, depth) => `group ${depth}`)]).slice(source.header.length)
    const computed: [string, ComputedColumn][] = []
    this.#keys = groupBy.map((group, depth) => {
      if (typeof group === 'string' && !collator) return group
      const column = columnOfGroup(group)
      // As bytes, a key has the place that the groups give it, whatever a collator says of texts.
      const value = (record: Record<string, unknown>): Uint8Array => {
        const type = columnTypeOf(source, column)
        return keyOf(groupKeyOf(group, record[column], type), keyType(keyOfGroup(group, type)))
      }
      computed.push([names[depth], { from: [column], value }])
      return names[depth]
    })
    this.frame = sortsItself ? source : this.#keep(sortedHere(source))
    if (computed.length > 0) this.frame = this.#keep(computedFrame(this.frame, Object.fromEntries(computed)))
  }

  orderOf(orderBy: OrderBy | undefined): OrderBy | undefined {
    const keys = [...new Set(this.#keys)]
    return orderFromKeys([...keys.map(column => ({ column })), ...orderKeys(orderBy).filter(({ column }) => !keys.includes(column))])
  }

  close(): void {
    for (const frame of this.#made.splice(0).reverse()) frame.close()
  }

  #keep<Frame extends { close(): void }>(frame: Frame): Frame {
    this.#made.push(frame)
    return frame
  }
}

function sortedHere(source: ReadableFrame): ReadableFrame & { close(): void } {
  const table = tableOf(source)
  return identifyRecords(frameOf(makeSortable(new View(table, { cache: new BlockCache(cacheBudget()) }).follow(table)), VIEWING), source)
}

/** A filtered view for each group that is read. It is for a server or a database, which cannot sort by a part of a date or a bin. */
export class FilteredMembers {
  /** The latest used last. */
  readonly #views = new Map<string, Table>()

  constructor(private readonly source: ReadableFrame, private readonly groupBy: readonly Group[]) {}

  viewOf(id: string, keys: unknown[]): Table {
    const { source, groupBy } = this
    let view = this.#views.get(id)
    if (!view) {
      const parts = groupBy.flatMap((group, depth) => groupFilter(group, keys[depth], columnTypeOf(source, columnOfGroup(group))) ?? [])
      view = filteredView(tableOf(source), parts.length === 1 ? parts[0] : { and: parts }, VIEW_CACHE_BYTES)
      if (!view.sortBy || view.singleSort && source.multiSort) makeSortable(view)
    }
    this.#views.delete(id)
    this.#views.set(id, view)
    for (const [old, table] of this.#views) if (this.#views.size > KEPT_VIEWS && this.#views.delete(old)) table.close()
    return view
  }

  close(): void {
    for (const view of this.#views.values()) view.close()
    this.#views.clear()
  }
}

export interface GroupPlan {
  /** Whether it would read all the pages of a server, which only the reader may ask for. */
  readsAll: boolean
  open(): SortedMembers | FilteredMembers
}

/** `columns` are those with an aggregate. */
export function planGroups(source: ReadableFrame, groupBy: readonly Group[], columns: string[]): GroupPlan {
  const table = tableOf(source)
  const grouped = groupBy.map(columnOfGroup)
  const isPlain = groupBy.every(group => typeof group === 'string')
  const countsItself = aggregatesAtSource(source, [...grouped, ...columns])
  const canSay = groupBy.every(group => typeof group === 'string' || group.by !== 'weekday' && group.by !== 'hour of day')
  const probe = canSay && table.grouper?.(grouped) && (table.readsByRequest || !isPlain) ? table.filtered?.({ column: grouped[0], op: 'is null' }, 0) : undefined
  probe?.close()
  if (probe) return { readsAll: !countsItself, open: () => new FilteredMembers(source, groupBy) }
  // A user's frame, or a server that has not made the groups, may sort in a way of its own.
  const sortsItself = ownTable(source) !== undefined && source.multiSort === true && countsItself
  return { readsAll: table.readsByRequest && !(sortsItself && isPlain), open: () => new SortedMembers(source, groupBy, sortsItself) }
}
