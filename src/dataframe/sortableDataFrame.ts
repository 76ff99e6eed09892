import type { Collator } from '../values/columnType.js'
import { argumentChecks, cacheBudget } from './checkArguments.js'
import { checkFrame, checkOrderBy, shown } from './checkFrame.js'
import type { CachingFrame, DataFrame, OrderBy, ReadableFrame } from './contract.js'
import { abortable, throwIfAborted } from './errors.js'
import { followSource } from './followSource.js'
import { readToEnd } from './growth.js'
import { Lifetime } from './lifetime.js'
import { locateUnsorted } from './locateRows.js'
import { PickCache, PickedRows } from './pickedRows.js'
import { progressReporter } from './progress.js'
import { SortedOrders, type Order } from './sortedOrders.js'
import { checkSortSize, sortRows } from './sortRows.js'
import { invert, lookUp } from './takeColumn.js'
import { traitsOf, withTraits } from './traits.js'
import { viewReader } from './viewReader.js'
import { WideningEvent } from './widening.js'

export interface SortableOptions {
  /** Orders strings, such as an `Intl.Collator`. Default: by code point, which is many times faster. */
  collator?: Collator
  /** The budget for sorted cells that are copied from a frame that may drop them. Default: 64 MiB. */
  maxCacheBytes?: number
}

export interface SortableDataFrame extends DataFrame, CachingFrame {
  eventTarget: EventTarget
  locateRows: NonNullable<DataFrame['locateRows']>
  /** Reads a source that grows to its end. */
  finish(): Promise<void>
  /** Frees the orders and stops following the source, which stays open. */
  close(): void
}

/** A sorted screen of a file touches every part of it, so the same pass gathers the next few thousand rows. */
const READ_AHEAD = 4
/** Where a file has very many parts, a screen touches few of them, and each further row costs one more. */
const SHORT_READ_AHEAD = 1 / 8

/** Adds sorting by any columns, in both directions, to any frame. A sort reads the whole of its columns, and of a source that grows. */
export function sortableDataFrame(source: ReadableFrame, options: SortableOptions = {}): SortableDataFrame {
  checkFrame(source)
  const traits = traitsOf(source)
  const { collator = traits.collator } = options
  if (collator && typeof collator.compare !== 'function') throw new TypeError(`A collator needs a compare function, which ${shown(collator)} lacks.`)
  const eventTarget = new EventTarget()
  const lifetime = new Lifetime()
  const cache = new PickCache(cacheBudget(options.maxCacheBytes), eventTarget)
  /** What the orders are of. Absent while there are none, so that a source may grow without restarting anything. */
  let sortedRows: number | undefined

  const orders = new SortedOrders(async (keys, signal) => {
    const rows = await sortRows(source, keys, { collator, signal, onProgress: progressReporter(eventTarget) })
    return { rows, picked: new PickedRows(source, cache, () => rows, traits.batches?.hasSmallSegments?.() ? SHORT_READ_AHEAD : READ_AHEAD) }
  })

  function forget(): void {
    if (sortedRows === undefined) return
    sortedRows = undefined
    lifetime.restart()
    orders.clear()
    cache.blocks.clear()
  }

  /** A source with no events changes its length unheard. */
  function forgetIfResized(): void {
    if (sortedRows !== source.numRows) forget()
  }

  function invalidate(): void {
    forget()
    eventTarget.dispatchEvent(new Event('update'))
  }

  const unfollow = followSource(source, eventTarget, {
    update(event) {
      forget()
      eventTarget.dispatchEvent(event instanceof WideningEvent ? new WideningEvent() : new Event('update'))
    },
    numrowschange() {
      const isStale = sortedRows !== undefined && sortedRows !== source.numRows
      if (isStale) forget()
      eventTarget.dispatchEvent(new Event('numrowschange'))
      // New rows may belong anywhere in an order.
      if (isStale) eventTarget.dispatchEvent(new Event('update'))
    },
  })

  async function withOrder<T>(orderBy: OrderBy, signal: AbortSignal | undefined, use: (order: Order, signal: AbortSignal) => Promise<T>): Promise<T> {
    forgetIfResized()
    return lifetime.runFresh(signal, async signal => {
      const report = progressReporter(eventTarget)
      checkSortSize(source.numRows)
      await readToEnd(source, signal, done => {
        checkSortSize(done)
        report({ task: 'sort', done })
      })
      throwIfAborted(signal)
      sortedRows ??= source.numRows
      return orders.get(orderBy, signal).then(order => use(order, signal)).finally(forgetIfResized)
    })
  }

  function loaded(orderBy: OrderBy): PickedRows | undefined {
    const order = orders.peek(orderBy)
    return order?.rows.length === source.numRows ? order.picked : undefined
  }

  const frame: SortableDataFrame = {
    get header() { return source.header },
    get numRows() { return source.numRows },
    get complete() { return source.complete },
    get columnTypes() { return source.columnTypes },
    get metadata() { return source.metadata },
    eventTarget,
    sortable: true,
    multiSort: true,
    getRowNumber(at) {
      check.row(at)
      return at.orderBy ? loaded(at.orderBy)?.getRowNumber(at.row) : source.getRowNumber(at)
    },
    getCell(at) {
      check.row(at)
      check.column(at.column)
      return at.orderBy ? loaded(at.orderBy)?.getCell(at.row, at.column) : source.getCell(at)
    },
    async fetch(want) {
      check.fetch(want)
      const { rowStart, rowEnd, columns, orderBy, signal } = want
      if (!orderBy) return lifetime.run(signal, signal => abortable(Promise.resolve(source.fetch?.({ ...want, signal })), signal))
      await withOrder(orderBy, signal, ({ rows, picked }, signal) => picked.fetch(rowStart, Math.min(rowEnd, rows.length), columns ?? source.header, signal))
      eventTarget.dispatchEvent(new Event('resolve'))
    },
    async locateRows({ rowNumbers, orderBy, signal }) {
      checkOrderBy(frame, orderBy)
      if (!orderBy) return lifetime.run(signal, signal => locateUnsorted(source, rowNumbers, signal))
      return withOrder(orderBy, signal, async (order, signal) => {
        const positions = await locateUnsorted(source, rowNumbers, signal)
        return lookUp(order.inverse ??= await invert(order.rows, signal), positions, signal)
      })
    },
    finish: () => lifetime.run(undefined, signal => readToEnd(source, signal)),
    cacheStats: () => cache.blocks.stats(),
    invalidate,
    close() {
      lifetime.close()
      unfollow()
      forget()
    },
  }
  const check = argumentChecks(frame)
  const { delegate } = traits
  const rowsIn = (orderBy: OrderBy, signal: AbortSignal | undefined): Promise<Uint32Array> => withOrder(orderBy, signal, ({ rows }) => Promise.resolve(rows))
  return withTraits({
    ...traits,
    // A view that the source filters would sort as the source does, and not by this collator.
    filtered: options.collator ? undefined : traits.filtered,
    collator,
    async batchesInOrder(orderBy, signal) {
      const rows = await rowsIn(orderBy, signal)
      return viewReader(source, () => rows, false)
    },
    delegate: delegate && async function* (job, { orderBy, ...control }) {
      yield* delegate(orderBy ? { ...job, rows: await rowsIn(orderBy, control.signal) } : job, control)
    },
  }, frame)
}
