import { isAbortError, toError } from '../../async/errors.js'
import type { OrderBy, ReadableFrame } from '../../table/contract.js'
import type { Column } from '../columns/columnStrip.js'
import type { RowView } from './rowView.js'

/** Milliseconds before a fetch that a change has overtaken is made again. A frame that changes in every fetch must not freeze the page. */
const OVERTAKEN_DELAY = 16

/** A block of cells. It includes the row numbers of its rows. */
export interface Area { rowStart: number, rowEnd: number, columns: string[] }

/** With no column, asks for the row number. */
function contains(area: Area, row: number, column?: string): boolean {
  return row >= area.rowStart && row < area.rowEnd && (column === undefined || area.columns.includes(column))
}

function overlaps(a: Area, b: Area): boolean {
  if (a.rowStart >= b.rowEnd || b.rowStart >= a.rowEnd) return false
  return a.columns.length === 0 || a.columns.some(column => b.columns.includes(column))
}

/** What none of `covered` has of `wanted`. Columns that lack the same rows share an area. */
export function uncovered(wanted: Area, covered: Area[]): Area[] {
  const byStart = [...covered].sort((a, b) => a.rowStart - b.rowStart)
  const gaps = new Map<string, Area>()

  function addGap(rowStart: number, rowEnd: number, column: string | undefined): void {
    if (rowStart >= rowEnd) return
    const key = `${rowStart}:${rowEnd}`
    const gap = gaps.get(key) ?? { rowStart, rowEnd, columns: [] }
    if (column !== undefined) gap.columns.push(column)
    gaps.set(key, gap)
  }

  for (const column of wanted.columns.length > 0 ? wanted.columns : [undefined]) {
    let row = wanted.rowStart
    for (const area of byStart) {
      if (column !== undefined && !area.columns.includes(column)) continue
      addGap(row, Math.min(area.rowStart, wanted.rowEnd), column)
      row = Math.max(row, area.rowEnd)
    }
    addGap(row, wanted.rowEnd, column)
  }
  return [...gaps.values()]
}

/** Each holds the one before it. A gap in `near` starts a fetch of `far`, so steady scrolling fetches in strides. */
export interface FetchPlan { drawn: Area, near: Area, far: Area }

interface Request extends Area {
  /** Present while it runs. */
  controller: AbortController | undefined
  error?: Error
}

export interface FetcherEvents {
  /** Reads the frame again, and gives the rows in the window as it has them. */
  reread: () => RowView[]
  changed: () => void
  report: (error: Error) => void
}

/** The frame's columns that a column's cells need. */
export function readsOf({ name, index, from = [], isPending }: Column): string[] {
  return isPending ? [] : index < 0 ? [...from] : [name, ...from]
}

/** Whether a row waits for something in a place that `within` accepts. */
function waits(view: RowView, within: (row: number, column?: string) => boolean): boolean {
  if (view.isLoaded) return false
  return view.rowNumber === undefined && within(view.row)
    || view.columns.some((column, slot) => view.cells[slot].state === 'loading' && readsOf(column).some(name => within(view.row, name)))
}

/** Asks the frame for what is in view and a little ahead, once, and aborts what was left behind. */
export class Fetcher {
  /** Those that touch the current plan, ended ones too. */
  #requests: Request[] = []
  #changes = 0
  readonly #frame: ReadableFrame
  readonly #orderBy: OrderBy | undefined
  readonly #events: FetcherEvents

  constructor(frame: ReadableFrame, orderBy: OrderBy | undefined, events: FetcherEvents) {
    this.#frame = frame
    this.#orderBy = orderBy
    this.#events = events
  }

  failureAt(row: number, column?: string): Error | undefined {
    return this.#requests.find(request => request.error && contains(request, row, column))?.error
  }

  update({ drawn, near, far }: FetchPlan, rows: RowView[]): void {
    if (!this.#frame.fetch) return
    const leftBehind = this.#requests.filter(request => !overlaps(request, far))
    this.#requests = this.#requests.filter(request => !leftBehind.includes(request))
    if (uncovered(near, this.#requests).length > 0) for (const gap of uncovered(far, this.#requests)) void this.#run(gap, false)

    // Cells that were fetched and are not there have been evicted. They are asked for in one range, because only
    // the latest range is sure to stay readable.
    const isOpen = (row: number, column?: string): boolean =>
      !this.#requests.some(request => (request.controller ?? request.error) && contains(request, row, column))
    if (rows.some(view => waits(view, isOpen))) {
      this.#requests = this.#requests.filter(request => request.controller ?? request.error ?? !isWithin(request, drawn))
      void this.#run(drawn, true)
    }

    // Last, so that a read which an old and a new fetch share is never without a caller.
    for (const { controller } of leftBehind) controller?.abort()
  }

  /** The frame's rows have changed. Running fetches go on, or a frame that changes often would never be read. */
  noteChange(): void {
    this.#changes++
  }

  /** Lets what has ended, or only what failed, be asked for again. */
  forget(which: 'ended' | 'failed'): void {
    this.#requests = this.#requests.filter(({ controller, error }) => controller ?? (which === 'failed' && !error))
  }

  stop(): void {
    for (const { controller } of this.#requests.splice(0)) controller?.abort()
  }

  async #run(area: Area, isSecondTry: boolean): Promise<void> {
    const controller = new AbortController()
    const request: Request = { ...area, controller }
    this.#requests.push(request)
    const changes = this.#changes
    let error: Error | undefined
    try {
      const want = { ...area, columns: [...area.columns], orderBy: this.#orderBy, signal: controller.signal }
      // The executor turns a throw into a rejection, so that nothing below runs in the middle of an update.
      await new Promise(resolve => { resolve(this.#frame.fetch?.(want)) })
    } catch (thrown) {
      // An abort that the frame made by itself gets the second try.
      if (isSecondTry || !isAbortError(thrown)) error = toError(thrown)
    }
    if (controller.signal.aborted) return
    if (!error && isSecondTry && this.#events.reread().some(view => waits(view, (row, column) => contains(area, row, column)))) {
      if (changes === this.#changes) {
        error = new Error(`The frame's fetch resolved, but rows ${area.rowStart} to ${area.rowEnd} are not all readable.`)
      } else {
        this.#events.changed()
        await new Promise(resolve => setTimeout(resolve, OVERTAKEN_DELAY))
        if (!this.#requests.includes(request)) return
      }
    }
    request.controller = undefined
    request.error = error
    if (error) this.#events.report(error)
    this.#events.changed()
  }
}

function isWithin(inner: Area, outer: Area): boolean {
  return uncovered(inner, [outer]).length === 0
}
