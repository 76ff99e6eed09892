import { toError } from '../async/errors.js'
import type { Progress } from '../async/progress.js'
import { checkNumRows } from '../table/checkFrame.js'
import type { OrderBy } from '../table/contract.js'
import { Layout, type ColumnLayout, type LayoutOptions } from './columns/columnLayout.js'
import { ColumnSet, type Arrangement } from './columns/columnSet.js'
import { clamp, reuse, sameItems } from './compare.js'
import { FIRST_CURSOR, followColumn, placeWithin, ROW_NUMBERS, type CellRange, type Cursor, type Place } from './cursor.js'
import { ErrorLog } from './errorLog.js'
import { fetchPlan, nextView, rowsInWindow, type GridView } from './gridView.js'
import { Order, type OrderProps } from './order.js'
import type { GridPlugin } from './plugin.js'
import { OrderedRows } from './rows/orderedRows.js'
import type { RowAnchor } from './rows/rowAxis.js'
import { RowModel } from './rows/rowModel.js'
import type { RowView } from './rows/rowView.js'
import { RowPool, RowWindow } from './rows/rowWindow.js'
import { Viewport, type ViewportSize } from './rows/viewport.js'
import { RowSelection, type SelectionProps } from './selection/rowSelection.js'
import { NO_FRAME, tableSource, type TableData, type TableSource } from './tableSource.js'

export interface GridOptions extends OrderProps, SelectionProps, LayoutOptions, Pick<Arrangement, 'settings' | 'names' | 'awaitsPlugin'> {
  /** In place of the model's first, whose records it has to continue. */
  data?: TableData
  rowHeight: number
  /** False where cells hold the user's own elements, which a move in the DOM could disturb. */
  recyclesRows: boolean
  /** Whether the rows would be wrong without the plugin that is awaited. */
  hidesRows?: boolean
  onError: (error: Error) => void
}

/** A row of the body, a column's position, or both. */
interface Goal { row?: number, position?: number }

/** The table over one set of records, with no React and no DOM. It starts no work until it is connected. */
export class GridModel {
  /** What `data` gives, and what is shown of that. The model's parts share `source`, so it changes in place. */
  given: TableSource
  readonly source: TableSource
  /** Counts the sets of records that the table has shown. */
  readonly generation: number
  /** It may have holes. A `configure` has to follow a change to it. */
  readonly plugins: GridPlugin[] = []
  readonly viewport = new Viewport()
  readonly layout: Layout
  readonly columnSet: ColumnSet
  /** A `refresh` has to follow a change to any of these three. */
  readonly selection: RowSelection
  readonly pool = new RowPool()
  ordered: OrderedRows
  view: GridView
  readonly #order: Order
  readonly #listeners = new Set<() => void>()
  /** Calls to the parent, which wait for the end of a refresh. */
  readonly #calls: (() => void)[] = []
  readonly #errors: ErrorLog
  readonly #window = new RowWindow()
  #rowModel = new RowModel(0)
  #shown = new AbortController()
  #cursor = FIRST_CURSOR
  #countProblem: Error | undefined
  /** The cell last brought into view. It is kept there through changes of size, until the reader scrolls. */
  #goal: Goal | undefined
  /** What the plugins made last. */
  #derived: TableSource | undefined
  #isHolding = false
  #isBehind = false
  #isConnected = false
  #options: GridOptions
  #awaitsSize: boolean

