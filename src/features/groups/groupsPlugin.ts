import { aggregatesAtSource } from '../../frames/aggregate/aggregatedFrame.js'
import { reuse } from '../../grid/compare.js'
import type { GridModel } from '../../grid/gridModel.js'
import type { GridView } from '../../grid/gridView.js'
import type { GridPlugin } from '../../grid/plugin.js'
import type { RowView } from '../../grid/rows/rowView.js'
import { firstAfter } from '../../grid/selection/ranges.js'
import { idsOf, type TableSource } from '../../grid/tableSource.js'
import { checkedGroup, columnOfGroup } from '../../jobs/aggregate/request.js'
import { checkColumns } from '../../table/checkArguments.js'
import { shown } from '../../table/checkFrame.js'
import type { Group, ReadableFrame, Selection } from '../../table/contract.js'
import { lookupOf } from '../../table/lateSelection.js'
import { Layer } from '../usePlugin.js'
import { isGroupRow, type GroupRowView } from './GroupRow.js'
import { planGroups } from './members.js'
import { GroupOutline, type StyleOf } from './outline.js'
import { ShownFrame, type OpenGroups } from './shownFrame.js'
import type { Ops } from './summaries.js'
import { Totals } from './totals.js'

export interface GroupSettings { groupBy: readonly Group[], ops: Ops, styleOf: StyleOf, open: OpenGroups }

/** Whether a selection has all, some or none of the rows from `start` up to `end`. */
function shareOf({ ranges }: Selection, start: number, end: number): boolean | 'mixed' {
  const range = ranges.at(firstAfter(ranges, start))
  return range !== undefined && range.start < end && (range.start <= start && range.end >= end || 'mixed')
}

/** Lays groups and totals over the table's frame. It has two parts, since other plugins work on the records, between them. */
export class Grouping {
  outline: GroupOutline | undefined
  totals: Totals | undefined
  /** Whether groups or totals wait for the reader to allow a read of all the rows. */
  isAsking = false
  /** The last state of each group's box, for while a selection of keys has not found all its rows. */
  readonly ticks = new Map<RowView['id'], boolean | 'mixed'>()
  readonly #layer = new Layer<ShownFrame>()
  readonly #ticked = new WeakMap<RowView, GroupRowView>()
  #settings: GroupSettings | undefined
  #allowed: ReadableFrame | undefined
  #under: ReadableFrame | undefined
  #groupsAsk = false
  #totalsFor = ''

  constructor(private readonly model: GridModel) {}

  /** It holds for the frame that is there now, and not for another filter's. */
  allowReadingAll(): void {
    this.#allowed = this.#under
  }

  /** Puts the records in the order of their groups. */
  records(settings: GroupSettings): GridPlugin {
    return {
      derive: source => {
        const { frame } = source
        const { groupBy, open } = this.#settings = settings
        const isAllowed = this.#allowed === (this.#under = frame)
        // A frame that has yet to get its rows may have no columns either.
        const ops = settings.ops.filter(([column]) => frame.header.includes(column))
        const next = this.#layer.over(source, [JSON.stringify([groupBy, ops]), isAllowed], () => {
          this.#groupsAsk = false
          if (!Array.isArray(groupBy)) throw new TypeError(`groupBy has to be an array, not ${shown(groupBy)}.`)
          if (groupBy.length === 0) return undefined
          const checked = (groupBy as Group[]).map(checkedGroup)
          checkColumns(frame, checked.map(columnOfGroup))
          const plan = planGroups(frame, checked, ops.map(([column]) => column))
          this.#groupsAsk = plan.readsAll && !isAllowed
          return this.#groupsAsk ? undefined : new ShownFrame(frame, checked, ops, plan, open)
        })
        const grouped = this.#layer.frame
        if (grouped !== this.outline?.frame) this.outline = grouped && new GroupOutline(this.model, grouped, name => (this.#settings ?? settings).styleOf(name))
        const totalsAsk = ops.length > 0 && !isAllowed && !aggregatesAtSource(frame, ops.map(([column]) => column))
        this.#total(frame, totalsAsk ? [] : ops)
        this.isAsking = this.#groupsAsk || totalsAsk
        return grouped ? { ...next, frame: grouped.records, ids: undefined } : next
      },
    }
  }

  /** Puts the groups' rows among them. */
  readonly rows: GridPlugin = {
    derive: (source): TableSource => {
      const { outline, totals } = this
      return { ...source, footerRows: totals && 1, ...outline && { frame: outline.frame, ids: idsOf(source), outline } }
    },
    finish: (view, previous) => {
      view.footer = this.totals?.rowOf(view.columns)
      if (this.outline?.frame === view.frame && view.ticks) view.rows = reuse(previous?.rows, view.rows.map(row => this.withTick(row, view)))
    },
  }

  withTick<View extends RowView>(row: View, { selected, selection, ticks, allTicked }: GridView): View {
    if (!isGroupRow(row) || !ticks) return row
    if (!selected) this.ticks.clear()
    const isKnown = !selected || allTicked === true || !row.isOutdated && (selection ? !selection.isStale : lookupOf(selected)?.isWhole)
    const share = allTicked === true || selected !== undefined && shareOf(selected, row.group.start, row.group.end)
    const ticked = isKnown ? share : this.ticks.get(row.id) ?? share
    if (selected) this.ticks.set(row.id, ticked)
    const kept = this.#ticked.get(row)
    if (kept?.ticked !== ticked) this.#ticked.set(row, { ...row, ticked })
    return this.#ticked.get(row) as RowView as View
  }

  close(): void {
    this.#layer.close()
    this.totals?.close()
    this.outline = this.totals = undefined
  }

  #total(frame: ReadableFrame, ops: Ops): void {
    const text = JSON.stringify(ops)
    if (this.totals ? this.totals.frame === frame && text === this.#totalsFor : ops.length === 0) return
    this.totals?.close()
    this.#totalsFor = text
    const onChange = (): void => {
      if (totals?.error) this.model.report(totals.error)
      else this.model.refresh()
    }
    const totals = this.totals = ops.length === 0 ? undefined : new Totals(frame, ops, onChange)
    totals?.start()
  }
}
