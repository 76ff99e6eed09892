import { useEffect, useState, type DependencyList } from 'react'
import { toError } from '../async/errors.js'
import type { ReadableFrame } from '../table/contract.js'

export interface DataFrameState<Frame> {
  data: Frame | undefined
  error: Error | undefined
  loading: boolean
}

const LOADING = { data: undefined, error: undefined, loading: true }

function close(frame: object): void {
  (frame as { close?: () => unknown }).close?.()
}

/**
 * Opens a frame, and opens another whenever `deps` change. The one before is aborted if it is still opening, and
 * closed otherwise. A frame is never returned for other `deps` than it was opened with.
 */
export function useDataFrame<Frame extends ReadableFrame>(
  open: (signal: AbortSignal) => Frame | Promise<Frame>,
  deps: DependencyList,
): DataFrameState<Frame> {
  const [opened, setOpened] = useState<{ deps: DependencyList, state: DataFrameState<Frame> }>()

  useEffect(() => {
    const controller = new AbortController()
    const { signal } = controller
    new Promise<Frame>(resolve => { resolve(open(signal)) }).then(data => {
      if (signal.aborted) {
        close(data)
        return
      }
      signal.addEventListener('abort', () => { close(data) })
      setOpened({ deps, state: { data, error: undefined, loading: false } })
    }, (thrown: unknown) => {
      if (!signal.aborted) setOpened({ deps, state: { data: undefined, error: toError(thrown), loading: false } })
    })
    return () => {
      controller.abort()
      // The same deps may come back, and must not find a closed frame.
      setOpened(undefined)
    }
    // eslint-disable-next-line react-hooks/exhaustive-deps -- the caller lists what `open` depends on
  }, deps)

  return opened?.deps.length === deps.length && opened.deps.every((dep, index) => Object.is(dep, deps[index])) ? opened.state : LOADING
}
