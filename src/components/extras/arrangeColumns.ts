import { fittedWidth } from '../../grid/columnFit.js'
import type { ColumnLayout, ColumnState } from '../../grid/columnLayout.js'
import type { Column } from '../../grid/columnStrip.js'
import { withColumnMoved, withStates } from '../../grid/layoutChanges.js'
import { clamp } from '../../grid/scrollMap.js'
import { contentWidths } from '../../hooks/useColumnFit.js'
import { own } from '../../values/own.js'
import type { Table } from '../input/table.js'

/** In CSS pixels. The least still leaves room for the menu button. */
const MIN_WIDTH = 40
const MAX_WIDTH = 5000
/** Pixels that one key press adds to a column's width. */
const RESIZE_STEP = 10

type Changes = [name: string, state: ColumnState][]

export function changeColumns({ layout }: Table, changes: Changes): void {
  layout.change(withStates(layout.layout, changes))
}

export function showColumns(table: Table, names: string[]): void {
  changeColumns(table, names.map(name => [name, { hidden: false }]))
}

/** Gives the layout for each width of a column. Stretched columns before it keep their width, or its edge would not follow the pointer. */
export function resizer({ model, layout, props }: Table, { name, position }: Column): (width: number) => ColumnLayout {
  const held: Changes = model.view.strip.columns.slice(0, position).filter(({ isStretched }) => isStretched).map(({ name, width }) => [name, { width }])
  const minWidth = own(props.columnConfiguration, name)?.minWidth ?? MIN_WIDTH
  return width => withStates(layout.layout, [...held, [name, { width: clamp(Math.round(width), minWidth, MAX_WIDTH) }]])
}

/** Fits columns to the rows that are drawn, up to the table's width. One that is not drawn is fitted when it is. */
export function fitColumns(table: Table, columns: Column[]): void {
  const scroller = table.scrollerRef.current
  if (!scroller) return
  const { columns: drawn, size } = table.model.view
  const widths = contentWidths(scroller, drawn.map((_, slot) => slot))
  const measured = new Map(drawn.map(({ name }, slot) => [name, widths[slot]]))
  changeColumns(table, columns.map(({ name }) => {
    const width = measured.get(name)
    return [name, { width: width ? fittedWidth(width, size.width) : null }]
  }))
}

/** The column whose place this one takes if it is moved to `position`. It stays among those with the same pin. */
export function moveTarget({ model }: Table, column: Column, position: number): Column {
  const group = model.view.strip.columns.filter(({ pinned }) => pinned === column.pinned)
  return group.at(clamp(position - (group.at(0)?.position ?? 0), 0, group.length - 1)) ?? column
}

export function moveColumn(table: Table, column: Column, position: number): void {
  const { name } = moveTarget(table, column, position)
  if (name !== column.name) table.layout.change(withColumnMoved(table.layout.layout, table.model.frame.header, column.name, name))
}

/** One key press: moves a column by one place, or its edge by a few pixels. */
export function nudgeColumn(table: Table, name: string, step: number, isMove: boolean): void {
  const column = table.model.view.strip.named(name)
  if (!column) return
  if (isMove) moveColumn(table, column, column.position + step)
  else table.layout.change(resizer(table, column)(column.width + step * RESIZE_STEP))
}

export function fitAllColumns(table: Table): void {
  const { columnSet } = table.model
  columnSet.forgetFits()
  fitColumns(table, columnSet.strip.columns)
}
