import type { Aggregate, Group } from '../table/contract.js'

/** The texts of groups and totals. `column` is a column's label. */
export interface GroupLabels {
  groupByColumn: string
  groupByPart: (part: Exclude<Extract<Group, object>['by'], number>) => string
  ungroup: string
  openAllGroups: string
  closeAllGroups: string
  grouping: string
  /** The count beside a group's key. */
  groupCount: (rows: number) => string
  /** For a key that is the empty text. */
  emptyKey: string
  selectGroup: (key: string) => string
  total: string
  aggregateName: (op: Aggregate['op']) => string
  /** An item of the column menu. With no op, it takes the aggregate away. */
  chooseAggregate: (op: Aggregate['op'] | undefined) => string
  /** Says that groups or totals need every row of a server, and is the button that allows it. */
  needsAllRows: string
  readAllRows: string
}
