import type { Feature } from '../../react/feature.js'

/** Columns that have a `value`. */
export const computed: Feature = { name: 'computed', load: () => import('./computed.js'), serves: column => column.value }
