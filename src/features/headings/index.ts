import type { Feature } from '../../react/feature.js'

/** Headings over columns that have a `group`. */
export const headings: Feature = { name: 'headings', load: () => import('./headings.js'), serves: column => column.group }
