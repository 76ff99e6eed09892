import type { ReactNode } from 'react'
import { toError } from '../../async/errors.js'
import { listen } from '../../async/listen.js'
import type { GridModel } from '../../grid/gridModel.js'
import type { GridView } from '../../grid/gridView.js'
import { countRows } from '../../grid/selection/rangeSums.js'
import { isCarrying } from '../../grid/selection/rowSelection.js'
import type { FeatureCode, Host, TableCall } from '../../react/feature.js'
import { PassingButton } from '../../react/markup/Notices.js'
import { lookupOf } from '../../table/lateSelection.js'
import { allLabels } from '../labels.js'
import css from '../toast.css?text'
import { setCopyData, writeLater, writeText } from './clipboard.js'
import { checkCopySize, CopyLimitError, copyTarget, fetchedText, loadedText, takesHtml, takesSelection, type CopiedText, type CopyBlock } from './copyText.js'
import { MAX_COPY_CELLS } from './exactCopy.js'

/** In milliseconds. A copy is confirmed if it had to wait, or if it changed cells, which takes longer to read. */
const CONFIRM_DELAY = 2000
const ESCAPED_DELAY = 10_000
const PROGRESS_INTERVAL = 100

/** A text that is `ready` waits for a click, since the browser would not take it late. */
type CopyStatus = { step: 'copying', done: number, total: number } | { step: 'ready' | 'copied', copied: CopiedText } | { step: 'failed', error: Error }

/** `onCopied` is called once the clipboard has the cells. */
export interface CopyCall extends TableCall { onCopied?: () => void }

interface Job extends Pick<CopyCall, 'onCopied'> {
  host: Host<CopyStatus>
  /** Aborts when the reader cancels, another copy begins, or the table goes on to other rows. */
  signal: AbortSignal
  show: (status: CopyStatus) => void
}

const running = new WeakMap<GridModel, AbortController>()

/** Ends whatever copy is under way, and gives what another needs. */
function restart(host: Host<CopyStatus>, view: GridView): Job {
  const controller = new AbortController()
  const { signal } = controller
  running.get(host.model)?.abort()
  running.set(host.model, controller)
  const unlisten = listen(view.signal, 'abort', () => { controller.abort() })
  signal.addEventListener('abort', () => {
    unlisten()
    host.setState(undefined)
  })
  if (view.signal.aborted) controller.abort()
  return { host, signal, show: status => { if (!signal.aborted) host.setState(status) } }
}

function confirm({ host, signal, show, onCopied }: Job, { escaped }: CopiedText): void {
  if (signal.aborted) return
  onCopied?.()
  show({ step: 'copied', copied: { text: '', escaped } })
  setTimeout(() => { if (!signal.aborted) host.setState(undefined) }, escaped > 0 ? ESCAPED_DELAY : CONFIRM_DELAY)
  if (escaped > 0) host.props.onEscape?.(escaped)
}

/** Needs a click or a key press that is under way. */
async function write(job: Job, copied: CopiedText): Promise<void> {
  await writeText(copied.text, job.host.scrollerRef.current?.ownerDocument ?? document, copied.exact)
  confirm(job, copied)
}

async function fetchAndCopy(job: Job, block: CopyBlock): Promise<void> {
  const { signal, show } = job
  const total = countRows(block.ranges)
  let done = 0
  const showProgress = (): void => { show({ step: 'copying', done, total }) }
  const timer = setInterval(showProgress, PROGRESS_INTERVAL)
  try {
    checkCopySize(block)
    showProgress()
    const promised = fetchedText(block, signal, rows => { done = rows })
    const [copied, isWritten] = await Promise.all([promised, writeLater(promised, takesHtml(block))])
    if (isWritten) confirm(job, copied)
    else show({ step: 'ready', copied })
  } catch (thrown) {
    show({ step: 'failed', error: toError(thrown) })
  } finally {
    clearInterval(timer)
  }
}

