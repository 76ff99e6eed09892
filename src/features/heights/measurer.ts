import type { GridModel } from '../../grid/gridModel.js'
import type { GridView } from '../../grid/gridView.js'
import type { RowView } from '../../grid/rows/rowView.js'
import { RowHeights, type Measurement, type Motion } from './rowHeights.js'

/** Milliseconds without a scroll event after which scrolling has stopped. It comes after the grid's own rest. */
const REST_DELAY = 200
/** What has a height of its own in a row: the content of a cell, or the panel. */
const CONTENT = ':scope > * > * > :is(.hightable-fit, .hightable-detail)'

function slotsOf(scroller: HTMLElement): HTMLElement[] {
  return [...scroller.querySelector(':scope > .hightable-body > .hightable-window > .hightable-rows')?.children ?? []] as HTMLElement[]
}

/** Gives a row its height. With none, it has the grid's. */
function setSize(slot: HTMLElement, height: number | undefined, panel = 0): void {
  const row = slot.firstElementChild as HTMLElement
  slot.style.height = height === undefined ? '' : `${height}px`
  row.style.paddingBottom = panel ? `${panel}px` : ''
}

/**
 * Reads the heights of the drawn rows' content, and gives the rows the heights that the axis has for them. Content never sizes a row by
 * itself, so nothing on screen moves before the model has decided what is held still.
 */
export class Measurer {
  readonly heights: RowHeights
  #scroller: HTMLElement | undefined
  #drawn: GridView | undefined
  #motion: Motion = 'resting'
  #observer: ResizeObserver | undefined
  #observed = new Set<Element>()
  #frame: number | undefined

  constructor(private readonly model: GridModel) {
    this.heights = new RowHeights(model)
  }

  /** Gives the function that undoes it. */
  attach(scroller: HTMLElement): () => void {
    let restTimer: ReturnType<typeof setTimeout> | undefined
    let isTouched = false
    const onMotion = (event: Event): void => {
      if (event.type === 'scroll' && event.target !== scroller) return
      if ('touches' in event) isTouched = (event as TouchEvent).touches.length > 0
      if (this.#motion !== 'gliding') this.#motion = event.type === 'scroll' ? 'scrolling' : 'gliding'
      clearTimeout(restTimer)
      restTimer = setTimeout(() => { if (!isTouched) this.#rest() }, REST_DELAY)
    }
    const types = ['scroll', 'wheel', 'touchstart', 'touchend', 'touchcancel']
    // By capture, so that it is heard before the grid draws.
    for (const type of types) scroller.addEventListener(type, onMotion, { passive: true, capture: true })
    this.#scroller = scroller
    scroller.toggleAttribute('data-uneven', true)
    // A font, a picture or a panel's own state may change a height with no render. Acting within the callback would be a loop error.
    this.#observer = typeof ResizeObserver === 'undefined'
      ? undefined
      : new ResizeObserver(() => {
          this.#frame ??= requestAnimationFrame(() => {
            this.#frame = undefined
            this.#measure()
          })
        })
    return () => {
      for (const type of types) scroller.removeEventListener(type, onMotion, true)
      clearTimeout(restTimer)
      if (this.#frame !== undefined) cancelAnimationFrame(this.#frame)
      this.#frame = undefined
      this.#observer?.disconnect()
      this.#observed.clear()
      this.#scroller = undefined
      this.#motion = 'resting'
      scroller.removeAttribute('data-uneven')
      for (const slot of slotsOf(scroller)) setSize(slot, undefined)
    }
  }

  /** React has drawn this view. The measurement waits for the table's own effects, which fit columns and move the scroller, but not for a paint. */
  drew(view: GridView, fitted: ReadonlySet<string>): void {
    this.heights.fitted = fitted
    this.#drawn = view
    queueMicrotask(() => { this.#measure() })
  }

  close(): void {
    this.heights.close()
  }

  #rest(): void {
    this.#motion = 'resting'
    if (!this.model.viewport.isMeasured) return
    this.heights.rest()
    this.model.refresh()
  }

  #measure(): void {
    const { model, heights } = this
    const [scroller, view] = [this.#scroller, this.#drawn]
    // If the model has moved on, the DOM is about to as well.
    if (!scroller || view !== model.view || scroller.clientHeight === 0) return
    const slots = slotsOf(scroller)
    const isAway = ({ row }: RowView): boolean => row < view.rowStart || row >= view.rowEnd
    const contents = slots.map(slot => [...slot.querySelectorAll<HTMLElement>(CONTENT)])
    const fit = contents.flat().find(content => content.matches('.hightable-fit'))
    // The margins of a cell's content, and the row's border.
    const around = fit ? Math.round(2 * parseFloat(getComputedStyle(fit).marginTop)) + 1 : 0
    const measurements = view.rows.flatMap((row, at) => isAway(row) ? [] : measurementOf(row, contents[at], view, around))
    const hasChanged = heights.measure(measurements, this.#motion)
    // A row that is away lies next to the window, and must not cover it.
    view.rows.forEach((row, at) => { setSize(slots[at], isAway(row) ? 1 : heights.sizeOf(row.row)?.height, heights.sizeOf(row.row)?.panel) })
    this.#observe(new Set(contents.flat()))
    if (hasChanged) model.refresh()
  }

  #observe(elements: Set<Element>): void {
    for (const element of this.#observed) if (!elements.has(element)) this.#observer?.unobserve(element)
    for (const element of elements) if (!this.#observed.has(element)) this.#observer?.observe(element)
    this.#observed = elements
  }
}

function measurementOf(view: RowView, contents: HTMLElement[], { strip }: GridView, around: number): Measurement {
  const measurement: Measurement = { view, shares: new Map(), panel: 0 }
  for (const content of contents) {
    const position = Number(content.parentElement?.getAttribute('aria-colindex')) - 2
    if (position >= 0) measurement.shares.set(strip.columns[position].name, content.offsetHeight + around)
    else measurement.panel = content.getAttribute('aria-busy') ? undefined : content.offsetHeight
  }
  return measurement
}
