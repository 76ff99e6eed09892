import { useEffect, useMemo, useState, type Dispatch, type SetStateAction } from 'react'
import type { OrderBy, Selection } from '../dataframe/contract.js'
import { orderId } from '../dataframe/orderKeys.js'
import type { GridModel } from '../grid/gridModel.js'
import { firstHeld, isSameInAnyOrder, nextHeld, withReport, type HeldSelection } from '../grid/heldSelection.js'
import { NO_SELECTION, normalized } from '../grid/selection.js'
import { useIsControlled } from './useIsControlled.js'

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
  /** The rest is for `useCarriedSelection`, which loads on demand. Until it has, a selection that has to be carried waits. */
  held: HeldSelection
  setHeld: Dispatch<SetStateAction<HeldSelection>>
  isCarrying: boolean
  /** Whether an `update` could move the selected records. */
  canGoStale: boolean
  change(selection: Selection): void
}

function tidy(selection: Selection | null | undefined): Selection {
  return selection ? { ...selection, ranges: normalized(selection.ranges) } : NO_SELECTION
}

export function useSelection(props: SelectionProps, model: GridModel, orderBy: OrderBy | undefined): SelectionControl {
  const { source, frame } = model
  const isControlled = useIsControlled(props.selection)
  const given = useMemo(() => isControlled ? tidy(props.selection) : undefined, [isControlled, props.selection])
  const [stored, setHeld] = useState(() => firstHeld(source, { selection: given ?? tidy(props.defaultSelection), orderBy }, given))
  const held = useMemo(() => nextHeld(stored, source, orderBy, given), [stored, source, orderBy, given])
  if (held !== stored) setHeld(held)

  const { selection, orderBy: from, isStale } = held
  const isCarrying = isStale || orderId(from) !== orderId(orderBy)
  const canGoStale = Boolean(from && frame.locateRows) && !isStale && !isSameInAnyOrder(selection, frame)

  useEffect(() => {
    const target = canGoStale ? frame.eventTarget : undefined
    const onUpdate = (): void => { setHeld(current => ({ ...current, isStale: true })) }
    target?.addEventListener('update', onUpdate)
    return () => target?.removeEventListener('update', onUpdate)
  }, [canGoStale, frame])

  return {
    isOn: isControlled || props.defaultSelection !== undefined || props.onSelectionChange !== undefined,
    selection: isCarrying ? NO_SELECTION : selection,
    held,
    setHeld,
    isCarrying,
    canGoStale,
    change(next) {
      // A change that is based on the empty stand-in would lose the records that are on their way.
      if (isCarrying) return
      setHeld(current => isControlled ? withReport(current, { selection: next, orderBy }) : { ...current, selection: next })
      props.onSelectionChange?.(next)
    },
  }
}
