import { useEffect, useRef } from 'react'
import { reuse } from '../grid/compare.js'
import type { GridModel } from '../grid/gridModel.js'
import type { CellFacts, GridView } from '../grid/gridView.js'

export interface ReportProps {
  /** The cell that the reader is on. `undefined` on a header, and until the cell is loaded. */
  onActiveCellChange?: (detail: CellFacts | undefined) => void
  /** The rows and columns of which a part shows. `rowEnd` is exclusive. */
  onViewportChange?: (viewport: { rowStart: number, rowEnd: number, columns: string[] }) => void
}

/** Reports go by value, also from one frame to the next, so a parent that makes a frame on each render does not loop. */
export function useReports({ onActiveCellChange, onViewportChange }: ReportProps, model: GridModel, view: GridView): void {
  const reported = useRef<{ active?: CellFacts, viewport?: string }>({})

  useEffect(() => {
    // If the model has moved on, this view was never seen.
    if (view !== model.view) return
    const last = reported.current
    const active = view.active && reuse(last.active, view.active)
    if (active !== last.active) onActiveCellChange?.(active)
    last.active = active

    if (!onViewportChange) return

    function reportViewport(): void {
      if (view !== model.view) return
      const { visible } = model
      const viewport = { rowStart: visible.rowStart, rowEnd: visible.rowEnd, columns: view.strip.pick(visible).map(({ name }) => name) }
      const text = JSON.stringify(viewport)
      if (text === last.viewport) return
      last.viewport = text
      onViewportChange?.(viewport)
    }

    reportViewport()
    // A scroll within the drawn rows renders nothing.
    return model.subscribe(reportViewport)
  }, [model, view, onActiveCellChange, onViewportChange])
}
