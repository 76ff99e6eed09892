import { toError } from '../../async/errors.js'
import { reuse } from '../../grid/compare.js'
import type { GridModel } from '../../grid/gridModel.js'
import type { GridView } from '../../grid/gridView.js'
import type { GridPlugin } from '../../grid/plugin.js'
import { NO_SELECTION, sameSelection } from '../../grid/selection/ranges.js'
import { isCarrying, type Placed, type RowSelection, type SelectedRecords, type SelectionView } from '../../grid/selection/rowSelection.js'
import { idsOf } from '../../grid/tableSource.js'
import type { FeatureCode, Host } from '../../react/feature.js'
import { useBrowserLayoutEffect } from '../../react/hooks.js'
import type { Selection } from '../../table/contract.js'
import { grown } from '../../table/openSelection.js'
import { openFrom } from '../../table/selectionMarks.js'
import { useKept, usePlugin } from '../usePlugin.js'
import { recordsOf, recordsToCarry, rowOf, selectionOf, type Lookup } from './locateRecords.js'
import { hasRecord, isAhead, recordsAtHand, sameRecords } from './selectedRecords.js'

/** Milliseconds for which the rows of an update wait for the selection's new positions, so that its ticks do not blink. */
const LONGEST_WAIT = 500

/** Has the selection note its records, draws the ticks by those while its positions are stale, and holds the rows for a moment. */
class SelectionFollower implements GridPlugin {
  /** It counts from the first update that the selection is behind, so that a stream of them cannot hold the rows still. */
  #wait: { since: number, timer: ReturnType<typeof setTimeout>, isOver: boolean } | undefined
  /** The stale positions that are known to have moved. */
  #moved: Placed | undefined

  constructor(private readonly model: GridModel) {}

  holds(): boolean {
    const { selection: held } = this.model
    if (!held.recordsAtHand) this.#begin()
    this.#keepIfInPlace()
    this.#grow()
    const since = held.placed.updates
    if (since === held.updates || since !== this.#wait?.since) this.close()
    if (since === held.updates) return false
    const wait = this.#wait ??= {
      since,
      isOver: false,
      timer: setTimeout(() => {
        wait.isOver = true
        this.model.refresh()
      }, LONGEST_WAIT),
    }
    return !wait.isOver
  }

  /** A click that waits for its position shows at once. */
  finish(view: GridView, previous: GridView | undefined): void {
    const { selection, ticks, rows } = view
    if (!selection || !ticks || selection.isReordered) return
    const { placed: { records }, isStale, clicks } = selection
    const { idOf = Number } = this.model.source
    view.ticks = reuse(previous?.ticks, rows.map(({ id, isOutdated }, at) => {
      const isTicked = records && (isOutdated || isStale) ? id !== undefined && hasRecord(records, idOf(id)) : ticks[at]
      return clicks.reduce((state, click) => state !== (click.id === id && !click.isExtending), isTicked)
    }))
  }

  close(): void {
    clearTimeout(this.#wait?.timer)
    this.#wait = undefined
  }

  #begin(): void {
    const { selection: held, source } = this.model
    held.recordsAtHand = (selection, orderBy) => held.canLocate ? recordsAtHand(idsOf(source), selection, orderBy) : undefined
    const { selection, orderBy, updates, snapshot, isAll } = held.placed
    // An update that came before this code has left the positions as they were, unless the rows of before can still be read.
    if (updates === held.updates || !snapshot && !isAll) held.placed = held.place(selection, { orderBy, updates: held.updates })
  }

  #keepIfInPlace(): void {
    const { selection: held, source } = this.model
    const { placed, updates } = held
    if (placed.updates === updates || placed === this.#moved || held.isReordered(placed)) return
    const { selection, orderBy, records } = placed
    if (records ? sameRecords(records, held.recordsAtHand?.(selection, orderBy)) : isAhead(selection, idsOf(source))) held.placed = { ...placed, updates }
    else this.#moved = placed
  }

  /** Gives an open selection the rows that its frame has found since. */
  #grow(): void {
    const { selection: held, source } = this.model
    const isCurrent = (placed: Placed): boolean => placed.updates === held.updates && !held.isReordered(placed)
    function extend(placed: Placed): Placed {
      const selection = grown(placed.selection, idsOf(source))
      return selection === placed.selection ? placed : held.place(selection, placed, openFrom(selection) === undefined ? undefined : placed.records)
    }
    const { placed: before, told } = held
    if (isCurrent(before)) held.placed = extend(before)
    if (held.placed === before) return
    // A parent that answers late must not be told to undo what the reader has done since.
    const latest = told && isCurrent(told) ? told : before
    const next = latest === before ? held.placed : extend(latest)
    if (next !== latest) held.report(next)
  }
}

