export type PinSide = 'start' | 'end'

/** What is absent follows `columnConfiguration`. `null` overrides it with a fitted width, or with no pin. */
export interface ColumnState {
  width?: number | null
  pinned?: PinSide | null
  hidden?: boolean
}

/** How the reader has arranged the columns, as plain JSON. Names that a frame lacks are kept, and have no effect. */
export interface ColumnLayout {
  /** Of this format. Absent means 1. */
  version?: 1
  /** Columns that are not listed follow, in the frame's order. */
  order?: string[]
  columns?: Record<string, ColumnState | undefined>
}

export const EMPTY_LAYOUT: ColumnLayout = { version: 1 }

export function isWidth(width: unknown): width is number {
  return typeof width === 'number' && width > 0 && width < Infinity
}

function readState(json: unknown): ColumnState {
  const { width, pinned, hidden } = Object(json) as Record<string, unknown>
  const state: ColumnState = {}
  if (width === null || isWidth(width)) state.width = width
  if (pinned === null || pinned === 'start' || pinned === 'end') state.pinned = pinned
  if (typeof hidden === 'boolean') state.hidden = hidden
  return state
}

/** The parts of any value that make sense as a layout. It may come from storage, where anything can be. */
export function readLayout(json: unknown): ColumnLayout {
  const { version = 1, order, columns } = Object(json) as Record<string, unknown>
  const layout: ColumnLayout = { version: 1 }
  if (version !== 1) return layout
  if (Array.isArray(order)) layout.order = order.filter(name => typeof name === 'string')
  if (columns && typeof columns === 'object') {
    layout.columns = Object.fromEntries(Object.entries(columns).map(([name, state]) => [name, readState(state)]))
  }
  return layout
}

/** Every name of the layout and of the header, once, in the layout's order. */
export function orderedNames({ order }: ColumnLayout, header: readonly string[]): readonly string[] {
  return order ? [...new Set([...order, ...header])] : header
}

export interface LayoutProps {
  /** Order, widths, pins and visibility. Once it has been defined the parent controls it. It wins over `cacheKey`. */
  columnLayout?: ColumnLayout | null
  onColumnLayoutChange?: (layout: ColumnLayout) => void
}

/** Where a layout outlasts the table. */
export interface LayoutStore {
  load(): ColumnLayout
  save(layout: ColumnLayout): void
}

export interface LayoutOptions extends LayoutProps { layoutStore: LayoutStore | undefined }

/** The layout of one frame: the parent's if it controls that, and else the reader's or the stored one. */
export class Layout {
  current: ColumnLayout
  /** Shown for the length of a drag, without telling anyone. */
  previewed: ColumnLayout | undefined
  #options: LayoutOptions
  #isControlled: boolean

  /** The reader's choice passes on to a frame that has the same columns. */
  constructor(options: LayoutOptions, previous: Layout | undefined, hasSameColumns: boolean) {
    this.#options = previous ? previous.#options : options
    this.#isControlled = previous ? previous.#isControlled : options.columnLayout !== undefined
    this.current = previous && hasSameColumns ? previous.current : this.#given()
    this.configure(options)
  }

  configure(options: LayoutOptions): void {
    const { columnLayout, layoutStore } = this.#options
    this.#options = options
    this.#isControlled ||= options.columnLayout !== undefined
    if (options.columnLayout !== columnLayout || options.layoutStore !== layoutStore) this.current = this.#given()
  }

  choose(next: ColumnLayout): void {
    if (!this.#isControlled) this.current = next
    this.#options.layoutStore?.save(next)
    this.#options.onColumnLayoutChange?.(next)
  }

  #given(): ColumnLayout {
    return this.#isControlled ? readLayout(this.#options.columnLayout) : this.#options.layoutStore?.load() ?? EMPTY_LAYOUT
  }
}
