import type { Feature } from '../../react/feature.js'
import { loadOnDemand } from '../loadOnDemand.js'

/** Shows that a sort is under way. */
export const sortProgress: Feature = { name: 'sortProgress', load: loadOnDemand, isDue: view => view.isSorting }
