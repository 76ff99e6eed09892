// How a feature plugs into the table. docs/architecture.md walks through one.
import type { ComponentType, ReactNode, RefObject, SyntheticEvent } from 'react'
import type { ListedSettings } from '../grid/columns/columnSet.js'
import type { Column } from '../grid/columns/columnStrip.js'
import type { Call } from '../grid/commands.js'
import type { GridModel } from '../grid/gridModel.js'
import type { CellFacts, GridView } from '../grid/gridView.js'
import type { Binding } from '../grid/keymap.js'
import type { CellView, RowView } from '../grid/rows/rowView.js'
import type { ColumnConfig, ListedColumn } from './columnProps.js'
import type { CoreLabels } from './labels.js'
import type { ColumnLook } from './markup/columnLooks.js'
import type { AnyProps } from './props.js'

/** A call of a command, with what the DOM knows of it. */
export interface TableCall extends Call {
  props: AnyProps
  event?: SyntheticEvent | Event
  /** The cell, where it is drawn. */
  element?: HTMLElement
  part?: string
  /** For a cell that is still loading. */
  onLoaded?: (facts: CellFacts) => void
  /** Positions of records, to select or not. */
  rows?: { start: number, end: number, areSelected: boolean }
}

/** All that a command or a component can act on, as of one render. */
export interface ShownTable {
  /** Where `columns` is given, `columnConfiguration` has them by name, with what the features add. */
  props: AnyProps
  model: GridModel
  view: GridView
  labels: CoreLabels
  scrollerRef: RefObject<HTMLDivElement | null>
  /** A feature's command is named `feature.command`, and waits for that feature's code. What `call` leaves out is the cursor's. */
  run: (command: string, call?: Partial<TableCall>) => void
  /** Focuses the cursor after the next render, when whatever held focus has closed. */
  returnFocus: () => void
}

/** The table as one feature sees it. */
export interface Host<State = undefined, Code = unknown> extends ShownTable {
  /** The feature's own, such as what it has open. It lasts as long as the table. */
  state: State | undefined
  setState: (state: State | undefined) => void
  /** Absent until this table has asked for it and it has come. */
  code: Code | undefined
  /** The same as of the latest render, for work that outlasts one. The frame may be another by then. */
  latest: () => Host<State, Code>
  /** Acts at once if the code has loaded, when it does otherwise, and never if that fails. */
  withCode: (act: (code: Code) => void) => Promise<void>
}

export type Commands<State = undefined, Code = unknown> = Record<string, ((host: Host<State, Code>, call: TableCall) => void) | undefined>

export type CellText = (cell: CellView, column: Column, config: ColumnConfig) => ReactNode

/** What a feature adds to the header of a column or a row: an element after its text, and attributes of the cell. */
export interface HeaderAddition { part?: ReactNode, attributes?: object }

/** What features draw in the grid. Each function has to keep its identity until what it draws changes. */
export interface Drawing {
  /** In place of the text of cells that have no `renderCell`. */
  cellText?: CellText
  rowHeader?: (view: RowView) => HeaderAddition | undefined
  /** The `count` rows above the names of these columns. */
  headings?: (looks: ColumnLook[], count: number) => ReactNode
}

export interface MenuItem {
  label: string
  action: () => void
  /** Makes it one of a choice, and tells whether it is the chosen one. */
  checked?: boolean
  /** It opens something, so focus does not go back to the header. */
  takesFocus?: boolean
}

/** Every feature that has something to draw, with its own view of the table. */
export interface Neighbours { hosts: [AnyFeature, Host<unknown, FeatureCode<unknown>>][] }

/** The part of a feature that loads on demand. */
export interface FeatureCode<State = undefined> {
  commands?: Commands<State>
  css?: string
  /** Drawn above the grid. */
  Bar?: ComponentType<Host<State>>
  /** Drawn over the foot of the table, where a screen reader hears it. */
  Toast?: ComponentType<Host<State>>
  /** Drawn in the scroller, after the rows. */
  Foot?: ComponentType<Host<State>>
  /** Drawn after all else: a popup, or nothing but effects. */
  Overlay?: ComponentType<Host<State> & Neighbours>
  /** Gives groups of items for a column's menu. They follow those that sort, in the order of the features. */
  menu?: (host: Host<State>, column: Column) => MenuItem[][]
  /** As those of a `Feature`, for one that is eager and so needs none in the first load. */
  keymap?: Binding<TableCall>[]
  header?: Feature<State>['header']
  /** Gives what to add to the settings of one of `columns`. */
  settings?: (column: ListedColumn, locale: string | undefined) => Partial<ListedColumn> & ListedSettings | undefined
  /** `before` is what the features before it draw. It may build on that. */
  draws?: (state: State | undefined, before: Drawing) => Drawing | undefined
}

/** The part of a feature that is in the first load. */
export interface Feature<State = undefined, Code = FeatureCode<State>> {
  name: string
  /** Gives a module that exports the code under `name`. Features with the same function share one load. */
  load: () => Promise<object>
  /** Default: always. */
  isOn?: (props: AnyProps) => unknown
  /** Whether its code has to load at once. Until then columns are not fitted, and the rows of an `update` wait. */
  isEager?: (props: AnyProps) => unknown
  /** Whether a column's cells have to wait for its code. Such a column turns it on, and makes it eager. */
  serves?: (column: ListedColumn) => unknown
  /** Whether any rows would be the wrong ones without its code. */
  hidesRows?: (props: AnyProps) => unknown
  /** Commands of the grid's that its code has its own of, under the same names. */
  replaces?: string[]
  /** They come before the grid's own. */
  keymap?: Binding<TableCall>[]
  /** Those that cannot wait for the code. */
  commands?: Commands<State, Code>
  /** Whether the code is needed though no command has asked for it. */
  isDue?: (view: GridView, state: State | undefined, props: AnyProps) => unknown
  header?: (column: Column, state: State | undefined, labels: CoreLabels) => HeaderAddition
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each feature in a list has types of its own
export type AnyFeature = Feature<any, any>
