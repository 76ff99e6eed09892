import type { Column } from '../../grid/columns/columnStrip.js'
import { columnOfGroup } from '../../jobs/aggregate/request.js'
import type { MenuItem, ShownTable } from '../../react/feature.js'
import type { Group } from '../../table/contract.js'
import { hoursOf } from '../../columns/aggregate/dateParts.js'
import { groupLabels } from './labels.js'
import type { Op } from './summaries.js'

const NUMBER_OPS: Op[] = ['sum', 'avg', 'median', 'min', 'max', 'count', 'distinct']
const OTHER_OPS: Op[] = ['min', 'max', 'count', 'distinct']
const DATE_PARTS = ['year', 'month', 'day'] as const

export interface GroupChoices {
  groupBy: readonly Group[]
  /** Absent where the parent controls the groups and hears of no change. */
  setGroupBy: ((groupBy: Group[]) => void) | undefined
  opOf: (column: string) => Op | undefined
  setOp: (column: string, op: Op | undefined) => void
}

/** With no type, the values on screen tell. */
function holdsDates({ view }: ShownTable, { name, type }: Column): boolean {
  if (type) return type.kind === 'date' || type.kind === 'timestamp'
  const values = view.rows.map(({ cells, columns }) => cells.at(columns.findIndex(column => column.name === name))?.value).filter(Boolean)
  return values.length > 0 && values.every(value => hoursOf(value, undefined) !== undefined)
}

export function groupMenu(table: ShownTable, column: Column, { groupBy, setGroupBy, opOf, setOp }: GroupChoices): MenuItem[][] {
  const labels = groupLabels(table.labels)
  const { name, index, numeric } = column
  const has = (group: Group): boolean => groupBy.some(other => JSON.stringify(other) === JSON.stringify(group))
  const itemIf = (isOffered: unknown, label: string, action: () => void): MenuItem[] => isOffered ? [{ label, action }] : []
  const add = (group: Group, label: string): MenuItem[] => itemIf(setGroupBy && index >= 0 && !has(group), label, () => setGroupBy?.([...groupBy, group]))
  const others = groupBy.filter(group => columnOfGroup(group) !== name)
  const ops = index < 0 ? [] : [...new Set([undefined, ...numeric ? NUMBER_OPS : OTHER_OPS, opOf(name)])]
  return [
    [
      ...add(name, labels.groupByColumn),
      ...holdsDates(table, column) ? DATE_PARTS.flatMap(by => add({ column: name, by }, labels.groupByPart(by))) : [],
      ...itemIf(setGroupBy && others.length < groupBy.length, labels.ungroup, () => setGroupBy?.(others)),
      ...itemIf(groupBy.length, labels.openAllGroups, () => { table.run('groups.openAll') }),
      ...itemIf(groupBy.length, labels.closeAllGroups, () => { table.run('groups.closeAll') }),
    ],
    ops.map(op => ({ label: labels.chooseAggregate(op), checked: op === opOf(name), action: () => { setOp(name, op) } })),
  ]
}
