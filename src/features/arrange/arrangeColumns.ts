import { EMPTY_LAYOUT, orderedNames, type ColumnLayout, type ColumnState } from '../../grid/columns/columnLayout.js'
import { fittedWidth } from '../../grid/columns/columnSet.js'
import type { Column } from '../../grid/columns/columnStrip.js'
import { clamp } from '../../grid/compare.js'
import type { FeatureCode, ShownTable, TableCall } from '../../react/feature.js'
import { contentWidths } from '../../react/useScroller.js'
import { own } from '../../values/own.js'

/** In CSS pixels. The least still leaves room for the menu button. */
const MIN_WIDTH = 40
const MAX_WIDTH = 5000
/** Pixels that one key press adds to a column's width. */
const RESIZE_STEP = 10

type Changes = [name: string, state: ColumnState][]
type Command = (table: ShownTable, call: TableCall) => void

export function withStates(layout: ColumnLayout, changes: [name: string, state: ColumnState][]): ColumnLayout {
  const changed = changes.map(([name, state]): [string, ColumnState] => [name, { ...own(layout.columns, name), ...state }])
  return { ...layout, columns: { ...layout.columns, ...Object.fromEntries(changed) } }
}

function changeColumns({ model }: ShownTable, changes: Changes): void {
  model.setLayout(withStates(model.layout.current, changes))
}

/** Gives the layout for each width of a column. Stretched columns before it keep their width, or its edge would not follow the pointer. */
export function resizer({ model, props }: ShownTable, { name, position }: Column): (width: number) => ColumnLayout {
  const held: Changes = model.view.strip.columns.slice(0, position).filter(({ isStretched }) => isStretched).map(({ name, width }) => [name, { width }])
  const minWidth = own(props.columnConfiguration, name)?.minWidth ?? MIN_WIDTH
  return width => withStates(model.layout.current, [...held, [name, { width: clamp(Math.round(width), minWidth, MAX_WIDTH) }]])
}

/** Fits columns to the rows that are drawn, up to the table's width. One that is not drawn is fitted when it is. */
function fitColumns(table: ShownTable, columns: Column[]): void {
  const scroller = table.scrollerRef.current
  if (!scroller) return
  const { columns: drawn, size } = table.view
  const widths = contentWidths(scroller, drawn.map((_, slot) => slot))
  const measured = new Map(drawn.map(({ name }, slot) => [name, widths[slot]]))
  changeColumns(table, columns.map(({ name }) => {
    const width = measured.get(name)
    return [name, { width: width ? fittedWidth(width, size.width) : null }]
  }))
}

/** The column whose place this one takes if it is moved to `position`. It stays among those with the same pin. */
export function moveTarget({ model }: ShownTable, column: Column, position: number): Column {
  const group = model.view.strip.columns.filter(({ pinned }) => pinned === column.pinned)
  return group.at(clamp(position - (group.at(0)?.position ?? 0), 0, group.length - 1)) ?? column
}

/** Moves a column just past `target`, seen from where it is now. */
export function withColumnMoved(layout: ColumnLayout, header: readonly string[], name: string, target: string): ColumnLayout {
  const order = [...orderedNames(layout, header)]
  const to = order.indexOf(target)
  order.splice(to, 0, ...order.splice(order.indexOf(name), 1))
  return { ...layout, order }
}

export function moveColumn(table: ShownTable, column: Column, position: number): void {
  const { model } = table
  const { name } = moveTarget(table, column, position)
  if (name !== column.name) model.setLayout(withColumnMoved(model.layout.current, model.columnSet.names, column.name, name))
}

/** A command on a column as it is by now, if it is still shown. */
function onColumn(act: (table: ShownTable, column: Column) => void): Command {
  return (table, { column: name }) => {
    const column = name === undefined ? undefined : table.model.view.strip.named(name)
    if (column) act(table, column)
  }
}

const resizeBy = (pixels: number): Command => onColumn((table, column) => { table.model.setLayout(resizer(table, column)(column.width + pixels)) })
const moveBy = (step: number): Command => onColumn((table, column) => { moveColumn(table, column, column.position + step) })
const set = (state: ColumnState): Command => (table, { column }) => { if (column !== undefined) changeColumns(table, [[column, state]]) }

export const arrangeCode: FeatureCode = {
  commands: {
    narrow: resizeBy(-RESIZE_STEP),
    widen: resizeBy(RESIZE_STEP),
    moveBack: moveBy(-1),
    moveOn: moveBy(1),
    pinStart: set({ pinned: 'start' }),
    pinEnd: set({ pinned: 'end' }),
    unpin: set({ pinned: null }),
    hide: set({ hidden: true }),
    show: set({ hidden: false }),
    showAll(table) { changeColumns(table, table.model.columnSet.hidden.map(name => [name, { hidden: false }])) },
    fit: onColumn((table, column) => { fitColumns(table, [column]) }),
    fitAll(table) {
      const { columnSet } = table.model
      columnSet.forgetFits()
      fitColumns(table, columnSet.strip.columns)
    },
    reset({ model }) { model.setLayout(EMPTY_LAYOUT) },
  },
}
