import type { Feature } from '../../react/feature.js'
import { loadOnDemand } from '../loadOnDemand.js'

/** Tells the parent of the cell range, and of clicks on cells that were still loading. */
export const reports: Feature = { name: 'reports', load: loadOnDemand, isDue: (view, _, props) => view.range && props.onRangeChange }
