import { useEffect, useRef, useState, type CSSProperties, type ReactElement } from 'react'
import { useColumnFit } from '../hooks/useColumnFit.js'
import { useFrameEvents } from '../hooks/useFrameEvents.js'
import { useGridModel } from '../hooks/useGridModel.js'
import { useScrolling } from '../hooks/useScrolling.js'
import { useStyleSheet } from '../hooks/useStyleSheet.js'
import { useViewportSize } from '../hooks/useViewportSize.js'
import { Body } from './Body.js'
import { Header } from './Header.js'
import { labels } from './labels.js'
import { Notices } from './Notices.js'
import type { TableProps } from './props.js'
import css from './table.css?text'

const DEFAULT_ROW_HEIGHT = 33

function logError(error: Error): void {
  console.error(error)
}

/** A data grid that draws and fetches only what is in view. It fills its parent. */
export function HighTable(props: TableProps): ReactElement {
  const { data, focus = true, onError = logError, columnConfiguration, rowHeight = DEFAULT_ROW_HEIGHT, className, style } = props
  if (!Number.isFinite(rowHeight) || rowHeight < 1) throw new RangeError(`rowHeight has to be a number of pixels, at least 1, not ${rowHeight}.`)
  const scrollerRef = useRef<HTMLDivElement>(null)
  const cornerRef = useRef<HTMLDivElement>(null)

  // Each of these relies on the effects of those before it.
  useStyleSheet(css, scrollerRef)
  const [model, view] = useGridModel(data, { rowHeight, sizings: columnConfiguration, onError })
  useViewportSize(model, scrollerRef, cornerRef)
  useFrameEvents(model)
  useScrolling(model, view, scrollerRef)
  useColumnFit(model, view, scrollerRef)

  const [focusOnMount] = useState(focus)
  useEffect(() => {
    if (focusOnMount) scrollerRef.current?.focus({ preventScroll: true })
  }, [focusOnMount])

  const sizes = {
    '--_row-height': `${view.rowHeight}px`,
    '--_digits': String(view.numRows).length,
    '--_columns-width': `${view.layout.width}px`,
  } as CSSProperties
  const indent = view.layout.starts[view.columns.at(0)?.index ?? 0]

  return (
    <div className={className ? `hightable ${className}` : 'hightable'} style={style}>
      <div
        ref={scrollerRef}
        className="hightable-scroller"
        style={sizes}
        role="grid"
        tabIndex={0}
        aria-label={props['aria-label'] ?? labels.table}
        aria-rowcount={view.isComplete ? view.numRows + 1 : -1}
        aria-colcount={view.layout.columns.length + 1}
        aria-readonly
      >
        <Header columns={view.columns} indent={indent} cornerRef={cornerRef} />
        <Body view={view} indent={indent} onRetry={model.retry} />
      </div>
      <Notices view={view} onRetry={model.retry} />
    </div>
  )
}
