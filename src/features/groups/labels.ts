import type { GroupLabels } from '../../react/groupLabels.js'
import type { CoreLabels } from '../../react/labels.js'

const NAMES = { count: 'count', distinct: 'distinct', sum: 'sum', avg: 'mean', min: 'min', max: 'max', median: 'median' }

const DEFAULT_LABELS: GroupLabels = {
  groupByColumn: 'Group by this column',
  groupByPart: part => `Group by ${part}`,
  ungroup: 'Ungroup',
  openAllGroups: 'Open all groups',
  closeAllGroups: 'Close all groups',
  grouping: 'Grouping…',
  groupCount: rows => rows.toLocaleString('en'),
  emptyKey: '(empty)',
  selectGroup: key => `Select the rows of ${key}`,
  total: 'Total',
  aggregateName: op => NAMES[op],
  chooseAggregate: op => op ? `Total: ${NAMES[op]}` : 'No total',
  needsAllRows: 'Groups and totals need all the rows from the server.',
  readAllRows: 'Read all rows',
}

/** The table's own hold those that the user gave. */
export function groupLabels(labels: CoreLabels): GroupLabels {
  return { ...DEFAULT_LABELS, ...labels }
}
