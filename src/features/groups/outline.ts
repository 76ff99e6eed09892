import type { Column } from '../../grid/columns/columnStrip.js'
import type { GridModel } from '../../grid/gridModel.js'
import { readRow, type RowReader, type RowView } from '../../grid/rows/rowView.js'
import type { Slot } from '../../grid/rows/rowWindow.js'
import { NO_FRAME, type Outline } from '../../grid/tableSource.js'
import { columnOfGroup } from '../../jobs/aggregate/request.js'
import { columnTypeOf } from '../../table/checkArguments.js'
import type { ReadableFrame } from '../../table/contract.js'
import { moveDrawnRows } from '../followRecords/moves.js'
import { GroupRow, type GroupFacts, type GroupRowView } from './GroupRow.js'
import { placeOf, type GroupPlace, type ShownGroups } from './groupTree.js'
import { keyText, type KeyStyle } from './keyText.js'
import { indexOf, type ShownFrame } from './shownFrame.js'
import { aggregateCell, BLANK } from './summaries.js'

export type StyleOf = (column: string) => Omit<KeyStyle, 'type'>

/** What the grid needs to know of rows under groups, and what opens and closes those. */
export class GroupOutline implements Outline {
  /** A record that was asked for before the groups were known. */
  #wanted: AbortController | undefined

  constructor(private readonly model: GridModel, readonly frame: ShownFrame, private readonly styleOf: StyleOf) {}

  get records(): ReadableFrame { return this.frame.records }
  get columns(): string[] { return this.frame.groups.groupBy.map(columnOfGroup) }
  get inset(): number { return this.frame.groups.groupBy.length * this.model.viewport.axis.rowHeight }
  get shown(): ShownGroups | undefined { return this.frame.shown(this.model.ordered.orderBy) }

  readonly readRow = (reader: RowReader, slot: Slot, columns: Column[], previous: RowView | undefined): RowView => {
    const shown = this.frame.shown(reader.orderBy)
    const { record, group } = shown && slot.row < shown.count ? shown.at(slot.row) : { record: undefined, group: undefined }
    if (previous?.isLoaded && previous.key === slot.key && previous.columns === columns) return previous
    const heading = shown && group && this.headingOf(shown, group, slot, columns)
    if (heading) return heading
    // While a group's keys load, its row reads as one that has nothing yet.
    const view = readRow(group ? { ...reader, frame: NO_FRAME, ids: NO_FRAME } : reader, slot, columns, previous?.drawnBy ? undefined : previous)
    if (view === previous || record === undefined || group) return view
    const id = view.id === undefined ? undefined : this.frame.idAt(slot.row, reader.orderBy)
    return { ...view, id, position: record, rowAttributes: { 'aria-level': this.frame.groups.groupBy.length + 1 } }
  }

  /** Gives nothing until the group's keys are loaded. */
  headingOf(shown: ShownGroups, at: GroupPlace, { key, row }: Slot, columns: Column[]): GroupRowView | undefined {
    const { frame: { groups, source }, model } = this
    const { levels } = shown
    const { depth, place } = at
    const index = indexOf(levels, at)
    const keys = groups.keysAt(index)
    if (!keys) return undefined
    const [table, { byColumn }, { starts }] = [groups.tables[depth], groups.summaries[depth], levels[depth]]
    const cells = columns.map(column => {
      const { name, op } = byColumn.get(column.name) ?? {}
      return name === undefined || !op ? BLANK : aggregateCell(table.peek(index.index, name)?.value, columnTypeOf(table, name), op, column)
    })
    const name = columnOfGroup(groups.groupBy[depth])
    const parent = depth > 0 ? placeOf(levels[depth - 1], starts[place]) : 0
    const [first, last] = depth > 0 ? [0, 1].map(end => placeOf(levels[depth], levels[depth - 1].starts[parent + end] - end)) : [0, starts.length - 2]
    const group: GroupFacts = {
      model,
      depth,
      column: model.columnSet.labelOf(name),
      text: keyText(groups.groupBy[depth], keys[depth], { type: columnTypeOf(source, name), ...this.styleOf(name) }),
      isNull: keys[depth] === null,
      start: starts[place],
      end: starts[place + 1],
      isOpen: shown.isOpen(at),
      rank: place - first + 1,
      siblings: last - first + 1,
      ops: byColumn,
    }
    const id = groups.idOf(keys)
    groups.remember(id, index.index)
    return { key, row, rowNumber: undefined, id, columns, cells, isLoaded: true, isOutdated: false, position: starts[place], drawnBy: GroupRow, group }
  }

