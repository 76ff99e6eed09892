import type { Feature } from '../../react/feature.js'

/** Columns that have `wrap` or `display`. */
export const richCells: Feature = { name: 'richCells', load: () => import('./richCells.js'), serves: column => column.display ?? column.wrap }
