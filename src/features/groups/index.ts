import type { Feature } from '../../react/feature.js'

/** Group rows, and the row of totals. */
export const groups: Feature = {
  name: 'groups',
  load: () => import('./groups.js'),
  isOn: props => props.groupBy !== undefined || (props.defaultGroupBy ?? props.onGroupByChange ?? props.columns?.some(column => column.aggregate)),
  isEager: () => true,
  hidesRows: props => (props.groupBy ?? props.defaultGroupBy)?.length,
}
