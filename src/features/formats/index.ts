import type { Feature } from '../../react/feature.js'

/** Columns that have a `numberFormat` or a `dateFormat`. */
export const formats: Feature = { name: 'formats', load: () => import('./formats.js'), serves: column => column.numberFormat ?? column.dateFormat }
