import { useEffect, useMemo, useState } from 'react'
import type { OrderBy, ReadableFrame, Selection } from '../dataframe/contract.js'
import { toError } from '../dataframe/errors.js'
import { orderId } from '../dataframe/orderKeys.js'
import { recordsOf, selectionOf, type SelectedRecords } from '../grid/carrySelection.js'
import type { GridModel } from '../grid/gridModel.js'
import { firstHeld, isSameInAnyOrder, nextHeld, withReport, type HeldSelection } from '../grid/heldSelection.js'
import { NO_SELECTION, normalized, sameSelection } from '../grid/selection.js'
import { useIsControlled } from './useIsControlled.js'
import { useLatest } from './useLatest.js'

export interface SelectionProps {
  /** Positions in the rows as shown. Once it has been defined the parent controls it. Any of these three props turns row selection on. */
  selection?: Selection | null
  defaultSelection?: Selection
  /** Also called after a sort, with the new positions of the same records. */
  onSelectionChange?: (selection: Selection) => void
}

export interface SelectionControl {
  isOn: boolean
  /** Empty while it is being carried to a new order. */
  selection: Selection
  change(selection: Selection): void
}

/** The records of a frame's selections, where they have been looked up. */
type KnownRecords = WeakMap<Selection, SelectedRecords>

function tidy(selection: Selection | null | undefined): Selection {
  return selection ? { ...selection, ranges: normalized(selection.ranges) } : NO_SELECTION
}

type Carried = Pick<HeldSelection, 'selection' | 'orderBy' | 'isStale'>

async function carry(frame: ReadableFrame, known: KnownRecords, held: Carried, to: OrderBy | undefined, signal: AbortSignal): Promise<Selection> {
  if (!frame.locateRows) return NO_SELECTION
  const records = known.get(held.selection) ?? (held.isStale ? undefined : await recordsOf(frame, held.selection, held.orderBy, signal))
  if (!records) return NO_SELECTION
  const selection = await selectionOf(frame, records, to, signal)
  known.set(selection, records)
  return selection
}

export function useSelection(props: SelectionProps, model: GridModel, orderBy: OrderBy | undefined): SelectionControl {
  const { source, frame } = model
  const isControlled = useIsControlled(props.selection)
  const given = useMemo(() => isControlled ? tidy(props.selection) : undefined, [isControlled, props.selection])
  const [stored, setHeld] = useState(() => firstHeld(source, { selection: given ?? tidy(props.defaultSelection), orderBy }, given))
  const held = useMemo(() => nextHeld(stored, source, orderBy, given), [stored, source, orderBy, given])
  if (held !== stored) setHeld(held)

  const { selection, orderBy: from, isStale } = held
  const id = orderId(orderBy)
  const isCarrying = isStale || orderId(from) !== id
  const { known } = useMemo(() => ({ frame, known: new WeakMap<Selection, SelectedRecords>() }), [frame])
  const latest = useLatest({ orderBy, onSelectionChange: props.onSelectionChange })

  // An update may sort the rows anew, and by then it is too late to ask which records were selected.
  useEffect(() => {
    if (isCarrying || !from || !frame.locateRows || isSameInAnyOrder(selection, frame)) return
    const controller = new AbortController()
    const { signal } = controller
    // One that cannot be looked up is cleared if an update comes.
    if (!known.has(selection)) recordsOf(frame, selection, from, signal).then(records => signal.aborted || known.set(selection, records), () => undefined)
    const onUpdate = (): void => {
      controller.abort()
      setHeld(current => ({ ...current, isStale: true }))
    }
    frame.eventTarget?.addEventListener('update', onUpdate)
    return () => {
      controller.abort()
      frame.eventTarget?.removeEventListener('update', onUpdate)
    }
  }, [isCarrying, frame, known, selection, from])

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
  }, [isCarrying, id, selection, from, isStale, model, known, latest])

  return {
    isOn: isControlled || props.defaultSelection !== undefined || props.onSelectionChange !== undefined,
    selection: isCarrying ? NO_SELECTION : selection,
    change(next) {
      // A change that is based on the empty stand-in would lose the records that are on their way.
      if (isCarrying) return
      setHeld(current => isControlled ? withReport(current, { selection: next, orderBy }) : { ...current, selection: next })
      props.onSelectionChange?.(next)
    },
  }
}
