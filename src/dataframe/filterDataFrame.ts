import { lastAtMost } from '../columns/lastAtMost.js'
import { testsOf } from '../columns/predicate.js'
import { HEAVY_STEP, inSteps } from '../columns/steps.js'
import { argumentChecks, cacheBudget } from './checkArguments.js'
import { checkFrame, checkOrderBy } from './checkFrame.js'
import { compileFilter, type Filter } from './compileFilter.js'
import type { CachingFrame, DataFrame, GrowingDataFrame, ReadableFrame } from './contract.js'
import { FilterScan } from './filterScan.js'
import { followSource } from './followSource.js'
import type { Delegate } from './jobs.js'
import { Lifetime } from './lifetime.js'
import { absentRowError, locateUnsorted } from './locateRows.js'
import { checkFilterSize } from './matchRows.js'
import { ownSource } from './ownSource.js'
import { runSteps } from './pause.js'
import { PickCache, PickedRows } from './pickedRows.js'
import { progressReporter } from './progress.js'
import { columnTypeOf } from './readBatches.js'
import { sortableDataFrame } from './sortableDataFrame.js'
import { lookUp, type RowList } from './takeColumn.js'
import { traitsOf, withTraits } from './traits.js'
import { viewReader } from './viewReader.js'
import { WideningEvent } from './widening.js'

export interface FilteredDataFrame extends GrowingDataFrame, CachingFrame {
  locateRows: NonNullable<DataFrame['locateRows']>
}

/** Matches may lie far apart, so that each costs a page of its own. */
const READ_AHEAD = 1 / 8

/** Has the source do a job on the rows that match, once all of them are known. */
function narrowed(delegate: Delegate, list: RowList): Delegate {
  return async function* (job, control) {
    const matches = await list(Infinity, control.signal)
    yield* delegate({ ...job, rows: job.rows ? await lookUp(matches, job.rows, control.signal) : matches }, control)
  }
}

