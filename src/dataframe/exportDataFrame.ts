import { checkRange } from './checkArguments.js'
import { checkColumns, checkFrame, checkHeader, checkOrderBy, shown } from './checkFrame.js'
import type { OrderBy, ReadableFrame, Selection } from './contract.js'
import { abortError } from './errors.js'
import { exportText } from './exportText.js'
import { listen } from './listen.js'
import { progressReporter, type OnProgress } from './progress.js'

export interface ExportOptions {
  format: 'csv' | 'tsv' | 'jsonl'
  /** Default: the header. */
  columns?: readonly string[]
  orderBy?: OrderBy
  /** Positions in the rows as `orderBy` shows them. Default: every row. */
  selection?: Selection
  /** In CSV and TSV, puts `'` before text that a spreadsheet would run. Default: true. */
  escapeFormulas?: boolean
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

/** Every row, loaded or not, as UTF-8 text with exact values. Rows are read only as fast as the stream is; cancelling it ends the work. */
export function exportDataFrame(frame: ReadableFrame, options: ExportOptions): ReadableStream<Uint8Array<ArrayBuffer>> {
  checkFrame(frame)
  const { format, columns = frame.header, orderBy, selection, escapeFormulas = true, signal, onProgress } = options
  if (!['csv', 'tsv', 'jsonl'].includes(format)) throw new RangeError(`The format of an export is "csv", "tsv" or "jsonl", not ${shown(format)}.`)
  checkColumns(frame, columns)
  checkHeader(columns)
  checkOrderBy(frame, orderBy)
  const ranges = selection && checkedRanges(frame, selection)
  const selected = ranges?.reduce((rows, { start, end }) => rows + end - start, 0)
  const plan = { format, columns: options.columns && [...columns], escapeFormulas, ranges }
  const controller = new AbortController()
  const chunks = exportText(frame, plan, { orderBy, signal: controller.signal })
  const report = progressReporter(frame.eventTarget, onProgress)
  let done = 0

  function stop(): void {
    controller.abort()
    void chunks.return(undefined)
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
        const next = await chunks.next()
        if (controller.signal.aborted) return
        if (next.done) {
          report({ task: 'export', done, total: done })
          stream.close()
          stop()
          return
        }
        done += next.value.rows
        const total = selected ?? (frame.complete === false ? undefined : frame.numRows)
        if (done !== total) report({ task: 'export', done, total })
        stream.enqueue(next.value.bytes)
      } catch (error) {
        stop()
        throw error
      }
    },
    cancel: stop,
  }, { highWaterMark: 0 })
}
