import { useEffect, useReducer, type ReactElement } from 'react'
import type { WorkbenchLabels } from './labels.js'
import type { RunState } from './run/queryRun.js'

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
export function RunStatus({ state, isCancelled, milliseconds, labels, onCount }: RunStatusProps): ReactElement {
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
