import type { Progress } from 'hightable'
import { useEffect, useState, type ReactElement } from 'react'
import { messageOf } from '../workspace/workspace.js'
import { Busy } from './Busy.js'

/** `signal` also aborts when the result is no longer shown, which is the time to close what it holds. */
export type Work<Result> = (signal: AbortSignal, onProgress: (progress: Progress) => void) => Promise<Result>

interface Outcome<Result> { work: Work<Result>, result?: Result, error?: string, progress?: Progress }

/** Runs memoized work. Until there is a result, `notice` shows its progress with Cancel, or else why it ended, with a way to begin again. */
export function useWork<Result>(work: Work<Result> | undefined, label: string): { result?: Result, notice?: ReactElement } {
  const [outcome, setOutcome] = useState<Outcome<Result>>()
  const { result, error, progress }: Partial<Outcome<Result>> = outcome?.work === work ? outcome ?? {} : {}
  const isStopped = error !== undefined

  useEffect(() => {
    if (!work || isStopped) return
    const controller = new AbortController()
    const tell = (news: Partial<Outcome<Result>>): void => { if (!controller.signal.aborted) setOutcome({ work, ...news }) }
    let isDone = false
    work(controller.signal, progress => { if (!isDone) tell({ progress }) })
      .finally(() => { isDone = true })
      .then(result => { tell({ result }) }, (thrown: unknown) => { tell({ error: messageOf(thrown) }) })
    return () => { controller.abort() }
  }, [work, isStopped])

  if (!work || result !== undefined) return { result }
  if (!isStopped) return { notice: <Busy label={label} progress={progress} onCancel={() => { setOutcome({ work, error: '' }) }} /> }
  return {
    notice: (
      <span className="stopped">
        {error ? <span role="alert" className="error">{error}</span> : 'Cancelled.'}
        <button type="button" className="link" onClick={() => { setOutcome(undefined) }}>Try again</button>
      </span>
    ),
  }
}
