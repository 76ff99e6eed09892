import { useMemo, useState, type ReactNode } from 'react'
import type { Column } from '../../grid/columns/columnStrip.js'
import type { FeatureCode, HeaderAddition, Host, MenuItem } from '../../react/feature.js'
import { useBrowserLayoutEffect, useLatest } from '../../react/hooks.js'
import type { CoreLabels } from '../../react/labels.js'
import type { Filter } from '../../table/contract.js'
import { FilterDialog } from './FilterDialog.js'
import css from './filters.css?text'
import { filterTexts } from './labels.js'
import { columnsOf, joined, partsOf, withOwnParts } from './parts.js'
import { useAppliedFilter } from './useAppliedFilter.js'

/** What the headers, the menu and the commands know of the filter. It keeps its identity until a header or the reader's choice changes. */
interface Controls {
  choice: object | undefined
  filtered: Set<string>
  /** The columns with `filterable: false`. */
  fixed: Set<string>
  opened: string | undefined
  open: (column: Column | undefined) => void
  /** Absent where the reader cannot change the filter. With no column, it clears all. */
  clear: ((column?: string) => void) | undefined
  hasClearable: boolean
}

const setOf = (text: string): Set<string> => new Set(JSON.parse(text) as string[])

function hasControl({ name, index }: Column, controls: Controls | undefined): boolean {
  return index >= 0 && !controls?.fixed.has(name)
}

function Filtering(host: Host<Controls>): ReactNode {
  const { props, view, model, state, setState } = host
  const { filter, choice, setFilter, unfiltered } = useAppliedFilter(host)
  const [opened, open] = useState<Column>()
  const parts = partsOf(filter)
  const fixed = useMemo(() => props.columns?.flatMap(({ name, filterable }) => filterable === false ? name : []) ?? [], [props.columns])
  // The reader could not put back a filter on columns that have no control.
  const isFixed = (part: Filter): boolean => columnsOf(part).length > 0 && columnsOf(part).every(name => fixed.includes(name))
  const clear = useLatest((column?: string) => {
    setFilter?.(joined(parts.filter(part => column === undefined ? isFixed(part) : !columnsOf(part).includes(column))))
  })

  // A frame with no columns may stand in while the parent fetches another, and the fields outlast that.
  const column = opened && (view.frame.header.length === 0 ? opened : view.strip.named(opened.name))
  if (opened && !column) open(undefined)

  const [filteredText, fixedText] = [[...new Set(parts.flatMap(columnsOf))], fixed].map(names => JSON.stringify(names))
  const [canChange, hasClearable, openedName] = [setFilter !== undefined, !parts.every(isFixed), column?.name]
  const controls = useMemo((): Controls => ({
    choice,
    filtered: setOf(filteredText),
    fixed: setOf(fixedText),
    opened: openedName,
    open,
    clear: canChange ? name => { clear.current(name) } : undefined,
    hasClearable,
  }), [choice, filteredText, fixedText, openedName, canChange, hasClearable, clear])
  useBrowserLayoutEffect(() => { if (state !== controls) setState(controls) })

  // The fields apply what was typed as they close, when they no longer get new props.
  const change = useLatest((name: string, own: Filter[]) => { setFilter?.(joined(withOwnParts(parts, name, own))) })

  function close(returnsFocus: boolean): void {
    open(undefined)
    if (!returnsFocus || !column) return
    model.moveCursor({ section: 'header', row: 0, position: column.position })
    host.returnFocus()
  }

  return column && (
    <FilterDialog
      key={column.name}
      table={host}
      frame={unfiltered()}
      column={column}
      parts={parts}
      onChange={setFilter && (own => { change.current(column.name, own) })}
      onClear={setFilter && (() => { clear.current(column.name) })}
      onClose={close}
    />
  )
}

function header(column: Column, controls: Controls | undefined, coreLabels: CoreLabels): HeaderAddition {
  const labels = filterTexts(coreLabels)
  const isFiltered = controls?.filtered.has(column.name) ?? false
  return {
    attributes: isFiltered ? { 'data-filtered': '', 'aria-description': labels.filtered } : undefined,
    part: hasControl(column, controls)
      ? (
          <button
            type="button"
            className="hightable-filter-button"
            data-part="filter"
            tabIndex={-1}
            aria-label={labels.filterColumn(column.label)}
            aria-description={isFiltered ? labels.filtered : undefined}
            aria-haspopup="dialog"
            aria-expanded={column.name === controls?.opened}
          />
        )
      : isFiltered && <span className="hightable-filter-mark" />,
  }
}

function menu({ state: controls, labels: coreLabels }: Host<Controls>, column: Column): MenuItem[][] {
  if (!controls) return []
  const { open, clear, filtered, hasClearable } = controls
  const labels = filterTexts(coreLabels)
  const items: (MenuItem | false | undefined)[] = [
    hasControl(column, controls) && { label: labels.filter, action: () => { open(column) }, takesFocus: true },
    hasControl(column, controls) && filtered.has(column.name) && clear && { label: labels.clearFilter, action: () => { clear(column.name) } },
    hasClearable && clear && { label: labels.clearAllFilters, action: () => { clear() } },
  ]
  return [items.filter((item): item is MenuItem => Boolean(item))]
}

export const filters: FeatureCode<Controls> = {
  css,
  Overlay: Filtering,
  header,
  menu,
  keymap: [
    { input: 'f', on: ['header'], command: 'filters.toggle', showsCursor: true },
    { input: 'Click', part: 'filter', command: 'filters.toggle' },
  ],
  commands: {
    toggle({ state, view }, call) {
      const column = view.strip.columns.find(({ name }) => name === call.column)
      if (column && hasControl(column, state)) state?.open(state.opened === column.name ? undefined : column)
    },
  },
}
