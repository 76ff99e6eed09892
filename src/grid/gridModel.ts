import { toError } from '../async/errors.js'
import type { Progress } from '../async/progress.js'
import { checkNumRows } from '../table/checkFrame.js'
import type { OrderBy, ReadableFrame } from '../table/contract.js'
import { orderId } from '../table/orderKeys.js'
import { ColumnSet, type Arrangement } from './columnSet.js'
import { reuse } from './compare.js'
import { FIRST_CURSOR, followColumn, MARGIN, placeWithin, type CellRange, type Cursor, type GridBounds, type Place } from './cursor.js'
import { ErrorLog } from './errorLog.js'
import { fetchPlan } from './fetchPlan.js'
import { rowsInWindow, type GridView } from './gridView.js'
import { nextView } from './nextView.js'
import { OrderedRows } from './orderedRows.js'
import { RowPool } from './rowPool.js'
import { RowSelection, type SelectionProps } from './rowSelection.js'
import { RowWindow } from './rowWindow.js'
import { clamp } from './scrollMap.js'
import type { TableSource } from './tableSource.js'
import { Viewport, type ViewportSize } from './viewport.js'

export interface GridOptions extends Omit<Arrangement, 'room'> {
  rowHeight: number
  selection: SelectionProps
  orderBy: OrderBy | undefined
  /** Why the order that was asked for is not used. */
  orderProblem: Error | undefined
  /** False where cells hold the user's own elements, which a move in the DOM could disturb. */
  recyclesRows: boolean
  onError: (error: Error) => void
}

/** The table over one frame, with no React and no DOM. It starts no work until it is connected. */
export class GridModel {
  readonly viewport = new Viewport()
  readonly frame: ReadableFrame
  readonly columnSet: ColumnSet
  readonly selection: RowSelection
  /** Counts the frames that the table has shown. */
  readonly generation: number
  view: GridView
  readonly #listeners = new Set<() => void>()
  /** Calls to the parent, which wait for the end of a refresh. */
  readonly #calls: (() => void)[] = []
  readonly #errors: ErrorLog
  readonly #window = new RowWindow()
  readonly #pool = new RowPool()
  #ordered: OrderedRows
  #cursor = FIRST_CURSOR
  #numRows = 0
  #countProblem: Error | undefined
  /** The cell last brought into view. It is kept there through changes of size, until the reader scrolls. */
  #goal: Partial<Place> | undefined
  #isConnected = false
  #options: GridOptions
  #awaitsSize: boolean

