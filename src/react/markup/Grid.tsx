import { useMemo, type CSSProperties, type DOMAttributes, type ReactElement, type ReactNode, type Ref } from 'react'
import { isCursorDrawn } from '../../grid/gridView.js'
import { FocusKeeper } from '../input/focus.js'
import type { Features } from '../useFeatures.js'
import { Body } from './Body.js'
import { columnLooks } from './columnLooks.js'
import { Header } from './Header.js'

interface GridProps {
  features: Features
  handlers: DOMAttributes<HTMLElement>
  cornerRef: Ref<HTMLDivElement>
  foot: ReactNode
}

/** The element that scrolls and has the grid role. It takes the events of all its cells. */
export function Grid({ features: { table, header, drawing: { cellText, rowHeader, headings } }, handlers, cornerRef, foot }: GridProps): ReactElement {
  const { model, view, labels, scrollerRef, props } = table
  const { columnConfiguration, getRowClassName } = props
  const { strip, size, cursor, columns, ticks } = view
  const looks = useMemo(() => columnLooks(columns, columnConfiguration), [columns, columnConfiguration])
  const setting = useMemo(() => ({ looks, generation: model.generation, cellText, rowHeader, onRetry: model.retry }), [looks, model, cellText, rowHeader])
  // A variable on the scroller would restyle every cell whenever one column changes.
  const width = `calc(var(--_gutter) + ${strip.width}px)`
  const style = {
    '--_row-height': `${view.axis.rowHeight}px`,
    '--_digits': view.digits,
    // Stretched columns lag a frame behind a shrinking table, which would flash a scroll bar.
    overflowX: model.viewport.isMeasured && strip.width < size.width ? 'hidden' : undefined,
  } as CSSProperties

  return (
    <div
      ref={scrollerRef}
      className={`hightable-scroller${ticks ? ' hightable-selectable' : ''}${cursor.isChosen ? ' hightable-chosen' : ''}`}
      style={style}
      role="grid"
      tabIndex={isCursorDrawn(view) ? -1 : 0}
      aria-label={props['aria-label'] ?? labels.table}
      aria-rowcount={view.isComplete ? view.rowModel.lines : -1}
      aria-colcount={strip.columns.length + 1}
      aria-multiselectable
      aria-readonly={!view.isEditable}
      {...handlers}
    >
      <Header
        looks={looks}
        orderBy={view.orderBy}
        isSortOffered={view.sortOffer !== undefined}
        allSelected={view.allTicked}
        cursor={cursor.section === 'header' ? cursor.position : undefined}
        additionsTo={header}
        headings={headings}
        line={view.rowModel.lineOf('header', 0)}
        // A tall header that scrolls out of view must not pull the rows up.
        minHeight={view.isScrolledSideways ? size.headerHeight : undefined}
        width={width}
        cornerRef={cornerRef}
      />
      <Body view={view} width={width} setting={setting} getRowClassName={getRowClassName} />
      {foot}
      <FocusKeeper scrollerRef={scrollerRef} />
    </div>
  )
}
