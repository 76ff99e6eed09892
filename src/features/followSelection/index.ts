import { isWaiting } from '../../grid/selection/rowSelection.js'
import type { Feature } from '../../react/feature.js'
import { loadOnDemand } from '../loadOnDemand.js'

/** Finds the selected records again after a sort or an update, where that takes a fetch. */
export const followSelection: Feature = { name: 'followSelection', load: loadOnDemand, isDue: view => isWaiting(view.selection) }
