import type { ReadableFrame } from '../dataframe/contract.js'
import type { Column, ColumnLayout } from './columnLayout.js'
import { ColumnSet, sameItems, type ColumnSizings } from './columnSet.js'
import { ErrorLog } from './errorLog.js'
import { Fetcher } from './fetcher.js'
import { fetchPlan } from './fetchPlan.js'
import { assignSlots, type Slot } from './rowPool.js'
import { readRow, type RowReader, type RowView } from './rowView.js'
import { clamp } from './scrollMap.js'
import { Viewport, type ViewportSize } from './viewport.js'

/** Drawn past each edge, for the frames in which the browser scrolls ahead of React. */
const OVERSCAN_ROWS = 3
const OVERSCAN_PIXELS = 60

export interface GridOptions {
  rowHeight: number
  sizings: ColumnSizings | undefined
  onError: (error: Error) => void
}

/** All that is drawn. It keeps its identity until a part changes. Lengths are in CSS pixels. */
export interface GridView {
  numRows: number
  isComplete: boolean
  rowHeight: number
  /** The drawn rows, in the order of their DOM nodes. */
  rows: RowView[]
  rowStart: number
  /** Where row `rowStart` lies on the spacer. */
  rowsTop: number
  spacerHeight: number
  size: ViewportSize
  layout: ColumnLayout
  columns: Column[]
  /** The first failed read that is in view. */
  error: Error | undefined
  /** Changes whenever the scroller has to be moved once this is drawn. */
  moves: number
}

/** The table over one frame, with no React and no DOM. It starts no work until it is connected. */
export class GridModel {
  readonly viewport = new Viewport()
  view: GridView
  private readonly columnSet: ColumnSet
  private readonly fetcher: Fetcher
  private readonly reader: RowReader
  private readonly listeners = new Set<() => void>()
  private readonly errors = new ErrorLog()
  private slots: Slot[] = []
  private drawn = new Map<number, RowView>()
  private isConnected = false

  /** `previous` is the model of the frame that this one replaces. */
  constructor(readonly frame: ReadableFrame, private options: GridOptions, previous?: GridModel) {
    const report = (error: Error): void => { this.errors.add(error) }
    this.fetcher = new Fetcher(frame, { reread: () => (this.view = this.nextView(this.view)).rows, changed: () => { this.refresh() }, report })
    this.reader = { frame, report, failureAt: (row, column) => this.fetcher.failureAt(row, column) }
    this.columnSet = new ColumnSet(frame, options.sizings, previous?.columnSet)
    this.viewport.size = previous?.viewport.size ?? this.viewport.size
    this.view = this.nextView(undefined)
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  readonly getView = (): GridView => this.view

  connect(): void {
    this.isConnected = true
    this.refresh()
  }

  disconnect(): void {
    this.isConnected = false
    this.fetcher.stop()
  }

  configure(options: GridOptions): void {
    const { viewport } = this
    const topRow = viewport.offset / this.options.rowHeight
    if (options.rowHeight !== this.options.rowHeight) {
      viewport.reshape(viewport.size, this.frame.numRows * options.rowHeight)
      viewport.moveTo(topRow * options.rowHeight)
    }
    this.options = options
    this.columnSet.configure(options.sizings)
    this.refresh()
  }

  resize(size: ViewportSize): void {
    if (!sameItems(Object.values(size), Object.values(this.viewport.size))) this.viewport.reshape(size, this.frame.numRows * this.options.rowHeight)
    this.refresh()
  }

  /** Scrolling has stopped. Screen readers follow the order of the DOM, so the rows get back into theirs. */
  rest(): void {
    this.viewport.rest()
    this.slots.sort((a, b) => a.row - b.row)
    this.refresh()
  }

  fitColumns(measure: (positions: number[]) => number[]): void {
    this.columnSet.fit(this.view.columns, this.view.rows, measure)
    if (this.columnSet.layout !== this.view.layout) this.refresh()
  }

  /** Loaded values changed: nothing that was read can be kept. */
  discardCells(): void {
    this.drawn.clear()
    this.fetcher.forget('ended')
  }

  readonly retry = (): void => {
    this.errors.forget()
    this.fetcher.forget('failed')
    this.refresh()
  }

  /** Brings the view and the fetches up to date with the viewport and the frame. */
  refresh(): void {
    const view = this.view = this.nextView(this.view)
    if (this.isConnected) {
      const rowLimit = view.isComplete ? view.numRows : Infinity
      const rowEnd = view.rowStart + this.rowsPerScreen()
      this.fetcher.update(fetchPlan(view.rowStart, rowEnd, rowLimit, view.columns, view.layout, this.viewport), view.rows)
    }
    for (const listener of this.listeners) listener()
    if (this.isConnected) for (const error of this.errors.takeNew()) this.options.onError(error)
  }

  private rowsPerScreen(): number {
    return Math.ceil(this.viewport.size.height / this.options.rowHeight) + 1 + 2 * OVERSCAN_ROWS
  }

  private nextView(previous: GridView | undefined): GridView {
    const { frame, viewport, options: { rowHeight }, columnSet: { layout } } = this
    const { numRows } = frame
    if (numRows !== previous?.numRows) viewport.reshape(viewport.size, numRows * rowHeight)
    if (previous && layout !== previous.layout) viewport.moveLeftTo(layout.translate(previous.layout, viewport.left, viewport.size.width))

    const inView = layout.between(viewport.left - OVERSCAN_PIXELS, viewport.left + viewport.size.width + OVERSCAN_PIXELS)
    const columns = previous && sameItems(inView, previous.columns) ? previous.columns : inView
    const rowCount = Math.min(numRows, this.rowsPerScreen())
    const rowStart = clamp(Math.floor(viewport.offset / rowHeight) - OVERSCAN_ROWS, 0, numRows - rowCount)
    this.slots = assignSlots(this.slots, rowStart, rowStart + rowCount)
    const rows = this.slots.map(({ key, row }) => readRow(this.reader, key, row, columns, this.drawn.get(row)))
    this.drawn = new Map(rows.map(view => [view.row, view]))

    const isComplete = frame.complete !== false
    const failedCell = rows.flatMap(({ isLoaded, cells }) => isLoaded ? [] : cells).find(({ error }) => error)
    const view: GridView = {
      numRows,
      isComplete,
      rowHeight,
      rows: previous && sameItems(rows, previous.rows) ? previous.rows : rows,
      rowStart,
      rowsTop: rowStart * rowHeight - viewport.shift,
      spacerHeight: viewport.spacerHeight,
      size: viewport.size,
      layout,
      columns,
      error: failedCell?.error ?? this.fetcher.failureAt(numRows),
      moves: viewport.moves,
    }
    return previous && sameItems(Object.values(view), Object.values(previous)) ? previous : view
  }
}
