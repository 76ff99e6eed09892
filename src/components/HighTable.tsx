import { forwardRef, useMemo, useRef, useState, type ReactElement } from 'react'
import { isCarrying } from '../grid/rowSelection.js'
import { tableSource } from '../grid/tableSource.js'
import { useBrowserLayoutEffect } from '../hooks/useBrowserLayoutEffect.js'
import { useColumnFit } from '../hooks/useColumnFit.js'
import { useColumnLayout } from '../hooks/useColumnLayout.js'
import { useFrameEvents } from '../hooks/useFrameEvents.js'
import { useGridModel } from '../hooks/useGridModel.js'
import { useLatest } from '../hooks/useLatest.js'
import { useOrder } from '../hooks/useOrder.js'
import { useReports } from '../hooks/useReports.js'
import { useScrolling } from '../hooks/useScrolling.js'
import { useStyleSheet } from '../hooks/useStyleSheet.js'
import { useViewportSize } from '../hooks/useViewportSize.js'
import { FindBar } from './FindBar.js'
import { Grid } from './Grid.js'
import type { Overlay, Table } from './input/table.js'
import { useCopy } from './input/useCopy.js'
import { useFocusRequests } from './input/useFocusRequests.js'
import { useOneTabStop } from './input/useOneTabStop.js'
import { LabelsContext, withDefaults } from './labels.js'
import { prefetchExtras } from './loadExtras.js'
import { Notices } from './Notices.js'
import type { TableHandle, TableProps } from './props.js'
import css from './styles/core.css?text'
import { useExtras } from './useExtras.js'
import { useTableHandle } from './useTableHandle.js'

const DEFAULT_ROW_HEIGHT = 33

function logError(error: Error): void {
  console.error(error)
}

/** At the first sign of a reader, so that the extras have mostly come by the time that they are wanted. */
function prefetch(): void {
  prefetchExtras()
}

/** A data grid that draws and fetches only what is in view. It fills its parent. */
export const HighTable = /* @__PURE__ */ forwardRef<TableHandle, TableProps>(function HighTable(props, ref): ReactElement {
  const { data, focus = true, onError = logError, columnConfiguration: settings, rowHeight = DEFAULT_ROW_HEIGHT, className, style } = props
  if (!Number.isFinite(rowHeight) || rowHeight < 1) throw new RangeError(`rowHeight has to be a number of pixels, at least 1, not ${rowHeight}.`)
  const scrollerRef = useRef<HTMLDivElement>(null)
  const cornerRef = useRef<HTMLDivElement>(null)
  const findRef = useRef<HTMLInputElement>(null)
  const labels = useMemo(() => withDefaults(props.labels), [props.labels])
  const source = useMemo(() => tableSource(data), [data])
  const hasCustomCells = useMemo(() => Object.values(settings ?? {}).some(config => config?.renderCell), [settings])
  const order = useOrder(props, source)
  const { selection: given, defaultSelection, onSelectionChange } = props
  const selection = useMemo(() => ({ selection: given, defaultSelection, onSelectionChange }), [given, defaultSelection, onSelectionChange])
  const layout = useColumnLayout(props, source.frame.header)

  // Each of these relies on the effects of those before it.
  useStyleSheet(css, scrollerRef)
  const [model, view, hasMounted] = useGridModel(source, {
    rowHeight,
    selection,
    settings,
    layout: layout.layout,
    orderBy: order.orderBy,
    orderProblem: order.problem,
    recyclesRows: !hasCustomCells,
    onError,
  })
  useViewportSize(model, scrollerRef, cornerRef)
  useFrameEvents(model)
  useScrolling(model, view, scrollerRef, props)
  useColumnFit(model, view, scrollerRef)

  const { extras, failure: loadFailure, request } = useExtras(onError)
  const copy = useCopy(props, model, view.orderBy, scrollerRef, request)
  useOneTabStop(scrollerRef, settings)
  useReports(props, model, view)
  const returnFocus = useFocusRequests(scrollerRef, focus, hasMounted)

  const [overlay, show] = useState<Overlay>({})
  const [typed, setTyped] = useState<string>()
  const findText = props.find ? typed : undefined
  const highlight = useMemo(() => findText ? extras?.highlighter(findText) : undefined, [extras, findText])

  const needsExtras = findText !== undefined || view.isSorting || view.selection !== undefined && (isCarrying(view.selection) || view.selection.lacksRecords)
  useBrowserLayoutEffect(() => {
    if (needsExtras) void request()
  }, [needsExtras, request])

  const table: Table = {
    props,
    model,
    view,
    order,
    layout,
    copy,
    overlay,
    scrollerRef,
    show,
    showFind() {
      setTyped(text => text ?? '')
      findRef.current?.focus()
      findRef.current?.select()
    },
    returnFocus,
    withExtras: act => request(ready => { if (scrollerRef.current) act(ready, latest.current) }),
  }
  const latest = useLatest(table)
  useTableHandle(ref, latest)

  function closeFind(): void {
    setTyped(undefined)
    returnFocus()
  }

  return (
    <LabelsContext.Provider value={labels}>
      <div
        className={className ? `hightable ${className}` : 'hightable'}
        style={style?.height === undefined ? style : { flexGrow: 0, ...style }}
        onPointerEnter={prefetch}
        onKeyDown={prefetch}
      >
        {findText !== undefined && (
          <FindBar text={findText} inputRef={findRef} onChange={setTyped} onClose={closeFind}>
            {extras && <extras.FindControls table={table} text={findText} inputRef={findRef} onClose={closeFind} />}
          </FindBar>
        )}
        <Grid table={table} label={props['aria-label'] ?? labels.table} highlight={highlight} cornerRef={cornerRef} />
        <Notices table={table} loadFailure={loadFailure} />
        <div className="hightable-toasts" aria-live="polite">{extras && <extras.Toasts table={table} />}</div>
        {extras && <extras.Overlays table={table} />}
      </div>
    </LabelsContext.Provider>
  )
})