/** Until then, the selection's positions are those of other records. */
function copyOnceCarried(job: Job): void {
  const { host: { model }, signal, show } = job
  show({ step: 'copying', done: 0, total: Infinity })
  const stop = model.subscribe(() => {
    const { view } = model
    if (view.selection && isCarrying(view.selection) && !signal.aborted) return
    stop()
    copyView(job, view)
  })
  model.refresh()
}

/** Loaded cells go out within the `copy` event, unless there is none, or it ended while this code was on its way. */
function copyView(job: Job, view: GridView, event?: ClipboardEvent): void {
  const { model, props } = job.host
  if (job.signal.aborted) return
  if (view.selection && isCarrying(view.selection)) {
    event?.preventDefault()
    copyOnceCarried(job)
    return
  }
  const lookup = view.selected && takesSelection(view) ? lookupOf(view.selected) : undefined
  if (lookup?.isWhole === false) {
    event?.preventDefault()
    job.show({ step: 'copying', done: 0, total: Infinity })
    lookup.locate(job.signal).then(selected => {
      job.host.setState(undefined)
      copyView(job, { ...view, selected })
    }, (thrown: unknown) => { job.show({ step: 'failed', error: toError(thrown) }) })
    return
  }
  const target = copyTarget(view, props.escapeFormulas ?? true, model.source.outline)
  if (target === undefined) return
  event?.preventDefault()
  const editing = model.plugins.filter(plugin => 'cellAt' in plugin).at(0)
  if (!('text' in target)) target.shownCell = (row, column) => editing?.cellAt?.(row, column, !takesSelection(view))
  const copied = 'text' in target ? target : loadedText(target) ?? target
  if (!('text' in copied)) {
    void fetchAndCopy(job, copied)
  } else if (event?.eventPhase && event.clipboardData) {
    setCopyData(event.clipboardData, copied)
    if (copied.escaped > 0) confirm(job, copied)
    else job.onCopied?.()
  } else {
    write(job, copied).catch(() => { job.show({ step: 'ready', copied }) })
  }
}

function message(host: Host<CopyStatus>, status: CopyStatus): string {
  const labels = allLabels(host)
  switch (status.step) {
    case 'copying': return status.done > 0 ? `${labels.copying} ${labels.rowCount(status.done)}` : labels.copying
    case 'ready': return labels.copyReady
    case 'copied': return status.copied.escaped > 0 ? labels.copiedEscaped(status.copied.escaped) : labels.copied
    case 'failed': return status.error instanceof CopyLimitError ? labels.copyTooLarge(MAX_COPY_CELLS) : labels.copyFailed(status.error.message)
  }
}

function CopyToast(host: Host<CopyStatus>): ReactNode {
  const { state, view } = host
  if (!state) return null
  const labels = allLabels(host)
  const isBrief = state.step === 'copied' && state.copied.escaped === 0

  function copyNow(copied: CopiedText): void {
    const job = restart(host, view)
    write(job, copied).catch((thrown: unknown) => { job.show({ step: 'failed', error: toError(thrown) }) })
  }

  return (
    <div role="status" className="hightable-toast">
      {message(host, state)}
      {state.step === 'copying' && <progress value={state.total < Infinity ? state.done / state.total : undefined} aria-label={labels.copying} />}
      {state.step === 'ready' && <PassingButton table={host} label={labels.copy} action={() => { copyNow(state.copied) }} />}
      {!isBrief && <PassingButton table={host} label={state.step === 'copying' ? labels.cancel : labels.close} action={() => restart(host, view)} />}
    </div>
  )
}

export const copyCode: FeatureCode<CopyStatus> = {
  css,
  Toast: CopyToast,
  commands: {
    copy(host, { view, event, onCopied }: CopyCall) { copyView({ ...restart(host, view), onCopied }, view, event as ClipboardEvent) },
    /** Some browsers send no `copy` event where no text is selected. One that comes takes this job's place. */
    expectEvent(host, { view }) {
      const job = restart(host, view)
      setTimeout(() => { copyView(job, view) })
    },
  },
}
