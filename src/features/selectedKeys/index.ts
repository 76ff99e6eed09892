import type { Feature } from '../../react/feature.js'

/** Selects rows by the keys of their records. */
export const selectedKeys: Feature = {
  name: 'selectedKeys',
  load: () => import('./selectedKeys.js'),
  isOn: props => props.selectedKeys !== undefined || (props.defaultSelectedKeys ?? props.onSelectedKeysChange),
  isEager: () => true,
  replaces: ['toggleRow', 'toggleAllRows', 'selectAll'],
}