function unsortedView(source: ReadableFrame, filter: Filter, maxCacheBytes: number): FilteredDataFrame {
  const eventTarget = new EventTarget()
  const send = (type: string): void => { eventTarget.dispatchEvent(new Event(type)) }
  const report = progressReporter(eventTarget)
  const lifetime = new Lifetime()
  const cache = new PickCache(maxCacheBytes, eventTarget)
  /** After a change of the source the view keeps its length until the new scan says otherwise, so a table stays where it is. */
  let earlierRows = 0
  let announced = ''
  let rowsAtChange = source.numRows
  const tested = testsOf(compileFilter(source, filter))
  const testedTypes = (): string => JSON.stringify(tested.map(({ column }) => columnTypeOf(source, column)))
  let scannedTypes = testedTypes()

  function begin(): { scan: FilterScan, picked: PickedRows } {
    const scan: FilterScan = new FilterScan(source, filter, () => {
      announce()
      report({ task: 'filter', done: scan.scanned, total: source.complete === false ? undefined : source.numRows })
    })
    return { scan, picked: new PickedRows(source, cache, () => scan.rows, READ_AHEAD) }
  }
  let { scan, picked } = begin()

  function announce(): void {
    if (scan.complete) earlierRows = 0
    const state = [frame.numRows, frame.complete].join()
    if (state !== announced) send('numrowschange')
    announced = state
    send('resolve')
  }

  function invalidate(): void {
    earlierRows = Math.min(frame.numRows, source.numRows)
    // A file changes as it grows, each time that a column appears or widens. That comes to an end.
    lifetime.restart(source.numRows <= rowsAtChange)
    rowsAtChange = source.numRows
    scannedTypes = testedTypes()
    scan.stop()
    cache.blocks.clear();
    ({ scan, picked } = begin())
    announce()
    send('update')
  }

  const unfollow = followSource(source, eventTarget, {
    update(event) {
      if (!(event instanceof WideningEvent) || testedTypes() !== scannedTypes) {
        invalidate()
        return
      }
      // The same rows match.
      lifetime.restart(false)
      cache.blocks.clear()
      picked = new PickedRows(source, cache, () => scan.rows, READ_AHEAD)
      eventTarget.dispatchEvent(new WideningEvent())
    },
    numrowschange() {
      if (source.numRows < scan.scanned) invalidate()
      else announce()
    },
  })

  function run<T>(signal: AbortSignal | undefined, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    // A source with no events shrinks unheard.
    if (source.numRows < scan.scanned) invalidate()
    return lifetime.runFresh(signal, work)
  }

  const isLoaded = (row: number): boolean => row < scan.rows.length && scan.scanned <= source.numRows

  const frame: FilteredDataFrame = {
    get header() { return source.header },
    get numRows() { return Math.max(scan.rows.length, scan.complete ? 0 : earlierRows) },
    get complete() { return scan.complete },
    get columnTypes() { return source.columnTypes },
    get metadata() { return source.metadata },
    eventTarget,
    getRowNumber(at) {
      check.row(at)
      return isLoaded(at.row) ? picked.getRowNumber(at.row) : undefined
    },
    getCell(at) {
      check.row(at)
      check.column(at.column)
      return isLoaded(at.row) ? picked.getCell(at.row, at.column) : undefined
    },
    async fetch(want) {
      check.fetch(want)
      const { rowStart, rowEnd, columns } = want
      await run(want.signal, async signal => {
        await scan.until(() => scan.rows.length >= rowEnd, signal)
        await picked.fetch(rowStart, Math.min(rowEnd, scan.rows.length), columns ?? source.header, signal)
      })
    },
    async locateRows({ rowNumbers, orderBy, signal }) {
      checkOrderBy(frame, orderBy)
      return run(signal, async signal => {
        const rows = await locateUnsorted(source, rowNumbers, signal)
        const last = rows.reduce((most, row) => Math.max(most, row), -1)
        await scan.until(() => scan.scanned > last, signal)
        await runSteps(inSteps(0, rows.length, 16 * HEAVY_STEP, (from, to) => {
          for (let at = from; at < to; at++) {
            const row = lastAtMost(scan.rows, rows[at])
            if (scan.rows[row] !== rows[at]) throw absentRowError(rowNumbers[at])
            rows[at] = row
          }
        }), signal)
        return rows
      })
    },
    finish: () => run(undefined, signal => scan.until(() => false, signal)),
    cacheStats: () => cache.blocks.stats(),
    invalidate,
    close() {
      lifetime.close()
      unfollow()
      scan.stop()
      cache.blocks.clear()
    },
  }
  const check = argumentChecks(frame)
  announced = [frame.numRows, frame.complete].join()
  const { collator, delegate } = traitsOf(source)
  const listTo: RowList = async (rowEnd, signal) => {
    await run(signal, signal => scan.until(() => scan.rows.length >= rowEnd, signal))
    return scan.rows
  }
  return withTraits({
    batches: viewReader(source, listTo, true),
    delegate: delegate && narrowed(delegate, listTo),
    sparse: true,
    growsInBulk: true,
    collator,
  }, frame)
}

/**
 * The rows of a frame that pass a filter. The view grows as the source is scanned, which happens only as far as rows are
 * asked for. Row numbers stay those of the source. It is sortable if the source is.
 */
export function filterDataFrame(source: ReadableFrame, filter: Filter, options: { maxCacheBytes?: number } = {}): FilteredDataFrame {
  checkFrame(source)
  compileFilter(source, filter)
  const budget = cacheBudget(options.maxCacheBytes)
  const delegated = traitsOf(source).filtered?.(filter, budget)
  if (delegated) return delegated
  checkFilterSize(source.numRows)
  if (!source.sortable && !source.multiSort) return unsortedView(source, filter, budget)
  const view = unsortedView(source, filter, budget / 2)
  return ownSource(sortableDataFrame(view, { maxCacheBytes: budget / 2 }), view) as FilteredDataFrame
}
