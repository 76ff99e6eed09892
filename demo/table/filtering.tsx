import { filterDataFrame, type DataFrame, type Filter, type HighTableHandle } from 'hightable'
import { useLayoutEffect, useMemo, useRef, useState, type ReactElement, type RefObject } from 'react'
import { Tool } from '../ui/Tool.js'
import { chipText, toFilter, typeOf, type ColumnFilter } from '../workspace/filters.js'
import type { View } from '../workspace/link.js'
import { shareProfiler } from '../workspace/profilers.js'

interface Filtered {
  /** For the table. */
  filter: Filter | null
  /** The rows that pass it. Absent until the table has applied it. */
  data?: DataFrame
  /** Why the filters do not suit the source. */
  error?: Error
}

/** The table applies the filters, and the rest of the page shares its view of the rows, so that they are looked for once. */
export function useFiltered(source: DataFrame, { filters, groupBy }: View, tableRef: RefObject<HighTableHandle | null>): Filtered {
  const isGrouped = groupBy !== undefined
  const text = JSON.stringify({ wanted: filters, kinds: filters.map(({ column }) => typeOf(source, column)?.kind) })
  const { filter, error } = useMemo((): Filtered => {
    const { wanted } = JSON.parse(text) as { wanted: ColumnFilter[] }
    if (wanted.length === 0) return { filter: null }
    try {
      const filter = toFilter(wanted, source)
      // It checks the values against the columns' types, and reads nothing.
      filterDataFrame(source, filter).close()
      return { filter }
    } catch (thrown) {
      return { filter: null, error: thrown as Error }
    }
  }, [source, text])
  const [applied, setApplied] = useState<Filtered & { isGrouped: boolean }>()

  useLayoutEffect(() => {
    if (!filter) return
    // The table's view is then in the order of its groups, and ends with them.
    const own = isGrouped ? filterDataFrame(source, filter) : undefined
    let request = 0
    // At first, the table or its code for filters may still be on its way.
    function look(wanted: Filter): void {
      const data = own ?? tableRef.current?.view().frame as DataFrame | undefined
      if (!data || data === source) {
        request = requestAnimationFrame(() => { look(wanted) })
        return
      }
      shareProfiler(source, data, wanted)
      setApplied({ filter: wanted, data, isGrouped })
    }
    look(filter)
    return () => {
      cancelAnimationFrame(request)
      own?.close()
    }
  }, [source, filter, isGrouped, tableRef])

  return { filter, error, data: filters.length === 0 ? source : applied?.filter === filter && applied.isGrouped === isGrouped ? applied.data : undefined }
}

/** Frames for which a header may yet be drawn. */
const PATIENT_FRAMES = 120

/** Presses the filter button of a column that is in view, or about to be. */
export function openFilterControl(area: Element | null, column: string, frames = PATIENT_FRAMES): void {
  const button = [...area?.querySelectorAll<HTMLElement>('.hightable-filter-button') ?? []].find(found => found.getAttribute('aria-label') === `Filter ${column}`)
  if (button?.getAttribute('aria-expanded') === 'false') button.click()
  else if (!button && frames > 0) requestAnimationFrame(() => { openFilterControl(area, column, frames - 1) })
}

interface FiltersProps {
  source: DataFrame
  filters: ColumnFilter[]
  /** Opens the control of a column, or else of the one that the reader is in. */
  onOpen: (column?: string) => void
  onChange: (filters: ColumnFilter[]) => void
}

/** The button that leads to a filter control, and a chip for each filter there is. */
export function Filters({ source, filters, onOpen, onChange }: FiltersProps): ReactElement {
  const addRef = useRef<HTMLButtonElement>(null)

  function chip(filter: ColumnFilter, index: number): ReactElement {
    const { column } = filter
    const text = chipText(filter, source)
    return (
      <li key={index} className="chip">
        <button type="button" title={`${column} ${text}`} aria-haspopup="dialog" onClick={() => { onOpen(column) }}><b>{column}</b> {text}</button>
        <Tool icon="close" label={`Remove ${column} ${text}`} isIconOnly onClick={() => { onChange(filters.filter(old => old !== filter)); addRef.current?.focus() }} />
      </li>
    )
  }

  return (
    <>
      <Tool ref={addRef} icon="filter" label="Filter" aria-haspopup="dialog" disabled={source.header.length === 0} onClick={() => { onOpen() }} />
      <ul className="chips" aria-label="Filters">{filters.map(chip)}</ul>
    </>
  )
}
