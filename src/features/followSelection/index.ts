import { isCarrying } from '../../grid/selection/rowSelection.js'
import type { Feature } from '../../react/feature.js'
import { loadOnDemand } from '../loadOnDemand.js'

/** Notes the records of a selection, and finds them again after a sort or an update. */
export const followSelection: Feature = {
  name: 'followSelection',
  load: loadOnDemand,
  isDue: ({ selection, selected, frame, isComplete }) =>
    selection && (isCarrying(selection) || (selected ?? selection.placed.isAll) && (frame.eventTarget ?? frame.keyColumn ?? !isComplete)),
}
