import type { Feature } from '../../react/feature.js'

/** The table's own filter, and its controls in the headers. */
export const filters: Feature = {
  name: 'filters',
  load: () => import('./filters.js'),
  isOn: props => props.filter !== undefined || props.defaultFilter !== undefined || props.onFilterChange,
  isEager: () => true,
  hidesRows: props => props.filter ?? props.defaultFilter,
}
