import { forwardRef, useMemo, useRef, useState, type ReactElement } from 'react'
import { tableSource } from '../grid/tableSource.js'
import { useColumnFit } from '../hooks/useColumnFit.js'
import { useColumnLayout } from '../hooks/useColumnLayout.js'
import { useFrameEvents } from '../hooks/useFrameEvents.js'
import { useGridModel } from '../hooks/useGridModel.js'
import { useOrder } from '../hooks/useOrder.js'
import { useReports } from '../hooks/useReports.js'
import { useScrolling } from '../hooks/useScrolling.js'
import { useSelection } from '../hooks/useSelection.js'
import { useStyleSheet } from '../hooks/useStyleSheet.js'
import { useViewportSize } from '../hooks/useViewportSize.js'
import { columnMenuItems } from './columnMenuItems.js'
import { FindBar } from './FindBar.js'
import { Grid } from './Grid.js'
import type { ColumnDrop } from './Header.js'
import { showColumns } from './input/columnActions.js'
import type { OpenMenu, Table } from './input/table.js'
import { useCopy } from './input/useCopy.js'
import { useFocusRequests } from './input/useFocusRequests.js'
import { useOneTabStop } from './input/useOneTabStop.js'
import { LabelsContext, withDefaults } from './labels.js'
import { Menu } from './Menu.js'
import { Notices } from './Notices.js'
import type { TableHandle, TableProps } from './props.js'
import css from './styles/index.css?text'
import { Toasts } from './Toasts.js'
import { useTableHandle } from './useTableHandle.js'
import { ValueDialog, type OpenValue } from './ValueDialog.js'

const DEFAULT_ROW_HEIGHT = 33

function logError(error: Error): void {
  console.error(error)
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
  const layout = useColumnLayout(props, source.frame.header)

  // Each of these relies on the effects of those before it.
  useStyleSheet(css, scrollerRef)
  const [model, view] = useGridModel(source, {
    rowHeight,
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

  const selection = useSelection(props, model, order.orderBy)
  const copy = useCopy(model, view.orderBy, selection.selection, scrollerRef)
  useOneTabStop(scrollerRef, settings)
  useReports(props, model, view)

  const [menu, showMenu] = useState<OpenMenu>()
  const [value, showValue] = useState<OpenValue>()
  const [drop, showDrop] = useState<ColumnDrop>()
  const [findText, setFindText] = useState<string>()
  const menuColumn = menu && view.strip.named(menu.column)
  if (menu && !menuColumn) showMenu(undefined)

  const table: Table = {
    props,
    model,
    order,
    layout,
    selection,
    copy,
    menu,
    showMenu,
    showValue,
    showDrop,
    scroller: () => scrollerRef.current,
    showFind() {
      setFindText(text => text ?? '')
      findRef.current?.focus()
      findRef.current?.select()
    },
  }
  useTableHandle(ref, table)

  const returnFocus = useFocusRequests(scrollerRef, focus)

  const shownFindText = props.find ? findText : undefined
  const { hidden } = model.columnSet
  return (
    <LabelsContext.Provider value={labels}>
      <div className={className ? `hightable ${className}` : 'hightable'} style={style?.height === undefined ? style : { flexGrow: 0, ...style }}>
        {shownFindText !== undefined && (
          <FindBar
            model={model}
            view={view}
            text={shownFindText}
            inputRef={findRef}
            onChange={setFindText}
            onClose={() => { setFindText(undefined); returnFocus() }}
          />
        )}
        <Grid
          table={table}
          view={view}
          label={props['aria-label'] ?? labels.table}
          findText={shownFindText}
          menuColumn={menu?.column}
          drop={drop}
          scrollerRef={scrollerRef}
          cornerRef={cornerRef}
        />
        <Notices
          view={view}
          onRetry={() => { model.retry(); returnFocus() }}
          onShowAll={hidden.length > 0 && view.strip.columns.length === 0 ? () => { showColumns(table, hidden); returnFocus() } : undefined}
        />
        <Toasts view={view} copy={copy} onCancelSort={order.offer?.unsorted ? () => { order.change(undefined) } : undefined} onDone={returnFocus} />
        {menu && menuColumn && (
          <Menu
            label={labels.columnMenu(menu.column)}
            anchor={menu.anchor}
            groups={columnMenuItems(table, menuColumn, labels, menu.anchor)}
            onClose={returnsFocus => { showMenu(undefined); if (returnsFocus) returnFocus() }}
          />
        )}
        {value && <ValueDialog value={value} onClose={() => { showValue(undefined); returnFocus() }} />}
      </div>
    </LabelsContext.Provider>
  )
})
