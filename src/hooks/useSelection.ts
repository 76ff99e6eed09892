import { useEffect, useMemo, useState } from 'react'
import type { OrderBy, Selection } from '../dataframe/contract.js'
import { toError } from '../dataframe/errors.js'
import { orderId } from '../dataframe/orderKeys.js'
import { carrySelection } from '../grid/carrySelection.js'
import type { GridModel } from '../grid/gridModel.js'
import { isAllSelected, NO_SELECTION, normalized, sameSelection } from '../grid/selection.js'
import type { TableData } from '../grid/tableSource.js'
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

/** The positions in `selection` stand for records of `data` in `orderBy`. `given` is the prop that they go back to. */
interface Held { data: TableData, orderBy: OrderBy | undefined, selection: Selection, given: Selection | undefined }

function tidy(selection: Selection | null | undefined): Selection {
  return selection ? { ...selection, ranges: normalized(selection.ranges) } : NO_SELECTION
}

function nextHeld(held: Held, { source: { data }, frame }: GridModel, orderBy: OrderBy | undefined, given: Selection | undefined): Held {
  if (held.data !== data) return { data, orderBy, selection: given ?? NO_SELECTION, given }
  if (given && !(held.given && sameSelection(given, held.given))) {
    // The parent may only be handing back what it was told, after the order has changed again.
    const isEcho = held.given !== undefined && sameSelection(given, held.selection)
    return { data, orderBy: isEcho ? held.orderBy : orderBy, selection: given, given }
  }
  const { ranges } = held.selection
  const isSameInAnyOrder = ranges.length === 0 || frame.complete !== false && isAllSelected(held.selection, frame.numRows)
  return isSameInAnyOrder && orderId(held.orderBy) !== orderId(orderBy) ? { ...held, orderBy, selection: { ranges } } : held
}

export function useSelection(props: SelectionProps, model: GridModel, orderBy: OrderBy | undefined): SelectionControl {
  const isControlled = useIsControlled(props.selection)
  const given = useMemo(() => isControlled ? tidy(props.selection) : undefined, [isControlled, props.selection])
  const [stored, setHeld] = useState((): Held => ({ data: model.source.data, orderBy, selection: given ?? tidy(props.defaultSelection), given }))
  const held = useMemo(() => nextHeld(stored, model, orderBy, given), [stored, model, orderBy, given])
  if (held !== stored) setHeld(held)

  const id = orderId(orderBy)
  const isCarrying = orderId(held.orderBy) !== id
  const latest = useLatest({ orderBy, onSelectionChange: props.onSelectionChange })
  useEffect(() => {
    if (!isCarrying) return
    const controller = new AbortController()
    const { signal } = controller
    const to = latest.current.orderBy
    void carrySelection(model.frame, held.selection, { from: held.orderBy, to, signal }).catch((thrown: unknown) => {
      if (!signal.aborted) model.report(toError(thrown))
      return NO_SELECTION
    }).then(selection => {
      if (signal.aborted) return
      setHeld(current => current === held ? { ...held, orderBy: to, selection } : current)
      latest.current.onSelectionChange?.(selection)
    })
    return () => { controller.abort() }
  }, [isCarrying, id, held, model, latest])

  return {
    isOn: isControlled || props.defaultSelection !== undefined || props.onSelectionChange !== undefined,
    selection: isCarrying ? NO_SELECTION : held.selection,
    change(selection) {
      // A change that is based on the empty stand-in would lose the records that are on their way.
      if (isCarrying) return
      if (!isControlled) setHeld({ ...held, selection })
      props.onSelectionChange?.(selection)
    },
  }
}
