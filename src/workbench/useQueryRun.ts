import { useEffect, useState } from 'react'
import { useLatest } from '../react/hooks.js'
import type { Catalog } from './editor/completion.js'
import type { WorkbenchProps } from './props.js'
import { QueryOpener } from './run/queryOpener.js'
import { OPENING, QueryRun, type RunState } from './run/queryRun.js'

/** What the reader last asked for. Each run is a new object, even of the same query. */
type Request = { query: string } | 'nothing' | 'cancel'

export interface Running {
  request: Request
  /** Absent when nothing is asked for. */
  state: RunState | undefined
  milliseconds: () => number
  run: (query: string) => void
  clear: () => void
  cancel: () => void
  count: () => void
  catalog: () => Catalog
}

/** Runs one query at a time, with the props of the moment at which it starts. No change of props starts or ends one. */
export function useQueryRun(props: WorkbenchProps, firstQuery: string | undefined): Running {
  const latest = useLatest(props)
  const [opener] = useState(() => new QueryOpener())
  const requestFor = (query: string | undefined): Request => query?.trim() ? { query } : 'nothing'
  const [request, setRequest] = useState(requestFor(firstQuery))
  const [heard, setHeard] = useState<{ request: Request, run: QueryRun, state: RunState }>()

  // The cleanup comes after the result has unmounted, so nothing that is drawn ever reads a closed frame.
  useEffect(() => {
    if (typeof request === 'string') return undefined
    let result: RunState['frame']
    let isCurrent = true
    const run: QueryRun = new QueryRun(state => {
      result = state.frame
      if (isCurrent) setHeard({ request, run, state })
    })
    const stop = (): void => { run.stop() }
    const hold = (): Promise<unknown> | undefined => result && latest.current.holdResult?.(result)
    void run.start(signal => {
      latest.current.onRun?.(request.query)
      return opener.open(request.query, latest.current, signal)
    })
    return () => {
      isCurrent = false
      setHeard(undefined)
      run.stopCounting()
      const held = hold()
      if (held) held.then(stop, stop)
      else stop()
    }
  }, [request, opener, latest])

  useEffect(() => () => { opener.release() }, [opener])

  const current = heard?.request === request ? heard : undefined
  const state = typeof request === 'string' ? undefined : current?.state ?? OPENING
  const error = state?.error
  useEffect(() => {
    if (error) latest.current.onError?.(error)
  }, [error, latest])

  return {
    request,
    state,
    milliseconds: () => current?.run.stopwatch.milliseconds() ?? 0,
    run: query => { setRequest(requestFor(query)) },
    clear: () => { setRequest('nothing') },
    cancel() {
      if (state?.isCounting) current?.run.stopCounting()
      else if (state?.isWorking) setRequest('cancel')
    },
    count: () => { void current?.run.count() },
    catalog: () => opener.catalog(latest.current),
  }
}
