import { abortable } from '../../async/abort.js'
import { listen } from '../../async/listen.js'
import { pause } from '../../async/pause.js'
import { reuse } from '../../grid/compare.js'
import type { Cursor, Place } from '../../grid/cursor.js'
import type { GridModel } from '../../grid/gridModel.js'
import { drawnRow, factsAt, rowsInWindow, type GridView } from '../../grid/gridView.js'
import type { GridPlugin } from '../../grid/plugin.js'
import { readsOf } from '../../grid/rows/fetcher.js'
import type { OrderedRows } from '../../grid/rows/orderedRows.js'
import type { TableSource } from '../../grid/tableSource.js'
import type { FeatureCode, Host } from '../../react/feature.js'
import type { Filter, Key } from '../../table/contract.js'
import { useKept, usePlugin } from '../usePlugin.js'
import { findRecords, idAt, idColumns, idFrame, type Lookup } from './findRecords.js'
import { KeptCells } from './keptCells.js'
import { keepsRange, moveDrawnRows, shiftOf, type Move } from './moves.js'
import { NumberedKeys } from './numberedKeys.js'

/** Reads that changes may overtake, before the rows are let go where they are. */
const MAX_TRIES = 12
/** Records of the screen that are located when most have left it. */
const SAMPLES = 5
/** After this many reads, a record that is far away is taken to be where it last was found. It is looked for again once the rows show. */
const EXACT_TRIES = 6

/** A place, and the id of its record once that is known. */
interface Mark { row: number, id: Key | undefined }

/** After an `update` or a refetch it holds the old rows on screen, finds where their records now lie, and moves all at once. */
class Follower implements GridPlugin {
  readonly #cells = new KeptCells()
  readonly #keys = new NumberedKeys()
  #followed: { ordered: OrderedRows, filter: Filter | undefined, controller: AbortController } | undefined
  /** `replacing`: the rows on screen are of the order or the filter before. */
  #state: 'current' | 'behind' | 'replacing' = 'current'
  #isRunning = false
  #isNewFrame = false
  #updates = 0
  /** The top row of the last view. */
  #top = 0
  #marks: (Mark | undefined)[] = []

  constructor(private readonly model: GridModel) {}

  derive(source: TableSource): TableSource {
    return this.#keys.derive(source)
  }

