import { toError } from '../../async/errors.js'
import { copyTarget, loadedText, type CopiedText, type CopyBlock } from '../../grid/copyText.js'
import { checkCopySize, CopyLimitError, fetchedText } from '../../grid/fetchedText.js'
import type { GridModel } from '../../grid/gridModel.js'
import type { GridView } from '../../grid/gridView.js'
import { isCarrying } from '../../grid/rowSelection.js'
import { countRows } from '../../grid/selection.js'
import { writeLater, writeText } from './clipboard.js'

/** Milliseconds for which a copy that had to wait is confirmed. */
const CONFIRM_DELAY = 2000
/** The notice of changed cells takes longer to read. */
const ESCAPED_DELAY = 10_000
const PROGRESS_INTERVAL = 100

/** An object with `text` is fetched, and waits for a click, since the browser would not take it late. */
export type CopyStatus = { done: number, total: number } | 'copied' | 'tooLarge' | CopiedText | { escaped: number } | Error

export interface CopyJob {
  /** Aborts when the reader cancels, or another copy begins. */
  signal: AbortSignal
  page: Document
  escapes: boolean
  onEscape: ((count: number) => void) | undefined
  show: (status: CopyStatus | undefined) => void
}

function end({ signal, show }: CopyJob, status: CopyStatus): void {
  if (!signal.aborted) show(status)
}

function confirm({ signal, show, onEscape }: CopyJob, { escaped }: CopiedText): void {
  if (signal.aborted) return
  show(escaped > 0 ? { escaped } : 'copied')
  const timer = setTimeout(() => { show(undefined) }, escaped > 0 ? ESCAPED_DELAY : CONFIRM_DELAY)
  signal.addEventListener('abort', () => { clearTimeout(timer) })
  if (escaped > 0) onEscape?.(escaped)
}

/** For the click on the Copy button. */
export function copyNow(job: CopyJob, copied: CopiedText): void {
  writeText(copied.text, job.page).then(() => { confirm(job, copied) }, (thrown: unknown) => { end(job, toError(thrown)) })
}

/** A copy that could not go out in a `copy` event: there was none, or its cells were not at hand. */
async function copySlowly(job: CopyJob, { frame }: GridModel, target: CopyBlock | CopiedText): Promise<void> {
  if (job.signal.aborted) return
  if ('text' in target) {
    await writeText(target.text, job.page).then(() => { confirm(job, target) }, () => { end(job, target) })
    return
  }
  const total = countRows(target.ranges)
  let done = 0
  const showProgress = (): void => { end(job, { done, total }) }
  const timer = setInterval(showProgress, PROGRESS_INTERVAL)
  try {
    checkCopySize(target, frame.numRows)
    showProgress()
    const promised = fetchedText(frame, target, job.escapes, job.signal, rows => { done = rows })
    const [copied, isWritten] = await Promise.all([promised, writeLater(promised.then(({ text }) => text))])
    if (isWritten) confirm(job, copied)
    else end(job, copied)
  } catch (thrown) {
    end(job, thrown instanceof CopyLimitError ? 'tooLarge' : toError(thrown))
  } finally {
    clearInterval(timer)
  }
}

/** Until then, the selection's positions are those of other records. */
function copyOnceCarried(job: CopyJob, model: GridModel): void {
  function check(): void {
    const { view } = model
    if (view.selection && isCarrying(view.selection) && !job.signal.aborted) return
    stop()
    if (!job.signal.aborted) copy(job, model, view, undefined)
  }

  end(job, { done: 0, total: Infinity })
  const stop = model.subscribe(check)
  check()
}

/** Loaded cells go out within the `copy` event, unless that ended while this code was on its way. */
export function copy(job: CopyJob, model: GridModel, view: GridView, event: ClipboardEvent | undefined): void {
  if (view.selection && isCarrying(view.selection)) {
    event?.preventDefault()
    copyOnceCarried(job, model)
    return
  }
  const target = copyTarget(view)
  if (target === undefined) return
  event?.preventDefault()
  const copied = typeof target === 'string' ? { text: target, escaped: 0 } : loadedText(model.frame, target, job.escapes) ?? target
  if ('text' in copied && event?.eventPhase && event.clipboardData) {
    event.clipboardData.setData('text/plain', copied.text)
    if (copied.escaped > 0) confirm(job, copied)
  } else {
    void copySlowly(job, model, copied)
  }
}
