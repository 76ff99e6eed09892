import { forwardRef, useEffect, useImperativeHandle, useMemo, useReducer, useRef, useState, type CSSProperties, type ReactElement } from 'react'
import { HighTable } from '../features/index.js'
import { useStyleSheet } from '../react/hooks.js'
import { workbenchLabels, type WorkbenchLabels } from './labels.js'
import type { WorkbenchHandle, WorkbenchProps } from './props.js'
import { QueryEditor, type EditorHandle } from './QueryEditor.js'
import type { RunState } from './run/queryRun.js'
import { RUN_KEYS } from './runKey.js'
import css from './styles/index.css?text'
import { useQueryRun } from './useQueryRun.js'

interface RunStatusProps {
  state: RunState | undefined
  isCancelled: boolean
  milliseconds: () => number
  labels: WorkbenchLabels
  onCount: () => void
}

/** Milliseconds between readings of the clock. */
const TICK = 100

function summary({ frame, numRows, isComplete, error }: RunState, labels: WorkbenchLabels): string[] {
  const rows = frame && (numRows > 0 || isComplete) ? [labels.rows(numRows, isComplete)] : []
  if (error) return [labels.failed, ...rows]
  return rows.length > 0 ? rows : [labels.running]
}

/** The row count and the time. It renders on its own while the clock runs, so the result does not. */
function RunStatus({ state, isCancelled, milliseconds, labels, onCount }: RunStatusProps): ReactElement {
  const isWorking = state?.isWorking ?? false
  const [, tick] = useReducer((count: number) => count + 1, 0)
  useEffect(() => {
    if (!isWorking) return undefined
    const timer = setInterval(tick, TICK)
    return () => { clearInterval(timer) }
  }, [isWorking])

  const parts = state ? [...summary(state, labels), labels.duration(milliseconds())] : isCancelled ? [labels.cancelled] : []
  const canCount = state !== undefined && state.numRows > 0 && !state.isComplete && !state.isCounting && !state.error
  return (
    <div className="hightable-run-status">
      {isWorking && <span className="hightable-spinner" />}
      {/* While it is busy, a screen reader keeps quiet about each tick. */}
      <span role="status" aria-busy={isWorking}>{parts.join(' · ')}</span>
      {canCount && <button type="button" className="hightable-link" onClick={onCount}>{labels.countAll}</button>}
    </div>
  )
}

/** The editor holds every line break as one character, and an error's position has to agree with it. */
function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, '\n')
}

/** The table shows its errors itself, and the workbench reports those of the query. */
const ignore = (): void => undefined

/** A SQL editor above its result. It fills its parent. */
export const SqlWorkbench = /* @__PURE__ */ forwardRef<WorkbenchHandle, WorkbenchProps>(function SqlWorkbench(props, ref): ReactElement {
  const { autoRun = false, readOnly = false, toolbar, renderResult, className, style } = props
  const labels = workbenchLabels(props.labels)
  const rootRef = useRef<HTMLDivElement>(null)
  const editorRef = useRef<EditorHandle>(null)
  const cancelRef = useRef<HTMLButtonElement>(null)
  const defaultQuery = withLineFeeds(props.defaultQuery ?? '')
  const [ownText, setOwnText] = useState(defaultQuery)
  const text = withLineFeeds(props.query ?? ownText)
  const { request, state, milliseconds, run, clear, cancel, count, catalog } = useQueryRun(props, autoRun ? text : undefined)

  useStyleSheet(css, rootRef)
  useImperativeHandle(ref, () => ({ run: () => { run(text) }, cancel, focus: selection => editorRef.current?.focus(selection) }))

  function change(next: string): void {
    setOwnText(next)
    if (next !== props.query) props.onQueryChange?.(next)
  }

  function reset(): void {
    if (!readOnly && text !== defaultQuery) change(defaultQuery)
    if (autoRun) run(readOnly ? text : defaultQuery)
    else clear()
  }

  const { error, frame, isWorking = false } = state ?? {}
  // A position means nothing in any other text than the one that ran.
  const isAsRun = typeof request === 'object' && request.query === text
  const problem = useMemo(() => isAsRun && error?.position ? { ...error.position, message: error.message } : undefined, [isAsRun, error])

  return (
    <div ref={rootRef} className={className ? `hightable-workbench ${className}` : 'hightable-workbench'} style={style}>
      <QueryEditor ref={editorRef} text={text} readOnly={readOnly} problem={problem} labels={labels} catalog={catalog} onChange={change} onRun={run} />
      <div className="hightable-bar">
        {/* A button that is disabled outright would drop focus as the run ends. */}
        <button
          type="button"
          className="hightable-action hightable-run"
          title={labels.runHint}
          aria-keyshortcuts={RUN_KEYS}
          aria-disabled={!text.trim()}
          onClick={() => { run(text) }}
        >
          {labels.run}
        </button>
        <button ref={cancelRef} type="button" className="hightable-action" aria-disabled={!isWorking} onClick={cancel}>{labels.cancel}</button>
        <button type="button" className="hightable-action" onClick={reset}>{labels.reset}</button>
        {toolbar !== undefined && <div className="hightable-tools">{toolbar}</div>}
        <RunStatus
          state={state}
          isCancelled={request === 'cancel'}
          milliseconds={milliseconds}
          labels={labels}
          onCount={() => { cancelRef.current?.focus(); count() }}
        />
      </div>
      {error && (
        <div className="hightable-problem" tabIndex={0}>
          <span role="alert">{error.message}</span>
          {' '}
          {problem && <button type="button" className="hightable-link" onClick={() => editorRef.current?.focus(problem)}>{labels.showInQuery}</button>}
        </div>
      )}
      {frame && (
        <div className="hightable-result" style={{ '--_rows': state?.isComplete ? state.numRows : undefined } as CSSProperties}>
          {renderResult ? renderResult(frame) : <HighTable data={frame} focus={false} find aria-label={labels.result} onError={ignore} />}
        </div>
      )}
      {!frame && !error && <div className="hightable-result"><p className="hightable-no-result">{state ? labels.running : labels.notRun}</p></div>}
    </div>
  )
})