  recordAt(row: number): number {
    const { shown, model: { view } } = this
    // Until the groups have caught up with a change, the rows on screen tell.
    return shown?.at(row).record ?? view.rows.find(drawn => drawn.row === row)?.position ?? (row < view.numRows ? 0 : this.records.numRows)
  }

  isRecord(row: number): boolean {
    return this.shown?.at(row).group === undefined
  }

  /** Opens the groups around a record, and calls `then` with its row. It waits where they are not known yet. */
  show(record: number, then: (row: number) => void): void {
    const { frame, model, shown } = this
    this.#wanted?.abort()
    const last = Math.min(record, (shown?.levels[0].starts.at(-1) ?? 0) - 1)
    const places = shown && last >= 0 ? shown.levels.map((level, depth) => ({ depth, place: placeOf(level, last) })) : []
    const closed = places.filter(place => !shown?.isOpen(place)).map(place => indexOf(shown?.levels ?? [], place))
    const unknown = closed.filter(index => !frame.groups.keysAt(index))
    if (shown && unknown.length === 0) {
      if (closed.length > 0) this.#toggle(closed.map(index => [frame.groups.idOf(frame.groups.keysAt(index) ?? []), index]))
      then(Math.max(0, last < 0 ? 0 : this.shown?.rowOf({ record: last }) ?? 0))
      return
    }
    const { signal } = this.#wanted = new AbortController()
    const loads = [frame.ready(model.ordered.orderBy, signal), ...unknown.map(index => frame.groups.load(index, signal))]
    // The table's own fetch shows a failure.
    Promise.all(loads).then(() => { if (!signal.aborted) this.show(record, then) }, () => undefined)
  }

  /** `heading` is the group as it is drawn. */
  toggle(heading: GroupRowView): void {
    const { shown } = this
    const id = String(heading.id)
    const group = !heading.isOutdated && shown?.at(heading.row).group
    if (shown && group) {
      this.#toggle([[id, indexOf(shown.levels, group)]])
      return
    }
    // The rows are on their way to new places, and take this along.
    const { toggled } = this.frame.open
    if (!toggled.delete(id)) toggled.add(id)
    this.frame.reopen()
    this.frame.eventTarget.dispatchEvent(new Event('update'))
  }

  setAll(areOpen: boolean): void {
    this.#rearrange(() => {
      this.frame.open.areAllOpen = areOpen
      this.frame.open.toggled.clear()
      this.frame.reopen()
    })
  }

  #toggle(known: Parameters<ShownFrame['reopen']>[0] & object): void {
    const { toggled } = this.frame.open
    this.#rearrange(() => {
      for (const [id] of known) if (!toggled.delete(id)) toggled.add(id)
      this.frame.reopen(known)
    })
  }

  /** Moves the screen and the cursor along with a change to what is open. What that hides gives way to its group's row. */
  #rearrange(change: () => void): void {
    const { model } = this
    const { ordered, viewport, view: { cursor } } = model
    const before = this.shown
    change()
    const after = this.shown
    if (!before || !after || ordered.outdated.size > 0) {
      this.frame.eventTarget.dispatchEvent(new Event('update'))
      return
    }
    const rowOf = (row: number): number => row < before.count ? after.rowOf(before.at(row)) : -1
    const nearest = (row: number): number =>
      rowOf(row) >= 0 || before.count === 0 ? Math.max(rowOf(row), 0) : after.pathTo(before.at(row).record).at(-1)?.row ?? 0
    const { row: top, within } = viewport.anchor
    const staysInSight = cursor.section !== 'body' || rowOf(cursor.row) >= 0
    const anchor = cursor.anchor && staysInSight && rowOf(cursor.anchor.row) >= 0 ? { ...cursor.anchor, row: rowOf(cursor.anchor.row) } : undefined
    ordered.noteUpdate()
    ordered.fetcher.stop()
    moveDrawnRows(model, ({ row }) => rowOf(row) < 0 ? undefined : rowOf(row), ordered.outdated.values())
    model.moveAlong(
      cursor.section === 'body' ? { ...cursor, row: nearest(cursor.row), anchor } : cursor,
      rowOf(top) === top ? undefined : { row: nearest(top), within: rowOf(top) < 0 ? 0 : within },
    )
  }
}