  /** `previous` is the model of the frame that this one replaces. With `awaitsSize`, it has no rows to draw until it is connected. */
  constructor(readonly source: TableSource, options: GridOptions, previous?: GridModel, awaitsSize = false) {
    this.#options = options
    this.#awaitsSize = awaitsSize
    this.frame = source.frame
    this.generation = (previous?.generation ?? 0) + 1
    this.#errors = new ErrorLog(previous && previous.#errors)
    this.viewport.size = previous?.viewport.size ?? this.viewport.size
    this.#ordered = this.#rowsInOrder()
    this.columnSet = new ColumnSet(this.frame, this.#arrangement(), previous?.columnSet)
    this.selection = new RowSelection(source, options.selection, options.orderBy, call => this.#calls.push(call), previous?.selection)
    if (previous && previous.#cursor.row === MARGIN) {
      // A control in the header, such as a filter box, may be what made this frame. The reader stays in it.
      this.#cursor = followColumn(previous.#cursor, previous.columnSet.strip, this.columnSet.strip)
      this.viewport.left = Math.min(previous.viewport.left, this.columnSet.strip.maxLeft(this.viewport.size.width))
    }
    this.view = this.#read(undefined)
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener)
    return () => this.#listeners.delete(listener)
  }

  readonly getView = (): GridView => this.view

  get bounds(): GridBounds {
    return { numRows: this.#numRows, numColumns: this.columnSet.strip.columns.length }
  }

  /** The rows and scrolling columns of which a part shows. It is no part of the view, which a short scroll leaves as it is. */
  get visible(): CellRange {
    const { viewport: { offset, left, size }, view: { numRows, rowHeight, strip } } = this
    const rowEnd = Math.min(numRows, Math.ceil((offset + size.height) / rowHeight))
    return { rowStart: Math.floor(offset / rowHeight), rowEnd, ...strip.spanAt(left, size.width, 0) }
  }

  connect(): void {
    this.#isConnected = true
    this.#awaitsSize = false
    if (!this.viewport.isMeasured) this.#window.drawMargins()
    this.refresh()
  }

  disconnect(): void {
    this.#isConnected = false
    this.#ordered.fetcher.stop()
  }

  configure(options: GridOptions): void {
    const { viewport } = this
    const ordered = this.#ordered
    const previous = this.#options
    this.#options = options
    if (options.rowHeight !== previous.rowHeight) {
      const topRow = viewport.offset / previous.rowHeight
      viewport.reshape(viewport.size, this.#numRows * options.rowHeight)
      viewport.moveTo(topRow * options.rowHeight)
    }
    if (orderId(options.orderBy) !== orderId(ordered.orderBy)) {
      ordered.fetcher.stop()
      this.#ordered = this.#rowsInOrder()
      // The cursor's row now holds another record.
      if (this.#cursor.row !== MARGIN) this.#cursor = { ...FIRST_CURSOR, position: this.#cursor.position }
      this.#goal = undefined
      viewport.moveTo(0)
      viewport.rowDirection = 1
    }
    this.selection.configure(options.selection, options.orderBy)
    this.#rearrange()
  }

  resize(size: ViewportSize): void {
    if (reuse(this.viewport.size, size) === size) this.viewport.reshape(size, this.#numRows * this.#options.rowHeight)
    this.#rearrange()
  }

  scrolled(scrollTop: number, left: number): void {
    if (scrollTop !== this.viewport.scrollTop || left !== this.viewport.left) this.#goal = undefined
    this.viewport.scrolled(scrollTop, left)
    this.refresh()
  }

  scrollBy(right: number, down: number): void {
    const { viewport, columnSet: { strip } } = this
    this.#goal = undefined
    viewport.travelTo(viewport.offset + down, clamp(viewport.left + right, 0, strip.maxLeft(viewport.size.width)))
    this.refresh()
  }

  /** Scrolling has stopped. */
  rest(): void {
    this.viewport.rest()
    this.#window.drawMargins()
    this.view = this.#read(this.view)
    this.#pool.putInOrder(this.view.cursor.row)
    this.refresh()
  }

  /** Scrolls no further than it takes to show a row, a column, or both. */
  reveal(goal: Partial<Place> | undefined): void {
    this.#goal = goal
    this.refresh()
  }

  /** With `isExtending`, the cell range reaches from where it began to this place. */
  moveCursor(place: Place, isExtending = false): void {
    this.setCursor(this.#cursorAt(place, isExtending))
  }

  /** Moves the cursor, and brings it into view. */
  goTo(place: Place, isExtending = false): void {
    this.reveal(this.#cursor = this.#cursorAt(place, isExtending))
  }

  setCursor(cursor: Cursor): void {
    this.#cursor = cursor
    this.refresh()
  }

  fitColumns(measure: (slots: number[]) => number[]): void {
    const { viewport, columnSet, view } = this
    columnSet.fit(view.columns, rowsInWindow(view), measure)
    if (columnSet.strip === view.strip) return
    viewport.moveLeftTo(columnSet.strip.translate(view.strip, viewport.left, viewport.size.width))
    this.refresh()
  }

  /** Takes note of an event of the frame's. A `refresh` has to follow. */
  hear(type: string, detail: unknown): void {
    if (type === 'progress') this.#ordered.progress = Object(detail) as Progress
    if (type !== 'update') return
    this.#ordered.discard()
    this.selection.noteUpdate()
    // A column's type may have widened with its values.
    this.columnSet.rebuild()
  }

  report(error: Error): void {
    this.#errors.add(error)
    this.refresh()
  }

  readonly retry = (): void => {
    this.#errors.forget()
    this.#ordered.fetcher.forget('failed')
    this.refresh()
  }

  /** Brings the view and the fetches up to date with the viewport and the frame. */
  refresh(): void {
    const view = this.view = this.#read(this.view)
    if (this.#isConnected) this.#ordered.fetcher.update(fetchPlan(view, this.#window, this.viewport), rowsInWindow(view))
    for (const listener of this.#listeners) listener()
    for (const call of this.#calls.splice(0)) call()
    if (this.#isConnected) for (const error of this.#errors.takeNew()) this.#options.onError(error)
  }

  #cursorAt(place: Place, isExtending: boolean): Cursor {
    const { row, position, anchor = { row, position } } = this.view.cursor
    this.#countRows()
    return { ...placeWithin(place, this.bounds, isExtending ? 0 : MARGIN), anchor: isExtending ? anchor : undefined, isChosen: true }
  }

  #rowsInOrder(): OrderedRows {
    return new OrderedRows(this.frame, this.#options.orderBy, {
      reread: () => rowsInWindow(this.view = this.#read(this.view)),
      changed: () => { this.refresh() },
      report: error => { this.#errors.add(error) },
    })
  }

  #arrangement(): Arrangement {
    const { viewport } = this
    const { settings, layout } = this.#options
    return { settings, layout, room: viewport.isMeasured ? viewport.size.width : undefined }
  }

  #rearrange(): void {
    const { viewport, columnSet } = this
    columnSet.arrange(this.#arrangement())
    const maxLeft = columnSet.strip.maxLeft(viewport.size.width)
    if (viewport.left > maxLeft + 1) viewport.moveLeftTo(maxLeft)
    this.refresh()
  }

  #countRows(): void {
    let { numRows } = this.frame
    try {
      checkNumRows(numRows)
      this.#countProblem = undefined
    } catch (thrown) {
      this.#countProblem ??= toError(thrown)
      numRows = 0
    }
    if (numRows !== this.#numRows) this.viewport.reshape(this.viewport.size, numRows * this.#options.rowHeight)
    this.#numRows = numRows
  }

  #travelToGoal({ row = MARGIN, position }: Partial<Place>): void {
    const { viewport, columnSet: { strip } } = this
    const { rowHeight } = this.#options
    const { offset, left, size } = viewport
    const column = position === undefined || position === MARGIN ? undefined : strip.columns.at(position)
    const wantedOffset = row === MARGIN ? offset : Math.min(row * rowHeight, Math.max(offset, (row + 1) * rowHeight - size.height))
    const wantedLeft = column ? strip.leftToShow(column, left, size.width) : position === MARGIN ? 0 : left
    // Browsers round a scroll position, and asking again would get no closer.
    const nearest = (from: number, to: number): number => Math.abs(to - from) < 1 ? from : to
    viewport.travelTo(nearest(offset, wantedOffset), nearest(left, wantedLeft))
  }

  #read(previous: GridView | undefined): GridView {
    const { viewport, columnSet: { strip } } = this
    const { rowHeight, recyclesRows, orderProblem } = this.#options
    this.#countRows()
    if (this.#isConnected && !this.#countProblem) this.selection.follow()
    if (previous && previous.strip !== strip) {
      const { position } = this.#cursor
      this.#cursor = followColumn(this.#cursor, previous.strip, strip)
      if (this.#goal?.position === position) this.#goal = { ...this.#goal, position: this.#cursor.position }
    }
    if (this.#goal) this.#travelToGoal(this.#goal)
    const drawn = this.#window.follow(viewport, rowHeight, this.#awaitsSize ? 0 : this.#numRows)
    const problem = this.source.problem ?? this.#countProblem ?? orderProblem
    if (problem) this.#errors.add(problem)
    const isComplete = this.frame.complete !== false || this.#countProblem !== undefined
    const selection = this.selection.view(previous?.selection)
    const state = { numRows: this.#numRows, cursor: this.#cursor, ordered: this.#ordered, pool: this.#pool, selection }
    return nextView({ ...state, isComplete, rowHeight, problem, viewport, strip, drawn, recyclesRows }, previous)
  }
}
