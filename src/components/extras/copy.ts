import type { ReadableFrame, Selection } from '../../dataframe/contract.js'
import { toError } from '../../dataframe/thrown.js'
import { copyTarget, loadedText, type CopyBlock } from '../../grid/copyText.js'
import { checkCopySize, CopyLimitError, fetchedText } from '../../grid/fetchedText.js'
import type { GridView } from '../../grid/gridView.js'
import { writeLater, writeText } from './clipboard.js'

/** Milliseconds for which a copy that had to wait is confirmed. */
const CONFIRM_DELAY = 2000

/** An object with `text` is fetched, and waits for a click, since the browser would not take it late. */
export type CopyStatus = 'copying' | 'copied' | 'tooLarge' | { text: string } | Error

export interface CopyJob {
  /** Aborts when the reader cancels, or another copy begins. */
  signal: AbortSignal
  page: Document
  show: (status: CopyStatus | undefined) => void
}

function end({ signal, show }: CopyJob, status: CopyStatus): void {
  if (signal.aborted) return
  show(status)
  if (status !== 'copied') return
  const timer = setTimeout(() => { show(undefined) }, CONFIRM_DELAY)
  signal.addEventListener('abort', () => { clearTimeout(timer) })
}

/** For the click on the Copy button. */
export function copyNow(job: CopyJob, text: string): void {
  writeText(text, job.page).then(() => { end(job, 'copied') }, (thrown: unknown) => { end(job, toError(thrown)) })
}

/** A copy that could not go out in a `copy` event: there was none, or its cells were not at hand. */
async function copySlowly(job: CopyJob, frame: ReadableFrame, target: CopyBlock | string): Promise<void> {
  if (job.signal.aborted) return
  if (typeof target === 'string') {
    end(job, await writeText(target, job.page).then(() => 'copied' as const, () => ({ text: target })))
    return
  }
  try {
    checkCopySize(target)
    job.show('copying')
    const promised = fetchedText(frame, target, job.signal)
    const [text, isWritten] = await Promise.all([promised, writeLater(promised)])
    end(job, isWritten ? 'copied' : { text })
  } catch (thrown) {
    end(job, thrown instanceof CopyLimitError ? 'tooLarge' : toError(thrown))
  }
}

/** Loaded cells go out within the `copy` event, unless that ended while this code was on its way. */
export function copy(job: CopyJob, frame: ReadableFrame, view: GridView, selection: Selection, event: ClipboardEvent | undefined): void {
  const target = copyTarget(view, selection)
  if (target === undefined) return
  event?.preventDefault()
  const text = typeof target === 'string' ? target : loadedText(frame, target)
  if (text !== undefined && event?.eventPhase && event.clipboardData) event.clipboardData.setData('text/plain', text)
  else void copySlowly(job, frame, text ?? target)
}
