import { useEffect, useState, type ReactNode } from 'react'
import { ROW_NUMBERS } from '../../grid/cursor.js'
import type { GridModel } from '../../grid/gridModel.js'
import { drawnRow } from '../../grid/gridView.js'
import type { Binding } from '../../grid/keymap.js'
import { withRows } from '../../grid/selection/ranges.js'
import type { FeatureCode, Host, TableCall } from '../../react/feature.js'
import { useBrowserLayoutEffect } from '../../react/hooks.js'
import { PassingButton } from '../../react/markup/Notices.js'
import type { Group } from '../../table/contract.js'
import { own } from '../../values/own.js'
import delayed from '../delayed.css?text'
import { allLabels } from '../labels.js'
import toast from '../toast.css?text'
import { useIsControlled } from '../useIsControlled.js'
import { useKept, usePlugin } from '../usePlugin.js'
import { Foot } from './Foot.js'
import { groupMenu, type GroupChoices } from './groupMenu.js'
import { isGroupRow, type GroupRowView } from './GroupRow.js'
import css from './groups.css?text'
import { Grouping } from './groupsPlugin.js'
import { groupLabels } from './labels.js'
import type { StyleOf } from './outline.js'
import type { OpenGroups } from './shownFrame.js'
import type { Op, Ops } from './summaries.js'

/** Pixels that a group's name gets before the first aggregate, and the least that a column in between gives it. */
const NAME_ROOM = 170
const COLUMN_ROOM = 56
const NO_GROUPS: Group[] = []

/** The reader's choices. The groups pass on to a frame that has the same columns. */
interface Chosen { groups?: { groupBy: Group[], header: string, generation: number }, ops?: ReadonlyMap<string, Op | undefined> }
type GroupsHost = Host<Chosen>

const plugged = new WeakMap<GridModel, { grouping: Grouping, choices: GroupChoices | undefined }>()

function useChoices(host: GroupsHost): GroupChoices & { isOffered: boolean } {
  const { model, props, state = {}, latest } = host
  const [{ defaultGroupBy = NO_GROUPS }] = useState(props)
  const isControlled = useIsControlled(props.groupBy)
  const [header, { generation }] = [JSON.stringify(model.given.frame.header), model]
  const chosen = state.groups?.header === header || state.groups?.generation === generation ? state.groups.groupBy : undefined
  const change = (part: Chosen): void => { host.setState({ ...latest().state, ...part }) }

  function setGroupBy(groupBy: Group[]): void {
    change({ groups: { groupBy, header, generation } })
    latest().props.onGroupByChange?.(groupBy)
  }

  return {
    isOffered: isControlled || Boolean(props.defaultGroupBy ?? props.onGroupByChange),
    groupBy: (isControlled ? props.groupBy : chosen ?? defaultGroupBy) ?? NO_GROUPS,
    setGroupBy: isControlled && !props.onGroupByChange ? undefined : setGroupBy,
    opOf: name => state.ops?.has(name) ? state.ops.get(name) : props.columns?.find(column => column.name === name)?.aggregate,
    setOp(name, op) { change({ ops: new Map(state.ops).set(name, op) }) },
  }
}

/** Draws within the scroller, and so comes before the table's own effects, as a plugin has to. */
function GroupsFoot(host: GroupsHost): ReactNode {
  const { model, view, props, state, scrollerRef } = host
  const choices = useChoices(host)
  const grouping = useKept(model, () => new Grouping(model))
  const [open] = useState<OpenGroups>({ areAllOpen: false, toggled: new Set() })
  const named = new Set([...props.columns?.flatMap(({ name, aggregate }) => aggregate ? name : []) ?? [], ...state?.ops?.keys() ?? []])
  const ops = [...named].flatMap((name): Ops => [choices.opOf(name)].flatMap(op => op ? [[name, op]] : []))
  const styleOf: StyleOf = name => ({ column: own(props.columnConfiguration, name), locale: props.locale })
  usePlugin(model, 'groupedRecords', grouping.records({ groupBy: choices.groupBy, ops, styleOf, open }))
  usePlugin(model, 'groupRows', grouping.rows)
  useBrowserLayoutEffect(() => { plugged.set(model, { grouping, choices: choices.isOffered ? choices : undefined }) })
  // They keep the screen, the cursor and the selection on their records when the groups change.
  useEffect(() => { for (const feature of ['followRecords', 'followSelection']) host.run(`${feature}.load`) }, []) // eslint-disable-line react-hooks/exhaustive-deps -- once

  const isGrouped = model.source.outline !== undefined
  const free = view.strip.columns.findIndex(({ name }) => ops.some(([column]) => column === name))
  const room = free < 0 || !view.footer && !isGrouped ? 0 : Math.max(0, (isGrouped ? NAME_ROOM : COLUMN_ROOM / 2) - free * COLUMN_ROOM)
  useBrowserLayoutEffect(() => {
    const scroller = scrollerRef.current
    scroller?.setAttribute('role', isGrouped ? 'treegrid' : 'grid')
    scroller?.style.setProperty('--_name-room', `min(${room}px, 30vw)`)
    return () => { scroller?.setAttribute('role', 'grid') }
  }, [scrollerRef, isGrouped, room])
  return <Foot table={host} grouping={grouping} />
}