  holds(): boolean {
    if (this.model.ordered !== this.#followed?.ordered) this.#begin()
    if (this.#state === 'behind' && !this.#isRunning && !this.#isDeferred) this.#run()
    return this.#state !== 'current'
  }

  finish(view: GridView, previous: GridView | undefined): void {
    view.rows = reuse(previous?.rows, this.#cells.keep(view.rows))
    const active = view.active && factsAt(view.rows, view.cursor, true)
    view.active = active && reuse(previous?.active, active)
    const { cursor, rows, frame, failure, problem } = view
    const known = this.#marks
    this.#top = this.model.viewport.anchor.row
    this.#marks = [cursor, cursor.anchor].map(place => cursor.isChosen && place?.section === 'body'
      ? { row: place.row, id: known.find(mark => mark?.row === place.row)?.id ?? drawnRow(rows, place)?.id }
      : undefined)
    const hasCome = failure ?? problem ?? (this.model.ordered.current.some(({ isLoaded }) => isLoaded) || frame.numRows === 0 && frame.complete !== false)
    if (this.#state === 'replacing' && hasCome) queueMicrotask(() => { this.#endReplacing() })
  }

  close(): void {
    this.#followed?.controller.abort()
    this.#followed = undefined
  }

  get #isDeferred(): boolean {
    return this.model.plugins.filter(plugin => plugin.defers?.()).length > 0
  }

  /** The model has gone on to another frame or order. */
  #begin(): void {
    const { model } = this
    const { ordered, source: { frame, filter }, view } = model
    const before = this.#followed
    const controller = new AbortController()
    before?.controller.abort()
    this.#followed = { ordered, filter, controller }
    this.#isRunning = false
    listen(controller.signal, 'abort', listen(frame.eventTarget, 'update', event => {
      this.#cells.hear(event)
      this.#updates++
      if (this.#state === 'current') this.#state = 'behind'
    }))
    const isAnew = before && (before.ordered.orderBy !== ordered.orderBy || before.filter !== filter || this.#state === 'replacing')
    this.#isNewFrame = before !== undefined
    this.#state = ordered.outdated.size > 0 ? 'behind' : 'current'
    if (!isAnew) return
    this.#marks = []
    // Rows with no key go at once under a new order, as the row numbers may not tell them from the new ones.
    const stays = frame.keyColumn !== undefined || before.filter !== undefined || filter !== undefined
    const shown = view.rows.filter(({ row, id }) => id !== undefined && row >= this.#top && row < view.rowEnd)
    this.#state = stays && shown.length > 0 ? 'replacing' : 'current'
    if (this.#state === 'replacing') moveDrawnRows(model, ({ row }) => row >= this.#top && row < view.rowEnd ? row - this.#top : undefined, shown)
  }

  #endReplacing(): void {
    const { model } = this
    if (this.#state !== 'replacing') return
    this.#state = 'current'
    this.#marks = []
    model.ordered.outdated.clear()
    // A cell that was chosen meanwhile was one of the old rows.
    const { cursor } = model.view
    model.setCursor(cursor.section === 'body' ? { ...cursor, anchor: undefined, isChosen: false } : cursor)
  }

  #run(): void {
    const { model } = this
    const signal = this.#followed?.controller.signal ?? AbortSignal.abort()
    this.#isRunning = true
    // The table's own fetch meets the same failure, and shows it.
    void this.#follow({ frame: model.source.frame, orderBy: model.ordered.orderBy, signal }).catch(() => false).then(hasSettled => {
      if (signal.aborted) return
      this.#isRunning = false
      if (!hasSettled) this.#state = 'current'
      if (!hasSettled || this.#state === 'behind') model.refresh()
    })
  }

  /** With their cells, so that the rows which come into view need no placeholders. A cell that fails is the table's to show. */
  async #load({ frame, orderBy, signal }: Lookup, rowStart: number, rowEnd: number): Promise<void> {
    const want = { rowStart, rowEnd, orderBy, signal }
    const columns = [...new Set([...this.model.view.columns.flatMap(readsOf), ...idColumns(frame)])]
    const hasFailed = await Promise.resolve(frame.fetch?.({ ...want, columns })).then(() => false, () => true)
    if (hasFailed || idFrame(frame) !== frame) await idFrame(frame).fetch?.({ ...want, columns: idColumns(frame) })
  }

  /** By id, the rows from `start` up to `end`. Gives nothing where a change has overtaken their fetch. */
  #idsIn(lookup: Lookup, start: number, end: number): Map<Key | undefined, number> | undefined {
    const rows = new Map<Key | undefined, number>()
    for (let row = start; row < Math.min(end, lookup.frame.numRows); row++) rows.set(idAt(lookup, row), row)
    return rows.has(undefined) ? undefined : rows
  }

  async #follow(lookup: Lookup): Promise<boolean> {
    const { model } = this
    const { frame, signal } = lookup
    const countBefore = model.view.numRows
    /** Records that were located, with the count of updates at which they lay there. */
    const far = new Map<Key | undefined, { row: number, updates: number }>()
    let guess: number | undefined
    for (let tries = 0, margin = 0, needsFetch = false; tries < MAX_TRIES; tries++) {
      const { rowStart, rowEnd } = model.view
      const start = Math.max(0, rowStart + (guess ?? 0) - margin)
      const end = Math.min(rowEnd + (guess ?? 0) + margin, frame.complete === false ? Infinity : frame.numRows)
      // Where no row has moved, the table's own fetch is all that it takes.
      await abortable(needsFetch && start < end ? this.#load(lookup, start, end) : Promise.resolve(), signal)
      if (this.#isDeferred) return true
      const rows = this.#idsIn(lookup, start, end)
      const { view, visible } = model
      if (!rows || !needsFetch && rowsInWindow(view.rows, view).some(({ row, id }) => id !== undefined && rows.get(id) !== row)) {
        if (needsFetch) await pause(signal)
        needsFetch = true
        continue
      }
      if (tries < EXACT_TRIES) for (const [id, { row, updates }] of far) if (row >= 0 && updates !== this.#updates) far.delete(id)
      const shown = view.rows.filter(({ row, id }) => id !== undefined && row >= visible.rowStart && row < visible.rowEnd).sort((a, b) => a.row - b.row)
      const moves = shown.flatMap(({ row, id }): Move[] => rows.has(id) ? [{ from: row, to: rows.get(id) ?? row }] : [])
      // At the very top, the new rows show.
      const isAtTop = model.viewport.offset === 0
      const shift = isAtTop ? 0 : shiftOf(moves, shown.length)
      const lost = this.#marks.flatMap(mark => mark?.id === undefined || rows.has(mark.id) || far.has(mark.id) ? [] : { row: mark.row + shift, id: mark.id })
      const isLost = !isAtTop && moves.length < shown.length / 2
      if (margin === 0 && (isLost || shift !== 0)) {
        margin = rowEnd - rowStart
      } else if (isLost && guess === undefined) {
        const samples = shown.filter((_, at) => at % Math.ceil(shown.length / SAMPLES) === 0)
        // Rows that have come or gone may all lie above.
        const near = samples.flatMap(({ row }) => [row, row + frame.numRows - countBefore])
        const found = await findRecords(lookup, samples.map(({ id = 0 }) => id), near)
        guess = shiftOf(samples.flatMap(({ row }, at) => found[at] < 0 ? [] : { from: row, to: found[at] }), shown.length)
      } else if (lost.length > 0) {
        const found = await findRecords(lookup, lost.map(({ id }) => id), lost.flatMap(({ row }) => [row, row + frame.numRows - countBefore]))
        lost.forEach(({ id }, at) => far.set(id, { row: found[at], updates: this.#updates }))
      } else {
        // Another frame that has none of the screen's records is other data.
        const isOther = this.#isNewFrame && isLost && moves.length === 0
        const isExact = [...far].every(([id, { row, updates }]) => rows.has(id) || row < 0 || updates === this.#updates)
        this.#state = 'current'
        this.#settle(id => rows.get(id) ?? far.get(id)?.row, isOther ? -Infinity : shift, frame.numRows - countBefore)
        if (!isExact) this.#state = 'behind'
        return true
      }
    }
    return false
  }

  /** `rowOf` gives -1 for a record that has left, and nothing for one that was not looked for. */
  #settle(rowOf: (id: Key | undefined) => number | undefined, shift: number, newRows: number): void {
    const { model } = this
    const { viewport, view: { cursor } } = model
    const { row, within } = viewport.anchor
    const [cursorRow, anchorRow] = this.#marks.map(mark => rowOf(mark?.id))
    const moved = <At extends Place>(place: At, row = place.row): At => row < 0 || row === place.row ? place : { ...place, row }
    const { anchor } = cursor
    const hasRange = anchor && anchorRow !== -1
      && keepsRange({ from: anchor.row, to: anchorRow ?? anchor.row }, { from: cursor.row, to: cursorRow ?? cursor.row }, newRows)
    const next: Cursor = cursorRow === -1
      ? { ...cursor, row: Math.max(0, cursor.row + shift), anchor: undefined, isChosen: false }
      : { ...moved(cursor, cursorRow), anchor: hasRange ? moved(anchor, anchorRow) : undefined }
    this.#isNewFrame = false
    this.#marks = this.#marks.map(mark => mark && rowOf(mark.id) !== -1 ? { ...mark, row: rowOf(mark.id) ?? mark.row } : undefined)
    moveDrawnRows(model, ({ id }) => rowOf(id) === -1 ? undefined : rowOf(id), model.ordered.outdated.values())
    model.moveAlong(next, shift === 0 ? undefined : { row: Math.max(0, row + shift), within: row + shift < 0 ? 0 : within })
  }
}

function Following({ model }: Host): null {
  usePlugin(model, 'followRecords', useKept(model, () => new Follower(model)))
  return null
}

export const followRecords: FeatureCode = { Overlay: Following }
