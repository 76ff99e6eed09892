import type { FeatureCode, Host } from '../../react/feature.js'
import { useAppliedFilter, type ChosenFilter } from './useAppliedFilter.js'

function Filtering(host: Host<ChosenFilter>): null {
  useAppliedFilter(host)
  return null
}

export const filters: FeatureCode<ChosenFilter> = { Overlay: Filtering }