  /** `previous` is the model of the frame that this one replaces. With `awaitsSize`, it has no rows to draw until it is connected. */
  constructor(data: TableData, options: GridOptions, previous?: GridModel, awaitsSize = false) {
    // The positions of a selection are those of the rows that a plugin will show.
    const source = this.source = { ...this.given = tableSource(data), ids: options.hidesRows ? NO_FRAME : undefined }
    this.#options = options
    this.#awaitsSize = awaitsSize
    this.generation = (previous?.generation ?? 0) + 1
    this.#errors = new ErrorLog(previous && previous.#errors)
    this.viewport.size = previous?.viewport.size ?? this.viewport.size
    const hasSameColumns = previous !== undefined && sameItems(previous.given.frame.header, source.frame.header)
    this.#order = new Order(source, options, previous && previous.#order, hasSameColumns)
    this.layout = new Layout(options, previous?.layout, hasSameColumns)
    this.columnSet = new ColumnSet(source, this.#arrangement(), hasSameColumns ? previous.columnSet : undefined)
    this.selection = new RowSelection(source, options, this.#order.orderBy, call => this.#calls.push(call), previous?.selection)
    this.ordered = this.#rowsInOrder()
    if (previous && previous.#cursor.section === 'header') {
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

  /** The rows and scrolling columns of which a part shows. It is no part of the view, which a short scroll leaves as it is. */
  get visible(): CellRange {
    const { axis, offset, left, size } = this.viewport
    return { rowStart: axis.rowAt(offset), rowEnd: axis.rowAfter(offset + size.height), ...this.view.strip.spanAt(left, size.width, 0) }
  }

  connect(): void {
    this.#isConnected = true
    this.#awaitsSize = false
    if (this.#shown.signal.aborted) this.#shown = new AbortController()
    if (!this.viewport.isMeasured) this.#window.drawMargins()
    this.refresh()
  }

  disconnect(): void {
    this.#isConnected = false
    this.ordered.fetcher.stop()
    this.#shown.abort()
  }

  configure(options: GridOptions): void {
    const { source } = this
    if (options.data && options.data !== this.given.data) this.given = tableSource(options.data)
    const next = this.plugins.reduce((under, plugin) => plugin.derive?.(under) ?? under, this.given)
    const [isNewFrame, isNewFilter] = [next.frame !== source.frame, next.filter !== source.filter]
    const derived = reuse(this.#derived, next)
    if (reuse(this.#options, options) === this.#options && derived === this.#derived) return
    this.#derived = derived
    this.#options = options
    if (isNewFrame) this.selection.noteUpdate(isNewFilter)
    for (const name in source) if (name !== 'ids' || !options.hidesRows) Object.assign(source, { [name]: undefined })
    Object.assign(source, next)
    if (isNewFrame) this.columnSet.rebuild()
    this.layout.configure(options)
    this.#order.configure(options)
    this.#followOrder(isNewFilter)
    this.#rearrange()
  }

  setOrder(orderBy: OrderBy | undefined): void {
    this.#order.choose(orderBy)
    this.#followOrder()
    this.refresh()
  }

  setLayout(layout: ColumnLayout): void {
    this.layout.choose(layout)
    this.previewLayout(undefined)
  }

  previewLayout(layout: ColumnLayout | undefined): void {
    this.layout.previewed = layout
    this.#rearrange()
  }

  resize(size: ViewportSize): void {
    if (reuse(this.viewport.size, size) === size) this.viewport.reshape(size, this.viewport.axis)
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
    this.#putInOrder()
  }

  /** The records have moved, and the cursor and the top of the screen go along. */
  moveAlong(cursor: Cursor, top: RowAnchor | undefined): void {
    this.#cursor = cursor
    this.#isHolding = false
    this.#countRows()
    if (top) {
      this.#goal = undefined
      this.viewport.moveTo(this.viewport.axis.offsetAt(top))
    }
    this.#putInOrder()
  }

  /** Scrolls no further than it takes to show a goal. */
  reveal(goal: Goal | undefined): void {
    this.#goal = goal
    this.refresh()
  }

  /** With `isExtending`, the cell range reaches from where it began to this place. */
  moveCursor(place: Place, isExtending = false): void {
    this.setCursor(this.#cursorAt(place, isExtending))
  }

  /** Moves the cursor, and brings it into view. */
  goTo(place: Place, isExtending = false): void {
    const { section, row, position } = this.#cursor = this.#cursorAt(place, isExtending)
    this.reveal({ row: section === 'body' ? row : undefined, position })
  }

  setCursor(cursor: Cursor): void {
    this.#cursor = cursor
    this.refresh()
  }

  fitColumns(measure: (slots: number[]) => number[]): void {
    const { viewport, columnSet, view } = this
    if (this.#options.awaitsPlugin) return
    columnSet.fit(view.columns, rowsInWindow(view.rows, view).concat(view.footer ?? []), measure)
    if (columnSet.strip === view.strip) return
    viewport.moveLeftTo(columnSet.strip.translate(view.strip, viewport.left, viewport.size.width))
    this.refresh()
  }

  /** Takes note of an event of the frame's. A `catchUp` has to follow, and one will do for many events. */
  hear(type: string, detail: unknown): void {
    this.#isBehind = true
    if (type === 'progress') this.ordered.progress = Object(detail) as Progress
    if (type === 'update' || type === 'numrowschange') this.ordered.fetcher.noteChange()
    if (type !== 'update') return
    this.ordered.noteUpdate()
    this.selection.noteUpdate()
    // A column's type may have widened with its values.
    this.columnSet.rebuild()
  }

  catchUp(): void {
    if (this.#isBehind) this.refresh()
  }

  report(error: Error): void {
    this.#errors.add(error)
    this.refresh()
  }

  readonly retry = (): void => {
    this.#errors.forget()
    this.ordered.fetcher.forget('failed')
    this.refresh()
  }

  /** Brings the view and the fetches up to date with the viewport and the frame. */
  refresh(): void {
    this.#isBehind = false
    const view = this.view = this.#read(this.view)
    if (view.problem) this.#errors.add(view.problem)
    if (this.#isConnected && !this.#hidesRows) this.ordered.fetcher.update(fetchPlan(view, this.#window, this.viewport, this.source), this.#rowsToFill)
    for (const listener of this.#listeners) listener()
    for (const call of this.#calls.splice(0)) call()
    if (this.#isConnected) for (const error of this.#errors.takeNew()) this.#options.onError(error)
  }

  /** An order may be by a column that a plugin has yet to bring. */
  get #hidesRows(): boolean {
    const { awaitsPlugin = false, hidesRows = false } = this.#options
    return awaitsPlugin && (hidesRows || this.#order.problem !== undefined)
  }

  /** Rows that are held on screen may be more than the frame has. */
  get #rowsToFill(): RowView[] {
    return rowsInWindow(this.ordered.current, this.view).filter(({ row }) => row < this.source.frame.numRows)
  }

  #putInOrder(): void {
    const { cursor } = this.view = this.#read(this.view)
    this.pool.putInOrder(cursor.section === 'body' ? cursor.row : undefined)
    this.refresh()
  }

  #cursorAt(place: Place, isExtending: boolean): Cursor {
    const { section, row, position, anchor = { section, row, position } } = this.view.cursor
    this.#countRows()
    const within = placeWithin(place, { rowModel: this.#rowModel, strip: this.columnSet.strip }, isExtending)
    return { ...within, anchor: isExtending ? anchor : undefined, isChosen: true }
  }

  #rowsInOrder(): OrderedRows {
    return new OrderedRows(this.source.frame, this.#order.orderBy, {
      reread: () => {
        this.view = this.#read(this.view)
        return this.#rowsToFill
      },
      changed: () => { this.refresh() },
      report: error => { this.#errors.add(error) },
    }, this.source.outline?.readRow)
  }

  #followOrder(isNewFilter = false): void {
    const { orderBy } = this.#order
    const { ordered } = this
    const startsAnew = isNewFilter || orderBy !== ordered.orderBy
    this.selection.configure(this.#options, orderBy)
    if (!startsAnew && this.source.frame === ordered.frame) return
    ordered.fetcher.stop()
    this.#shown.abort()
    this.#shown = new AbortController()
    this.ordered = this.#rowsInOrder()
    if (!startsAnew) {
      // The same records in another frame are as after an update.
      ordered.noteUpdate()
      this.ordered.outdated = ordered.outdated
      return
    }
    // The cursor's row now holds another record.
    if (this.#cursor.section === 'body') this.#cursor = { ...FIRST_CURSOR, position: this.#cursor.position }
    this.#goal = undefined
    this.viewport.moveTo(0)
    this.viewport.rowDirection = 1
  }

  #arrangement(): Arrangement {
    const { viewport, layout } = this
    const { settings, names, awaitsPlugin } = this.#options
    return { settings, names, awaitsPlugin, layout: layout.previewed ?? layout.current, room: viewport.isMeasured ? viewport.size.width : undefined }
  }

  #rearrange(): void {
    const { viewport, columnSet } = this
    columnSet.arrange(this.#arrangement())
    const maxLeft = columnSet.strip.maxLeft(viewport.size.width)
    if (viewport.left > maxLeft + 1) viewport.moveLeftTo(maxLeft)
    this.refresh()
  }

  #countRows(): void {
    const { viewport } = this
    const { rowHeight } = this.#options
    const { frame, footerRows = 0 } = this.source
    let { numRows } = frame
    try {
      checkNumRows(numRows)
      this.#countProblem = undefined
    } catch (thrown) {
      this.#countProblem ??= toError(thrown)
      numRows = 0
    }
    if (this.#hidesRows) numRows = 0
    else if (this.#isHolding) numRows = viewport.axis.count
    if (numRows === viewport.axis.count && rowHeight === viewport.axis.rowHeight && footerRows === this.#rowModel.footer) return
    this.#rowModel = new RowModel(numRows, footerRows)
    viewport.reshape(viewport.size, viewport.axis.resized(numRows, rowHeight))
  }

  #travelToGoal({ row, position }: Goal): void {
    const { viewport, columnSet: { strip } } = this
    const { axis, offset, left, size } = viewport
    const column = position === undefined || position === ROW_NUMBERS ? undefined : strip.columns.at(position)
    const inset = this.source.outline?.inset ?? 0
    const wantedOffset = row === undefined ? offset : axis.offsetToShow(row, offset + inset, size.height - inset) - inset
    const wantedLeft = column ? strip.leftToShow(column, left, size.width) : position === ROW_NUMBERS ? 0 : left
    // Browsers round a scroll position, and asking again would get no closer.
    const nearest = (from: number, to: number): number => Math.abs(to - from) < 1 ? from : to
    viewport.travelTo(nearest(offset, wantedOffset), nearest(left, wantedLeft))
  }

  #read(previous: GridView | undefined): GridView {
    const { viewport, columnSet: { strip } } = this
    const { source, plugins } = this
    if (this.#isConnected && Number.isSafeInteger(source.frame.numRows)) this.selection.follow()
    // Each plugin is asked, since it may have work to do first.
    const holders = plugins.filter(plugin => plugin.holds?.())
    this.#isHolding = this.ordered.outdated.size > 0 && (holders.length > 0 || this.#options.awaitsPlugin === true)
    this.#countRows()
    if (previous && previous.strip !== strip) {
      const { position } = this.#cursor
      this.#cursor = followColumn(this.#cursor, previous.strip, strip)
      if (this.#goal?.position === position) this.#goal = { ...this.#goal, position: this.#cursor.position }
    }
    if (this.#goal) this.#travelToGoal(this.#goal)
    const problem = source.problem ?? this.#countProblem ?? (this.#hidesRows ? undefined : this.#order.problem)
    return nextView({
      signal: this.#shown.signal,
      records: source.outline?.records ?? source.frame,
      plugins,
      isComplete: source.frame.complete !== false && !this.#hidesRows || this.#countProblem !== undefined,
      sortOffer: this.#order.offer,
      rowModel: this.#rowModel,
      strip,
      cursor: this.#cursor,
      selection: this.selection.view(previous?.selection),
      problem,
      viewport,
      ordered: this.ordered,
      drawn: this.#window.follow(viewport, this.#awaitsSize ? 0 : viewport.axis.count),
      pool: this.pool,
      recyclesRows: this.#options.recyclesRows,
      holdsOutdated: this.#isHolding,
    }, previous)
  }
}
