import { useContext, useMemo, useSyncExternalStore, type ReactNode } from 'react'
import { ROW_NUMBERS } from '../../grid/cursor.js'
import type { GridView } from '../../grid/gridView.js'
import type { RowView } from '../../grid/rows/rowView.js'
import type { ShownTable } from '../../react/feature.js'
import { LabelsContext } from '../../react/labels.js'
import { columnLooks, type ColumnLook } from '../../react/markup/columnLooks.js'
import { GroupName, SummaryCells, useNameRoom } from './GroupRow.js'
import type { Grouping } from './groupsPlugin.js'
import { groupLabels } from './labels.js'
import type { GroupOutline } from './outline.js'
import type { Totals } from './totals.js'

interface PartProps { table: ShownTable, looks: ColumnLook[] }

/** The rows of the open groups that the top of the screen lies in. Each covers a row, and so the next is that of the row below. */
function stuckRows({ shown }: GroupOutline, { offset, axis }: ShownTable['model']['viewport']): number[] {
  const rows: number[] = []
  for (let depth = 0; shown && depth < shown.levels.length; depth++) {
    const edge = offset + depth * axis.rowHeight
    const row = axis.rowAt(edge)
    const { record, group: own } = shown.at(row)
    const path = row < shown.count && (own?.depth ?? depth) >= depth ? shown.pathTo(record) : []
    const group = path.at(depth)
    if (!group || !shown.isOpen(group) || axis.offsetOf(group.row) >= edge || rows.some((above, at) => above !== path[at].row)) break
    rows.push(group.row)
  }
  return rows
}

/** They are pictures of rows that have scrolled away. A screen reader has the rows' levels instead. */
function StuckHeadings({ table: { model, view, run }, looks, grouping, outline }: PartProps & { grouping: Grouping, outline: GroupOutline }): ReactNode {
  const read = (): string => stuckRows(outline, model.viewport).join()
  const rows = useSyncExternalStore(model.subscribe, read, read)
  const { shown } = outline
  const headings = (rows ? rows.split(',').map(Number) : []).flatMap(row => {
    const group = shown?.at(row).group
    return shown && group && outline.headingOf(shown, group, { key: 0, row }, view.columns) || []
  })
  return (
    <div className="hightable-headings" aria-hidden style={{ top: -view.size.height }}>
      {headings.map(heading => grouping.withTick(heading, view)).map(heading => (
        <div
          key={heading.group.depth}
          className="hightable-heading hightable-group"
          // Focus would go to the scroller, and the cursor's cell lose it.
          onMouseDown={event => { event.preventDefault() }}
          onClick={event => { run('groups.click', { event, view: { ...view, rows: [heading] }, place: { section: 'body', row: heading.row, position: ROW_NUMBERS } }) }}
        >
          <div className="hightable-row-number"><GroupName view={heading} isCopy /></div>
          <SummaryCells view={heading} looks={looks} ops={heading.group.ops} isCopy />
        </div>
      ))}
    </div>
  )
}

function TotalsRow({ table: { model, view }, looks, totals, row }: PartProps & { totals: Totals, row: RowView }): ReactNode {
  const labels = groupLabels(useContext(LabelsContext))
  const ops = totals.summary.byColumn
  const cursor = view.cursor.section === 'footer' ? view.cursor.position : undefined
  return (
    <div role="row" className={`hightable-row hightable-totals${row.isOutdated ? ' hightable-lagging' : ''}`} aria-rowindex={view.rowModel.lineOf('footer', 0) + 1}>
      <div role="rowheader" className="hightable-row-number" aria-colindex={1} tabIndex={cursor === ROW_NUMBERS ? 0 : -1}>
        <span className="hightable-total-name" style={useNameRoom(model, ops)}>{labels.total}</span>
      </div>
      <SummaryCells view={row} looks={looks} ops={ops} cursor={cursor} />
    </div>
  )
}

/** It sticks to the foot of the scroller, and the headings hang a viewport's height above it. */
export function Foot({ table, grouping }: { table: ShownTable, grouping: Grouping }): ReactNode {
  const { view, props: { columnConfiguration } } = table
  const { columns, footer, strip, size, spacerHeight, frame }: GridView = view
  const { outline, totals } = grouping
  const looks = useMemo(() => columnLooks(columns, columnConfiguration), [columns, columnConfiguration])
  const style = { width: `calc(var(--_gutter) + ${strip.width}px)`, marginTop: Math.max(0, size.height - spacerHeight - 1) }
  return (
    <div role={footer ? 'rowgroup' : 'none'} className="hightable-foot" style={style}>
      {outline?.frame === frame && <StuckHeadings table={table} looks={looks} grouping={grouping} outline={outline} />}
      {footer && totals && <TotalsRow table={table} looks={looks} totals={totals} row={footer} />}
    </div>
  )
}