/** Whether its records have to be looked up, before an `update` comes. */
function lacksRecords({ selection: held, source }: GridModel, { placed }: SelectionView): boolean {
  const ids = idsOf(source)
  return !placed.records && held.canLocate && ids.eventTarget !== undefined && !isAhead(placed.selection, ids)
}

/** Takes the records that were looked up for `asked`. */
function learn(held: RowSelection, { placed, updates }: SelectionView, records: SelectedRecords): void {
  if (placed === held.placed && (placed.snapshot || updates === held.updates)) held.placed = { ...placed, records, snapshot: undefined }
}

/** The new positions of the selected records, and of those that were clicked meanwhile. They held at this count of `updates`. */
interface Carried { updates: number, selection: Selection, records?: SelectedRecords, clicks: { row: number, isExtending: boolean }[] }

function settle(held: RowSelection, asked: SelectionView, { updates, selection, records, clicks }: Carried): void {
  // Positions that a later update has overtaken are still the nearest that the parent can be told, as long as their records are known.
  const isLatest = updates === held.updates
  const { orderBy } = asked
  if (asked.placed !== held.placed || held.isReordered({ ...asked.placed, orderBy }) || asked.clicks !== held.clicks || !isLatest && !records) return
  const placed = held.placed = held.place(selection, { orderBy, updates }, records)
  if (isLatest) held.clicks = []
  if (asked.isReordered || !sameSelection(selection, asked.placed.selection) || openFrom(selection) !== openFrom(asked.placed.selection)) held.report(placed)
  if (isLatest && clicks.length > 0) held.choose(clicks.reduce((next, { row, isExtending }) => held.clicked(next, row, isExtending), selection))
}

async function carry({ selection: held, source: { idOf = Number } }: GridModel, asked: SelectionView, lookup: Lookup): Promise<void> {
  const records = await recordsToCarry(asked, lookup)
  if (!asked.isStale && held.updates !== asked.updates) return
  // The frame answers once it has caught up, so updates that come before its first answer do no harm. Those between two answers do.
  const answers = new Set<number>()
  const watched = { ...lookup, onAnswer: () => answers.add(held.updates) }
  const clicks = []
  for (const { id, isExtending } of asked.clicks) {
    const row = await rowOf(watched, idOf(id, true), true)
    if (row !== undefined) clicks.push({ row, isExtending })
  }
  const [selection, left] = records ? await selectionOf(watched, records, asked.isStale) : [NO_SELECTION]
  const [updates = held.updates] = answers
  if (answers.size <= 1) settle(held, asked, { updates, selection, records: left, clicks })
}

/** Does what the selection waits for: looks its records up before an `update` makes that impossible, or locates them. */
async function followOnce(model: GridModel, asked: SelectionView, signal: AbortSignal): Promise<void> {
  const { selection: held } = model
  const { selection, isAll } = asked.placed
  const lookup = { ids: idsOf(model.source), orderBy: asked.orderBy, signal }
  // A selection may name rows that its frame had yet to find.
  const snapshot = (asked.placed.snapshot?.numRows ?? -1) >= (selection.ranges.at(-1)?.end ?? 0) ? asked.placed.snapshot : undefined
  try {
    if (snapshot && !(isAll && isCarrying(asked))) learn(held, asked, await recordsOf({ ids: snapshot, orderBy: undefined, signal }, selection))
    else if (isCarrying(asked)) await carry(model, asked, lookup)
    else learn(held, asked, await recordsOf(lookup, selection))
  } catch (thrown) {
    // One that cannot be looked up is cleared only if an update comes, and one that the first update has surprised gets another try.
    if (signal.aborted || !isCarrying(asked) || !asked.isStale && held.updates !== asked.updates) return
    settle(held, asked, { updates: held.updates, selection: NO_SELECTION, clicks: [] })
    model.report(toError(thrown))
  }
  if (!signal.aborted) model.refresh()
}

/** An update does not abort a lookup, or a frame that changes often would never answer. It is tried again afterwards. */
async function followRecords(model: GridModel, signal: AbortSignal): Promise<void> {
  let tried: SelectionView | undefined
  for (let asked = model.view.selection; asked && (isCarrying(asked) || lacksRecords(model, asked)) && asked.updates !== tried?.updates;) {
    await followOnce(model, tried = asked, signal)
    asked = signal.aborted ? undefined : model.view.selection
  }
}

function Follower({ model, view: { selection, signal } }: Host): null {
  usePlugin(model, 'followSelection', useKept(model, () => new SelectionFollower(model)))
  const { placed, orderBy, clicks, isStale } = selection ?? {}
  const lacks = selection && lacksRecords(model, selection)
  useBrowserLayoutEffect(() => {
    const controller = new AbortController()
    void followRecords(model, controller.signal)
    return () => { controller.abort() }
  }, [model, placed, orderBy, clicks, isStale, lacks, signal])
  return null
}

export const followSelectionCode: FeatureCode = { Overlay: Follower }
