import { abortError } from '../async/abort.js'
import { listen } from '../async/listen.js'
import { progressReporter, type OnProgress } from '../async/progress.js'
import { noColumnsError, runExport, type ExportChunk, type ExportPlan } from '../jobs/export.js'
import type { Job } from '../jobs/job.js'
import { checkColumns, checkRange } from '../table/checkArguments.js'
import { checkFrame, checkHeader, checkOrderBy, shown } from '../table/checkFrame.js'
import type { OrderBy, ReadableFrame, Selection } from '../table/contract.js'
import { lookupOf } from '../table/lateSelection.js'
import { rangesUpTo } from '../table/openSelection.js'
import { readToEnd } from '../table/scanTable.js'
import { openFrom } from '../table/selectionMarks.js'
import { tableOf } from '../table/tableOf.js'

/** The options of an export in any format. */
export interface ExportScope {
  /** Default: the header. */
  columns?: readonly string[]
  orderBy?: OrderBy
  /** Positions in the rows as `orderBy` shows them. Default: every row. */
  selection?: Selection
  signal?: AbortSignal
  /** `done` and `total` count rows. */
  onProgress?: OnProgress
}

function checkedRanges(frame: ReadableFrame, selection: Selection): Selection['ranges'] {
  const { ranges } = Object(selection) as Partial<Selection>
  if (!Array.isArray(ranges)) throw new TypeError(`A selection has to be { ranges }, not ${shown(selection)}.`)
  let last = 0
  return ranges.map(({ start, end }) => {
    checkRange(start, end, frame.numRows, frame.complete === false)
    if (start < last) throw new RangeError(`The ranges of a selection have to be in order and apart, but ${start} to ${end} follows one that ends at ${last}.`)
    last = end
    return { start, end }
  })
}

/** Checks the options at once, and asks for a chunk only when the stream is read. */
export function exportStream<Style extends object>(
  frame: ReadableFrame,
  options: ExportScope,
  job: Job<ExportPlan & Style, ExportChunk>,
  style: Style,
  onEscape?: (count: number) => void,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  checkFrame(frame)
  const { columns = frame.header, orderBy, selection, signal, onProgress } = options
  checkColumns(frame, columns)
  checkHeader(columns)
  // A file that is still being read may yet gain columns.
  if (columns.length === 0 && (options.columns || frame.complete !== false)) throw noColumnsError()
  checkOrderBy(frame, orderBy)
  const plan = { ...style, columns: options.columns && [...columns], ranges: selection && checkedRanges(frame, selection) }
  const controller = new AbortController()
  const chunks = allChunks()
  const report = progressReporter(frame.eventTarget, onProgress)
  let done = 0
  let escaped = 0
  let selected: number | undefined

  async function* allChunks(): AsyncGenerator<ExportChunk> {
    const table = tableOf(frame, orderBy)
    // A selection by keys knows only the rows that were loaded.
    const lookup = selection && lookupOf(selection)
    if (lookup) plan.ranges = (await lookup.locate(controller.signal)).ranges
    // Select all also takes the rows that the frame had yet to find.
    if (selection && openFrom(selection) !== undefined) {
      await readToEnd(table, controller.signal, () => { report({ task: 'export', done: 0 }) })
      plan.ranges = rangesUpTo(selection, frame.numRows)
    }
    selected = plan.ranges?.reduce((rows, { start, end }) => rows + end - start, 0)
    yield* runExport(job, table, plan, { signal: controller.signal, onProgress: report })
  }

  function stop(): void {
    controller.abort()
    void chunks.return(undefined)
  }

  async function nextBytes(): Promise<Uint8Array<ArrayBuffer> | undefined> {
    for (;;) {
      const next = await chunks.next()
      if (next.done || controller.signal.aborted) return undefined
      done += next.value.rows
      escaped += next.value.escaped ?? 0
      const total = selected ?? (frame.complete === false ? undefined : frame.numRows)
      if (done !== total) report({ task: 'export', done, total })
      if (next.value.bytes.length > 0) return next.value.bytes
    }
  }

  return new ReadableStream({
    start(stream) {
      const abort = (): void => {
        stream.error(abortError())
        stop()
      }
      if (signal?.aborted) abort()
      else listen(controller.signal, 'abort', listen(signal, 'abort', abort))
    },
    async pull(stream) {
      try {
        const bytes = await nextBytes()
        if (controller.signal.aborted) return
        if (bytes) {
          stream.enqueue(bytes)
          return
        }
        report({ task: 'export', done, total: done })
        if (escaped > 0) onEscape?.(escaped)
        stream.close()
        stop()
      } catch (error) {
        stop()
        throw error
      }
    },
    cancel: stop,
  }, { highWaterMark: 0 })
}
