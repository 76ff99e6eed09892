import type { ResolvedValue } from '../table/contract.js'
import type { GridView } from './gridView.js'
import type { RowView } from './rows/rowView.js'
import type { TableSource } from './tableSource.js'

/** How a feature's code takes part in the model's work. Plugins are called in the order of `GridModel.plugins`. */
export interface GridPlugin {
  /** Lays a view over the frame. It is called at each render, and has to give the same frame while its input is the same. */
  derive?(source: TableSource): TableSource
  /** Called before each read of the frame. With true, the rows from before an `update` stay on screen, and so does their count. */
  holds?(): boolean
  /** With true, the rows that are held stay in their places too, though their records have moved. */
  defers?(): boolean
  /** A cell that the reader sees with another value than the frame has. `isAsDrawn`: the row is a place on screen, not one in the frame. */
  cellAt?(row: number, column: string, isAsDrawn: boolean): ResolvedValue | undefined
  /** The drawn records are about to move to the rows that `rowOf` gives. */
  move?(rowOf: (view: RowView) => number | undefined): void
  /** May replace parts of a view that is about to be drawn. Each has to keep its identity until it changes. */
  finish?(view: GridView, previous: GridView | undefined): void
}
