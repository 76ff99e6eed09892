import { useEffect, useMemo } from 'react'
import type { OrderBy } from '../dataframe/contract.js'
import { listen } from '../dataframe/listen.js'
import { orderId } from '../dataframe/orderKeys.js'
import { toError } from '../dataframe/thrown.js'
import { carry, recordsOf, type KnownRecords } from '../grid/carrySelection.js'
import type { GridModel } from '../grid/gridModel.js'
import { withReport } from '../grid/heldSelection.js'
import { NO_SELECTION, sameSelection } from '../grid/selection.js'
import { useLatest } from './useLatest.js'
import type { SelectionControl, SelectionProps } from './useSelection.js'

/** Keeps the same records selected when the rows get another order. */
export function useCarriedSelection(props: SelectionProps, model: GridModel, orderBy: OrderBy | undefined, control: SelectionControl): void {
  const { held: { selection, orderBy: from, isStale }, setHeld, isCarrying, canGoStale } = control
  const { frame } = model
  const id = orderId(orderBy)
  const { known } = useMemo((): { frame: object, known: KnownRecords } => ({ frame, known: new WeakMap() }), [frame])
  const latest = useLatest({ orderBy, onSelectionChange: props.onSelectionChange })

  // An update may sort the rows anew, and by then it is too late to ask which records were selected.
  useEffect(() => {
    if (isCarrying || !canGoStale || known.has(selection)) return
    const controller = new AbortController()
    const { signal } = controller
    // One that cannot be looked up is cleared if an update comes.
    recordsOf(frame, selection, from, signal).then(records => signal.aborted || known.set(selection, records), () => undefined)
    const stop = listen(frame.eventTarget, 'update', () => { controller.abort() })
    return () => {
      controller.abort()
      stop()
    }
  }, [isCarrying, canGoStale, frame, known, selection, from])

  useEffect(() => {
    if (!isCarrying) return
    const controller = new AbortController()
    const { signal } = controller
    const to = latest.current.orderBy
    void carry(model.frame, known, { selection, orderBy: from, isStale }, to, signal).catch((thrown: unknown) => {
      if (!signal.aborted) model.report(toError(thrown))
      return NO_SELECTION
    }).then(carried => {
      if (signal.aborted) return
      const placed = { selection: carried, orderBy: to }
      const isNews = !isStale || !sameSelection(carried, selection)
      setHeld(current => current.selection === selection ? { ...isNews ? withReport(current, placed) : current, ...placed, isStale: false } : current)
      if (isNews) latest.current.onSelectionChange?.(carried)
    })
    return () => { controller.abort() }
  }, [isCarrying, id, selection, from, isStale, model, known, latest, setHeld])
}
