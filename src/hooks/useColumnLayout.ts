import { useMemo, useState } from 'react'
import { EMPTY_LAYOUT, readLayout, type ColumnLayout } from '../grid/columnLayout.js'
import { useColumnState } from './useColumnState.js'
import { useIsControlled } from './useIsControlled.js'
import { useIsInBrowser } from './useIsInBrowser.js'

export interface ColumnLayoutProps {
  /** Order, widths, pins and visibility. Once it has been defined the parent controls it. It wins over `cacheKey`. */
  columnLayout?: ColumnLayout | null
  onColumnLayoutChange?: (layout: ColumnLayout) => void
  /** Keeps the layout in localStorage, where it wins over `columnConfiguration`. */
  cacheKey?: string
}

export interface LayoutControl {
  layout: ColumnLayout
  change(layout: ColumnLayout): void
  /** Shows a layout for the length of a drag, without telling anyone. */
  preview(layout: ColumnLayout | undefined): void
}

const STORAGE_PREFIX = 'hightable:'

function load(cacheKey: string): ColumnLayout {
  try {
    return readLayout(JSON.parse(localStorage.getItem(STORAGE_PREFIX + cacheKey) ?? ''))
  } catch {
    return EMPTY_LAYOUT
  }
}

function save(cacheKey: string, layout: ColumnLayout): void {
  try {
    localStorage.setItem(STORAGE_PREFIX + cacheKey, JSON.stringify(layout))
  } catch {
    // Storage is blocked or full. The layout then lasts as long as the table does.
  }
}

export function useColumnLayout({ columnLayout, onColumnLayoutChange, cacheKey }: ColumnLayoutProps, header: readonly string[]): LayoutControl {
  const isControlled = useIsControlled(columnLayout)
  const [chosen, setChosen] = useColumnState<ColumnLayout>(header, cacheKey)
  const [previewed, preview] = useState<ColumnLayout>()
  // The server has no storage.
  const isInBrowser = useIsInBrowser()

  const layout = useMemo(() => {
    if (isControlled) return readLayout(columnLayout)
    return chosen ?? (isInBrowser && cacheKey !== undefined ? load(cacheKey) : EMPTY_LAYOUT)
  }, [isControlled, columnLayout, chosen, isInBrowser, cacheKey])

  return {
    layout: previewed ?? layout,
    preview,
    change(next) {
      setChosen(next)
      if (cacheKey !== undefined) save(cacheKey, next)
      onColumnLayoutChange?.(next)
    },
  }
}
