import { useEffect, useMemo, useState } from 'react'
import { filteredFrame, type FilteredDataFrame } from '../../frames/filteredFrame.js'
import type { GridModel } from '../../grid/gridModel.js'
import { idsOf, type TableSource } from '../../grid/tableSource.js'
import type { ShownTable } from '../../react/feature.js'
import type { Filter, ReadableFrame } from '../../table/contract.js'
import { tableOf } from '../../table/tableOf.js'
import { sameValue } from '../../values/sameValue.js'
import { isRenumbered } from '../followRecords/findRecords.js'
import { useIsControlled } from '../useIsControlled.js'
import { Layer, useKept, usePlugin } from '../usePlugin.js'

/** The reader's choice, with the columns and the model that it was made in. */
interface ChosenFilter { filter: Filter | null, header: string, generation: number }

/** A frame's rows under ids that can be located, so that a selection outlasts a filter also where the frame has no `locateRows`. */
function locatable(frame: ReadableFrame): ReadableFrame {
  const locateRows: ReadableFrame['locateRows'] = ({ rowNumbers, orderBy, signal }) => tableOf(frame, orderBy).locate(rowNumbers, signal)
  return Object.create(frame, { locateRows: { value: locateRows }, eventTarget: { value: frame.eventTarget ?? new EventTarget() } }) as ReadableFrame
}

class FilterLayer {
  /** The frame that the filter lies on. */
  under: ReadableFrame | undefined
  readonly #layer = new Layer<FilteredDataFrame>()
  #filter: Filter | undefined
  #ids: ReadableFrame | undefined

  constructor(private readonly model: GridModel) {}

  derive(source: TableSource, wanted: Filter | undefined): TableSource {
    const { frame } = source
    const { model } = this
    const filter = sameValue(wanted, this.#filter) ? this.#filter : wanted
    const next = this.#layer.over(source, [filter], () => filter && filteredFrame(frame, filter))
    const losesRecords = filter !== this.#filter && [model.source.frame, next.frame].some(shown => isRenumbered(shown, frame, model.view.orderBy))
    if (losesRecords && model.view.selection && model.view.selected) model.selection.setAll(false)
    if (frame !== this.under) this.#ids = idsOf(source).locateRows ?? tableOf(frame).readsByRequest ? undefined : locatable(frame)
    this.#filter = filter
    this.under = frame
    return next.frame === frame ? { ...next, ids: this.#ids } : { ...next, filter }
  }

  close(): void {
    this.#layer.close()
  }
}

export interface AppliedFilter {
  filter: Filter | undefined
  /** The reader's latest. The model reads a filter only when the table renders, so a new choice has to reach the feature's state. */
  choice: object | undefined
  /** Absent where the parent controls the filter and hears of no change. */
  setFilter: ((filter: Filter | null) => void) | undefined
  /** The rows before the filter, with the computed columns. */
  unfiltered: () => ReadableFrame
}

/** Applies the parent's filter if it controls that, and else the reader's or the default. */
export function useAppliedFilter(host: ShownTable): AppliedFilter {
  const { model, props } = host
  const [choice, setChoice] = useState<ChosenFilter>()
  const [{ defaultFilter }] = useState(props)
  const isControlled = useIsControlled(props.filter)
  // The reader's choice passes on to a frame that has the same columns.
  const names = model.given.frame.header
  const header = useMemo(() => JSON.stringify(names), [names])
  const chosen = choice?.header === header || choice?.generation === model.generation ? choice : undefined
  const filter = (isControlled ? props.filter : chosen ? chosen.filter : defaultFilter) ?? undefined
  const layer = useKept(model, () => new FilterLayer(model))
  usePlugin(model, 'filters', { derive: source => layer.derive(source, filter) })
  // They keep the old rows on screen until those of a new filter have come, and the selection on its records.
  useEffect(() => { for (const feature of ['followRecords', 'followSelection']) host.run(`${feature}.load`) }, []) // eslint-disable-line react-hooks/exhaustive-deps -- once

  function setFilter(next: Filter | null): void {
    setChoice({ filter: next, header, generation: model.generation })
    props.onFilterChange?.(next)
  }

  return { filter, choice, setFilter: isControlled && !props.onFilterChange ? undefined : setFilter, unfiltered: () => layer.under ?? model.given.frame }
}
