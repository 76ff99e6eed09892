import { listen } from '../../async/listen.js'
import type { GridModel } from '../../grid/gridModel.js'
import type { GridView } from '../../grid/gridView.js'
import type { GridPlugin } from '../../grid/plugin.js'
import type { RowView } from '../../grid/rows/rowView.js'
import { flattened } from '../../jobs/filteredRows.js'
import { shown } from '../../table/checkFrame.js'
import type { Key, ReadableFrame } from '../../table/contract.js'
import { frameOf } from '../../table/frameOf.js'
import { tableOf } from '../../table/tableOf.js'
import { recordKey } from '../../values/recordKey.js'
import { findRecords, findsAnywhere, isRenumbered } from '../followRecords/findRecords.js'

/** A lookup is followed by a rest this many times as long, so that a stream of changes leaves the page its time. */
const REST_SHARE = 4
const NO_KEY = /* @__PURE__ */ new Error('Detail panels need a key column where a server sorts or filters. Give pagedDataFrame a key.')

/** Keys as they were given, by the ids of their records. */
export type Expanded = ReadonlyMap<Key, Key>

export function expandedOf(keys: unknown): Expanded {
  if (!Array.isArray(keys)) throw new TypeError(`expandedKeys has to be an array, not ${shown(keys)}.`)
  return new Map((keys as Key[]).map(key => [recordKey(key), key]))
}

/** Which records have a panel. It needs no positions: a drawn row is looked up by its id. */
export class Expansion implements GridPlugin {
  #expanded: Expanded = new Map()
  #choose: (keys: Key[]) => void = () => undefined
  /** Expanded records that the frame is known to have had. Others may be of rows that have yet to come. */
  #present = new Set<Key>()
  #watched: { data: ReadableFrame, controller: AbortController } | undefined
  #isDue = false
  #isLooking = false

  constructor(private readonly model: GridModel) {}

  configure(expanded: Expanded, choose: (keys: Key[]) => void): void {
    this.#choose = choose
    if (expanded === this.#expanded) return
    this.#expanded = expanded
    this.#present = new Set([...this.#present].filter(id => expanded.has(id)))
    this.#noteDrawn(this.model.view)
    const data = this.model.given.frame
    // Only rows that are at hand are searched ahead of a change.
    const isAtHand = (): boolean => findsAnywhere(data) && tableOf(data).takeSize(data.keyColumn ?? null, true) === 0
    if (this.#present.size < expanded.size && data.header.length > 0 && isAtHand()) queueMicrotask(() => void this.#dropRemoved())
  }

  isOpen(view: RowView | undefined): boolean {
    return view?.id !== undefined && this.#expanded.has(view.id)
  }

  setOpen(view: RowView | undefined, isOpen: boolean): void {
    const { frame, orderBy, problem } = this.model.view
    if (view?.id === undefined || view.rowNumber === undefined || isOpen === this.isOpen(view) || problem === NO_KEY) return
    const { id, row, isOutdated } = view
    const column = frame.keyColumn
    const given: unknown = column === undefined || isOutdated ? id : frame.getCell({ row, column, orderBy })?.value
    const next = new Map(this.#expanded)
    if (isOpen) next.set(id, typeof given === 'bigint' && recordKey(given) === id ? given : id)
    else next.delete(id)
    this.#choose([...next.values()])
  }

  finish(view: GridView): void {
    const data = this.model.given.frame
    if (isRenumbered(view.frame, data, view.orderBy)) view.problem ??= NO_KEY
    this.#noteDrawn(view)
    if (this.#watched?.data === data) return
    const isRefetch = this.#watched !== undefined
    this.close()
    const { controller } = this.#watched = { data, controller: new AbortController() }
    const onChange = (): void => { if (this.#present.size > 0) queueMicrotask(() => void this.#dropRemoved()) }
    listen(controller.signal, 'abort', listen(data.eventTarget, 'update', onChange))
    if (isRefetch) onChange()
  }

  close(): void {
    this.#watched?.controller.abort()
    this.#watched = undefined
  }

  #noteDrawn({ rows }: GridView): void {
    for (const { id, isOutdated } of rows) if (id !== undefined && !isOutdated && this.#expanded.has(id)) this.#present.add(id)
  }

  async #dropRemoved(): Promise<void> {
    this.#isDue = true
    if (this.#isLooking) return
    this.#isLooking = true
    while (this.#isDue && this.#watched && findsAnywhere(this.#watched.data)) {
      const { data, controller: { signal } } = this.#watched
      const [start, ids] = [performance.now(), [...this.#expanded.keys()]]
      this.#isDue = false
      // A record that has only left a filter of the parent's is still there.
      const { table, among } = flattened(tableOf(data))
      // The table's own fetch meets the same failure, and shows it.
      const rows = await findRecords({ frame: among ? frameOf(table, []) : data, orderBy: undefined, signal }, ids).catch(() => [])
      const gone = new Set(ids.filter((id, at) => rows[at] < 0 && this.#present.delete(id)))
      ids.forEach((id, at) => { if (rows[at] >= 0 && this.#expanded.has(id)) this.#present.add(id) })
      if (gone.size > 0) this.#choose([...this.#expanded].flatMap(([id, key]) => gone.has(id) ? [] : key))
      await new Promise(resolve => setTimeout(resolve, REST_SHARE * (performance.now() - start)))
    }
    this.#isLooking = false
  }
}