function GroupsToast(host: GroupsHost): ReactNode {
  const { model, view, state, setState } = host
  const { grouping, choices } = plugged.get(model) ?? {}
  const labels = groupLabels(host.labels)
  const { totals } = grouping ?? {}
  if (totals?.error) {
    return (
      <div role="alert" className="hightable-toast">
        {totals.error.message}
        <PassingButton table={host} label={host.labels.retry} action={() => { totals.start() }} />
      </div>
    )
  }
  if (grouping?.isAsking) {
    return (
      <div role="status" className="hightable-toast">
        {labels.needsAllRows}
        <PassingButton table={host} label={labels.readAllRows} action={() => { grouping.allowReadingAll(); setState({ ...state }) }} />
      </div>
    )
  }
  return model.source.outline && !view.isComplete && !view.failure && !view.isSorting && (
    <div role="status" className="hightable-toast hightable-delayed">
      {labels.grouping}
      <progress aria-label={labels.grouping} />
      {choices?.setGroupBy && <PassingButton table={host} label={allLabels(host).cancel} action={() => choices.setGroupBy?.([])} />}
    </div>
  )
}

function headingAt({ view, place }: TableCall): GroupRowView | undefined {
  const row = drawnRow(view.rows, place)
  return isGroupRow(row) ? row : undefined
}

/** Gives a group's rows the opposite of its box's state. */
function select({ model, run }: GroupsHost, { id, ticked, isOutdated, group: { start, end } }: GroupRowView): void {
  const { selection } = model.view
  const areSelected = ticked !== true
  // Its records may lie elsewhere by now.
  if (isOutdated || selection?.isStale || selection?.isReordered) return
  plugged.get(model)?.grouping.ticks.set(id, areSelected)
  if (!selection) {
    run('selectedKeys.setRows', { rows: { start, end, areSelected } })
    return
  }
  model.selection.choose({ ranges: withRows(selection.placed.selection.ranges, start, end, areSelected), anchor: start })
  model.refresh()
}

const onGroup = (act: (host: GroupsHost, heading: GroupRowView, call: TableCall) => void) => (host: GroupsHost, call: TableCall): void => {
  const heading = headingAt(call)
  if (heading) act(host, heading, call)
}
const toggle = ({ model }: GroupsHost, heading: GroupRowView): void => plugged.get(model)?.grouping.outline?.toggle(heading)
const isAtStart = (isOpen: boolean) => (call: TableCall): boolean => call.place.position <= 0 && headingAt(call)?.group.isOpen === isOpen
const BODY: Binding<TableCall>['on'] = ['rowNumber', 'cell']

export const groups: FeatureCode<Chosen> = {
  css: css + toast + delayed,
  Foot: GroupsFoot,
  Toast: GroupsToast,
  keymap: [
    { input: 'Click', on: BODY, part: 'any', command: 'groups.click', when: call => headingAt(call) !== undefined },
    { input: 'DoubleClick', on: BODY, command: 'groups.none', when: call => headingAt(call) !== undefined },
    { input: 'Shift?+Space', on: BODY, command: 'groups.select', when: call => headingAt(call)?.ticked !== undefined, showsCursor: true },
    { input: 'Mod?+Shift?+Enter Mod?+Shift?+Space', on: BODY, command: 'groups.toggle', when: call => headingAt(call) !== undefined, showsCursor: true },
    { input: 'ArrowRight', on: BODY, command: 'groups.toggle', when: isAtStart(false), showsCursor: true },
    { input: 'ArrowLeft', on: BODY, command: 'groups.toggle', when: isAtStart(true), showsCursor: true },
    { input: 'ArrowLeft', on: ['rowNumber'], command: 'groups.toParent', when: ({ view }) => view.records !== view.frame },
    { input: 'Shift?+*', on: BODY, command: 'groups.openAll', when: call => headingAt(call) !== undefined },
    { input: 'Shift?+/', on: BODY, command: 'groups.closeAll', when: call => headingAt(call) !== undefined },
    { input: 'PageUp Mod+ArrowUp', on: ['footer'], command: 'moveUp' },
  ],
  commands: {
    click: onGroup((host, heading, { event, place }) => {
      const target = event?.target as Element | undefined
      const isOnBox = heading.ticked !== undefined && place.position === ROW_NUMBERS && target?.closest('.hightable-row-number') && !target.closest('.hightable-group-name')
      if (isOnBox) select(host, heading)
      else toggle(host, heading)
    }),
    toggle: onGroup(toggle),
    select: onGroup(select),
    toParent({ model }, { place }) {
      const shown = plugged.get(model)?.grouping.outline?.shown
      const parent = shown?.pathTo(shown.at(place.row).record).findLast(({ row }) => row < place.row)
      if (parent) model.goTo({ ...place, row: parent.row })
    },
    openAll({ model }) { plugged.get(model)?.grouping.outline?.setAll(true) },
    closeAll({ model }) { plugged.get(model)?.grouping.outline?.setAll(false) },
  },
  menu(host, column) {
    const choices = plugged.get(host.model)?.choices
    return choices ? groupMenu(host, column, choices) : []
  },
}
