import { useEffect, useRef } from 'react'
import { isInRange } from '../../grid/selection/rangeSums.js'
import type { FeatureCode, Host } from '../../react/feature.js'
import { focusCursor } from '../../react/input/focus.js'
import { shownRange } from '../../react/useGridModel.js'
import { whenLoaded } from './whenLoaded.js'

function RangeReport({ model, view, props: { onRangeChange } }: Host): null {
  const reported = useRef<string>(undefined)
  useEffect(() => {
    // While old rows are held on screen, their positions are not the frame's.
    if (view !== model.view || view.range && view.records !== view.frame && model.ordered.outdated.size > 0) return
    const range = view.range && shownRange(model, view.range, view.strip.columns.slice(view.range.start, view.range.end))
    const text = JSON.stringify(range) as string | undefined
    if (text === reported.current) return
    reported.current = text
    onRangeChange?.(range)
  }, [model, view, onRangeChange])
  return null
}

export const reportsCode: FeatureCode = {
  Overlay: RangeReport,
  commands: {
    reportLate({ model }, call) { whenLoaded(model, call, facts => call.onLoaded?.(facts)) },
    /** A menu that is opened on a range is about that range, so focus must not go to the pressed cell. */
    keepRange({ model, scrollerRef }, { view, place, event }) {
      model.reveal(undefined)
      if (!isInRange(view.range, place)) return
      event?.preventDefault()
      focusCursor(scrollerRef.current)
    },
  },
}
