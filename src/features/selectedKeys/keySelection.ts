import { toError } from '../../async/errors.js'
import { listen } from '../../async/listen.js'
import { reuse } from '../../grid/compare.js'
import type { GridModel } from '../../grid/gridModel.js'
import type { GridView } from '../../grid/gridView.js'
import type { GridPlugin } from '../../grid/plugin.js'
import type { RowView } from '../../grid/rows/rowView.js'
import { normalized } from '../../grid/selection/ranges.js'
import { countRows } from '../../grid/selection/rangeSums.js'
import type { TableSource } from '../../grid/tableSource.js'
import { flattened } from '../../jobs/filteredRows.js'
import type { SelectedKeys } from '../../react/props.js'
import type { Key, ReadableFrame, Selection } from '../../table/contract.js'
import { frameOf } from '../../table/frameOf.js'
import { lateSelection } from '../../table/lateSelection.js'
import { tableOf } from '../../table/tableOf.js'
import { recordKey } from '../../values/recordKey.js'
import { findRecords, findsAnywhere, isRenumbered, type Lookup } from '../followRecords/findRecords.js'
import { KeySet, type KeyedRecord } from './keySet.js'
import { matcherOf, recordAt, recordsBetween, selectedRows, type Matcher } from './selectedRows.js'

/** A lookup of the selected rows is followed by a rest this many times as long, so that a stream of changes leaves the page its time. */
const REST_SHARE = 4
const NO_KEY = /* @__PURE__ */ new Error('Selection by keys needs a key column where a server sorts or filters. Give pagedDataFrame a key.')
const NO_ROWS: Selection = { ranges: [] }

const positionOf = ({ row, position = row }: RowView): number => position
const lookupOf = ({ records, orderBy, signal }: GridView): Lookup => ({ frame: records, orderBy, signal })

/** Draws a selection of keys on the rows in view, finds its other rows, and works out what a click makes of it. */
export class KeySelection implements GridPlugin {
  #set = new KeySet({ keys: [] })
  #choose: (selected: SelectedKeys) => void = () => undefined
  #matcher: Matcher = false
  #problem: Error | undefined
  #inputs: object = {}
  /** The drawn records as they last were, for rows that are outdated. */
  #drawn = new Map<Key | undefined, KeyedRecord | undefined>()
  #anchor: { id: Key, row: number } | undefined
  /** It changes with the selection, the view, and each `update`. */
  #version = 0
  #located: { version: number, selection: Selection } | undefined
  #sketch: { ticks: unknown, rows: unknown, version: number, selection: Selection } | undefined
  /** Selected keys that the frame is known to have had. Others may be of rows that have yet to come. */
  #present = new Set<Key>()
  #mayHaveLost = false
  #watched: { signal: AbortSignal, stop: () => void } | undefined
  #isLooking = false

  constructor(private readonly model: GridModel) {}

  configure(set: KeySet, choose: (selected: SelectedKeys) => void): void {
    this.#set = set
    this.#choose = choose
  }

