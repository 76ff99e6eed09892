// The rows that sum others up: a group's, and the totals.
import { memo, useContext, useSyncExternalStore, type CSSProperties, type ReactElement } from 'react'
import { ROW_NUMBERS } from '../../grid/cursor.js'
import type { GridModel } from '../../grid/gridModel.js'
import type { RowView } from '../../grid/rows/rowView.js'
import { LabelsContext } from '../../react/labels.js'
import type { ColumnLook } from '../../react/markup/columnLooks.js'
import type { RowProps } from '../../react/markup/Row.js'
import { isNumeric } from '../../values/columnType.js'
import { groupLabels } from './labels.js'
import type { Summary } from './summaries.js'

export interface GroupFacts {
  model: GridModel
  depth: number
  /** The label of its column, and its key as text. */
  column: string
  text: string
  isNull: boolean
  /** Its records. */
  start: number
  end: number
  isOpen: boolean
  /** Among the groups of its parent, from 1. */
  rank: number
  siblings: number
  ops: Summary['byColumn']
}

export interface GroupRowView extends RowView {
  group: GroupFacts
  /** Absent where row selection is off. */
  ticked?: boolean | 'mixed'
}

export function isGroupRow(view: RowView | undefined): view is GroupRowView {
  return view !== undefined && 'group' in view
}

/** Pixels past the row numbers that a name may reach over: up to the first aggregate that is in view. */
export function useNameRoom(model: GridModel, ops: Summary['byColumn']): CSSProperties {
  function room(): number {
    const { viewport: { left, size }, view: { columns } } = model
    const edges = columns.flatMap(({ name, start, width, inset, pinned }) => {
      const edge = inset === undefined ? start - left : pinned === 'start' ? inset : size.width - inset - width
      return ops.has(name) && edge + width > 0 ? Math.max(edge, 0) : []
    })
    return Math.floor(Math.min(size.width, ...edges))
  }
  return { '--_room': `${useSyncExternalStore(model.subscribe, room, room)}px` } as CSSProperties
}

interface SummaryCellsProps extends Partial<Pick<RowProps, 'cursor' | 'rangeStart' | 'rangeEnd'>> {
  view: RowView
  looks: ColumnLook[]
  ops: Summary['byColumn']
  /** Whether it is only a picture of cells, which the keys and a screen reader pass over. */
  isCopy?: boolean
}

export function SummaryCells({ view, looks, ops, cursor, rangeStart = 0, rangeEnd = 0, isCopy }: SummaryCellsProps): ReactElement[] {
  const labels = useContext(LabelsContext)
  const { aggregateName } = groupLabels(labels)
  return view.cells.map(({ state, value, text, error }, slot) => {
    const { column: { name, position, numeric }, classes, style } = looks[slot]
    const op = ops.get(name)?.op
    const isNumber = numeric || op === 'count' || op === 'distinct' || isNumeric(value, undefined)
    const cell = isCopy ? {} : { role: 'gridcell', 'aria-colindex': position + 2, tabIndex: position === cursor ? 0 : -1 }
    return (
      <div
        key={name}
        {...cell}
        className={`hightable-cell${op ? ' hightable-aggregate' : ''}${isNumber ? ' hightable-number' : ''}${value === null ? ' hightable-null' : ''}${classes}`}
        aria-busy={state === 'loading' || undefined}
        aria-selected={position >= rangeStart && position < rangeEnd || undefined}
        title={error?.message ?? (op && aggregateName(op))}
        data-op={op && state === 'loaded' ? aggregateName(op) : undefined}
        style={style}
      >
        {error ? labels.failed : text}
      </div>
    )
  })
}

export function GroupName({ view: { group, ticked }, isCopy }: { view: GroupRowView, isCopy?: boolean }): ReactElement {
  const labels = groupLabels(useContext(LabelsContext))
  const { model, ops, depth, column, text, isNull, start, end, isOpen } = group
  const key = text || labels.emptyKey
  const style = { ...useNameRoom(model, ops), '--_depth': depth } as CSSProperties
  return (
    <>
      {ticked !== undefined && <span role={isCopy ? undefined : 'checkbox'} className="hightable-select-all" aria-label={isCopy ? undefined : labels.selectGroup(key)} aria-checked={ticked} />}
      <span className="hightable-group-name" data-open={isOpen} title={`${column}: ${key}`} style={style}>
        <bdi className={isNull || !text ? 'hightable-null' : undefined}>{key}</bdi>
        {' '}
        <span>{labels.groupCount(end - start)}</span>
      </span>
    </>
  )
}

export const GroupRow = /* @__PURE__ */ memo(function GroupRow(props: RowProps): ReactElement {
  const { setting: { looks }, top, line, isAway, cursor, rangeStart, rangeEnd } = props
  const view = props.view as GroupRowView
  const { depth, isOpen, rank, siblings, ops } = view.group
  return (
    <div className="hightable-slot" style={{ transform: `translateY(${top}px)` }}>
      <div
        role="row"
        className={`hightable-row hightable-group${isAway ? ' hightable-away' : ''}`}
        aria-rowindex={line + 1}
        aria-level={depth + 1}
        aria-expanded={isOpen}
        aria-posinset={rank}
        aria-setsize={siblings}
        aria-selected={view.ticked === undefined ? undefined : view.ticked === true}
      >
        <div role="rowheader" className="hightable-row-number" aria-colindex={1} tabIndex={cursor === ROW_NUMBERS ? 0 : -1}><GroupName view={view} /></div>
        <SummaryCells view={view} looks={looks} ops={ops} cursor={cursor} rangeStart={rangeStart} rangeEnd={rangeEnd} />
      </div>
    </div>
  )
})
