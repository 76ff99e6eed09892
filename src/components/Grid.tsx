import { useMemo, type CSSProperties, type ReactElement, type Ref } from 'react'
import { MARGIN } from '../grid/cursor.js'
import { isCursorDrawn } from '../grid/gridView.js'
import { allSelected } from '../grid/rowSelection.js'
import { Body } from './Body.js'
import { columnLooks } from './columnLooks.js'
import { FocusKeeper } from './FocusKeeper.js'
import { Header } from './Header.js'
import { keyHandlers } from './input/keys.js'
import { mouseHandlers } from './input/mouse.js'
import type { Table } from './input/table.js'
import type { RowSetting } from './Row.js'

interface GridProps {
  table: Table
  label: string
  highlight: RowSetting['highlight']
  cornerRef: Ref<HTMLDivElement>
}

/** The element that scrolls and has the grid role. It takes the events of all its cells. */
export function Grid({ table, label, highlight, cornerRef }: GridProps): ReactElement {
  const { model, view, order, scrollerRef, props: { columnConfiguration, getRowClassName } } = table
  const { numRows, strip, size, cursor, columns, selection } = view
  const looks = useMemo(() => columnLooks(columns, columnConfiguration), [columns, columnConfiguration])
  const setting = useMemo(() => ({ looks, generation: model.generation, highlight, onRetry: model.retry }), [looks, model, highlight])
  // A variable on the scroller would restyle every cell whenever one column changes.
  const width = `calc(var(--_gutter) + ${strip.width}px)`
  const style = {
    '--_row-height': `${view.rowHeight}px`,
    '--_digits': view.digits,
    // Stretched columns lag a frame behind a shrinking table, which would flash a scroll bar.
    overflowX: model.viewport.isMeasured && strip.width < size.width ? 'hidden' : undefined,
  } as CSSProperties

  return (
    <div
      ref={scrollerRef}
      className={`hightable-scroller${selection ? ' hightable-selectable' : ''}${cursor.isChosen ? ' hightable-chosen' : ''}`}
      style={style}
      role="grid"
      tabIndex={isCursorDrawn(view) ? -1 : 0}
      aria-label={label}
      aria-rowcount={view.isComplete ? numRows + 1 : -1}
      aria-colcount={strip.columns.length + 1}
      aria-multiselectable
      aria-readonly
      {...keyHandlers(table)}
      {...mouseHandlers(table)}
    >
      <Header
        looks={looks}
        source={model.source}
        orderBy={view.orderBy}
        isSortOffered={order.offer !== undefined}
        allSelected={selection && allSelected(selection, numRows, view.isComplete)}
        cursor={cursor.row === MARGIN ? cursor.position : undefined}
        overlay={table.overlay}
        // A tall header that scrolls out of view must not pull the rows up.
        minHeight={view.isScrolledSideways ? size.headerHeight : undefined}
        width={width}
        cornerRef={cornerRef}
      />
      <Body view={view} width={width} setting={setting} getRowClassName={getRowClassName} />
      <FocusKeeper scrollerRef={scrollerRef} />
    </div>
  )
}