  derive(source: TableSource): TableSource {
    const { frame, filter } = source
    const inputs = reuse(this.#inputs, [this.#set, frame, frame.header, filter])
    if (inputs !== this.#inputs) {
      this.#inputs = inputs
      this.#version++
      this.#present = new Set([...this.#present].filter(id => this.#set.keys.has(id)))
      this.#problem = undefined
      try {
        this.#matcher = matcherOf(this.#set, frame, filter)
      } catch (thrown) {
        this.#matcher = false
        this.#problem = toError(thrown)
      }
      // The model reads again only for a change that it can see.
      queueMicrotask(() => { if (this.#watched) this.model.refresh() })
    }
    return { ...source, problem: source.problem ?? this.#problem, alsoReads: typeof this.#matcher === 'object' ? this.#matcher.columns : undefined }
  }

  finish(view: GridView, previous: GridView | undefined): void {
    const set = this.#set
    const { records: frame, orderBy, rows, signal, numRows, isComplete } = view
    if (this.#watched?.signal !== signal) this.#watch(view)
    if (isRenumbered(frame, this.model.given.frame, orderBy)) {
      view.problem ??= NO_KEY
      return
    }
    const before = this.#drawn
    this.#drawn = new Map(rows.flatMap(({ row, position = row, id, isOutdated, drawnBy }) =>
      drawnBy ? [] : [[id, !isOutdated && recordAt({ frame, orderBy }, this.#matcher, position) || before.get(id)]]))
    const ticks = view.ticks = reuse(previous?.ticks, rows.map(row => this.#isTicked(row)))
    for (const { id, isOutdated } of rows) if (id !== undefined && !isOutdated && set.keys.has(id)) this.#present.add(id)
    const located = this.#located?.version === this.#version ? this.#located.selection : undefined
    const count = this.#located && countRows(this.#located.selection.ranges)
    const hasAll = set.covers(this.model.source.filter) && set.except.size === 0
    const showsAll = isComplete && frame === view.frame && numRows === rows.length
    if (set.isEmpty || numRows === 0 && isComplete) view.allTicked = false
    else if (hasAll || (showsAll ? !ticks.includes(false) : isComplete && count === frame.numRows)) view.allTicked = true
    else view.allTicked = ticks.includes(true) || !showsAll && count !== 0 ? 'mixed' : false
    view.selected = view.allTicked ? located ?? this.#sketchOf(view, ticks) : undefined
    view.selectedElsewhere = set.isEmpty ? undefined : NO_ROWS
    if (!located) void this.#lookUp()
  }

  toggle(drawn: RowView | undefined, isExtending: boolean): void {
    const { model } = this
    const record = this.#drawn.get(drawn?.id)
    if (!drawn || drawn.id === undefined || !record) return
    const anchor = isExtending ? this.#anchor : undefined
    if (anchor) {
      this.#extend(anchor, drawn).catch((thrown: unknown) => { model.report(toError(thrown)) })
    } else {
      this.#anchor = { id: drawn.id, row: positionOf(drawn) }
      this.#choose(this.#set.with([record], !this.#isTicked(drawn)))
    }
  }

  /** By the positions of their records. */
  async setRows(start: number, end: number, areSelected: boolean): Promise<void> {
    const records = await recordsBetween(lookupOf(this.model.view), this.#matcher, start, end - 1)
    this.#choose(this.#set.with(records, areSelected))
  }

  setAll(areSelected: boolean): void {
    this.#anchor = undefined
    this.#choose(areSelected ? { keys: [...this.#set.keys.values()], matching: this.model.source.filter ?? 'all' } : { keys: [] })
  }

  close(): void {
    this.#watched?.stop()
    this.#watched = undefined
  }

  #isTicked({ id, drawnBy }: RowView): boolean {
    return id !== undefined && !drawnBy && this.#set.has(id, this.#drawn.get(id)?.matches ?? this.#matcher === true)
  }

  /** Gives the rows from the anchor to this one the anchor's state. */
  async #extend(anchor: { id: Key, row: number }, drawn: RowView): Promise<void> {
    const lookup = lookupOf(this.model.view)
    const rowOf = (id: Key | undefined): number | undefined =>
      this.model.view.rows.filter(view => view.id === id && !view.isOutdated).map(positionOf).at(0)
    const atHand = [rowOf(anchor.id), rowOf(drawn.id)].filter(row => row !== undefined)
    const [from, to] = atHand.length === 2 ? atHand : await findRecords(lookup, [anchor.id, drawn.id ?? anchor.id], [anchor.row, positionOf(drawn)])
    if (from < 0) this.toggle(drawn, false)
    if (from < 0 || to < 0) return
    const found = recordsBetween(lookup, this.#matcher, from, to)
    const records = found instanceof Promise ? await found : found
    const first = records.find(({ key }) => recordKey(key) === anchor.id)
    if (!first) throw new Error('The rows moved while they were being selected. Try again.')
    this.#choose(this.#set.with(records, this.#set.has(anchor.id, first.matches)))
  }

  #watch({ records: frame, signal }: GridView): void {
    this.close()
    this.#version++
    this.#located = undefined
    const stops = ['update', 'numrowschange'].map(type => listen(frame.eventTarget, type, () => { this.#version++ }))
    // A record that is removed need not have been in the view.
    stops.push(listen(this.model.given.frame.eventTarget, 'update', () => {
      this.#mayHaveLost = true
      this.#version++
      queueMicrotask(() => void this.#lookUp())
    }))
    this.#watched = { signal, stop() { for (const stop of stops) stop() } }
  }

  #withLookup({ frame, orderBy }: Omit<Lookup, 'signal'>, ranges: Selection['ranges'], isWhole: boolean): Selection {
    const [set, matcher] = [this.#set, this.#matcher]
    return lateSelection(ranges, { isWhole, locate: async signal => ({ ranges: (await selectedRows({ frame, orderBy, signal }, set, matcher)).ranges }) })
  }

  /** The selected rows as far as the screen tells. */
  #sketchOf(view: GridView, ticks: boolean[]): Selection {
    const { rows, allTicked, records: { numRows } } = view
    const last = this.#sketch
    if (last?.ticks === ticks && last.rows === rows && last.version === this.#version) return last.selection
    const ticked = rows.filter(({ isOutdated }, at) => ticks[at] && !isOutdated)
    const ranges = normalized(allTicked === true ? [{ start: 0, end: numRows }] : ticked.map(positionOf).map(start => ({ start, end: start + 1 })))
    const isWhole = allTicked === true
      ? view.isComplete && !rows.some(({ isOutdated }) => isOutdated)
      : !this.#set.matching && ticked.length === this.#set.keys.size
    this.#sketch = { ticks, rows, version: this.#version, selection: this.#withLookup(lookupOf(view), ranges, isWhole) }
    return this.#sketch.selection
  }

  /** Drops the keys of removed records, and locates the others where the rows are at hand. */
  async #lookUp(): Promise<void> {
    const { model } = this
    const data = model.given.frame
    const isAtHand = (frame: ReadableFrame): boolean => findsAnywhere(frame) && tableOf(frame).takeSize(frame.keyColumn ?? null, true) === 0
    if (this.#isLooking || this.#set.isEmpty || !this.#watched || data.header.length === 0 || !this.#mayHaveLost && !isAtHand(data)) return
    this.#isLooking = true
    await Promise.resolve()
    const [start, version, lookup] = [performance.now(), this.#version, lookupOf(model.view)]
    try {
      if (this.#mayHaveLost) await this.#dropRemoved(data, lookup.signal)
      if (isAtHand(data) && (this.#matcher === false || model.view.isComplete)) {
        const { ranges, found } = await selectedRows(lookup, this.#set, this.#matcher)
        for (const id of found) this.#present.add(id)
        if (!lookup.signal.aborted) this.#located = { version, selection: this.#withLookup(lookup, ranges, true) }
        if (this.#isWatching) model.refresh()
      }
    } catch {
      // An export or a copy looks them up itself, and tells of the failure.
    }
    await new Promise(resolve => setTimeout(resolve, REST_SHARE * (performance.now() - start)))
    this.#isLooking = false
    if (version !== this.#version) await this.#lookUp()
  }

  get #isWatching(): boolean {
    return this.#watched !== undefined
  }

  async #dropRemoved(data: ReadableFrame, signal: AbortSignal): Promise<void> {
    this.#mayHaveLost = false
    const ids = [...this.#present]
    if (!findsAnywhere(data) || ids.length === 0) return
    // A record that has only left a filter of the parent's is still there.
    const { table, among } = flattened(tableOf(data))
    const rows = await findRecords({ frame: among ? frameOf(table, []) : data, orderBy: undefined, signal }, ids)
    const gone = ids.filter((id, at) => rows[at] < 0 && this.#present.delete(id) && this.#set.keys.has(id))
    if (gone.length > 0) this.#choose(this.#set.without(gone))
  }
}
