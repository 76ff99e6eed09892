import type { Feature } from '../../react/feature.js'
import type { AnyProps } from '../../react/props.js'

const isUneven = (props: AnyProps): unknown => props.renderDetail ?? props.rowHeight === 'auto'

/** Rows that fit their cells, and detail panels. */
export const heights: Feature = { name: 'heights', load: () => import('./unevenRows.js'), isOn: isUneven, isEager: isUneven }
