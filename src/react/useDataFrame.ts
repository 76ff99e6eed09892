import { useEffect, useState, type DependencyList } from 'react'
import { toError } from '../async/errors.js'
import type { ReadableFrame } from '../table/contract.js'
import { useLatest } from './hooks.js'

export interface DataFrameState<Frame> {
  data: Frame | undefined
  error: Error | undefined
  loading: boolean
}

export interface UseDataFrameOptions {
  /** The frame before stays open, and is still `data`, until the next one has opened. */
  keepPrevious?: boolean
}

interface Opened<Frame> {
  /** Absent once others have come. The same may come back, and then open anew. */
  deps?: DependencyList
  state: DataFrameState<Frame>
  /** Aborting it closes `state.data`. */
  owner?: AbortController
}

const LOADING = { data: undefined, error: undefined, loading: true }

function close(frame: object): void {
  (frame as { close?: () => unknown }).close?.()
}

/**
 * Opens a frame, and opens another whenever `deps` change. The one before is aborted if it is still opening, and
 * closed otherwise. Without `keepPrevious`, a frame is never returned for other `deps` than it was opened with.
 */
export function useDataFrame<Frame extends ReadableFrame>(
  open: (signal: AbortSignal) => Frame | Promise<Frame>,
  deps: DependencyList,
  { keepPrevious = false }: UseDataFrameOptions = {},
): DataFrameState<Frame> {
  const [opened, setOpened] = useState<Opened<Frame>>()
  /** Those of the frames that are open, the oldest first. */
  const [owners] = useState(() => new Set<AbortController>())
  const keeps = useLatest(keepPrevious)

  useEffect(() => {
    const owner = new AbortController()
    const { signal } = owner
    new Promise<Frame>(resolve => { resolve(open(signal)) }).then(data => {
      if (signal.aborted) {
        close(data)
        return
      }
      owners.add(owner)
      signal.addEventListener('abort', () => {
        owners.delete(owner)
        close(data)
      })
      setOpened({ deps, owner, state: { data, error: undefined, loading: false } })
    }, (thrown: unknown) => {
      if (!signal.aborted) setOpened(before => ({ ...before, deps, state: { data: before?.state.data, error: toError(thrown), loading: false } }))
    })
    return () => {
      // eslint-disable-next-line react-hooks/exhaustive-deps -- the latest option decides
      const isKept = keeps.current
      if (!isKept || !owners.has(owner)) owner.abort()
      if (!isKept) for (const earlier of owners) earlier.abort()
      setOpened(before => isKept && before ? { owner: before.owner, state: { ...LOADING, data: before.state.data } } : undefined)
    }
    // eslint-disable-next-line react-hooks/exhaustive-deps -- the caller lists what `open` depends on
  }, deps)

  // Only once the next frame is on screen, so that no table is left with a closed one.
  const shown = opened?.owner
  useEffect(() => {
    if (!shown || !owners.has(shown)) return
    for (const earlier of owners) {
      if (earlier === shown) break
      earlier.abort()
    }
  }, [owners, shown])

  useEffect(() => () => {
    for (const owner of owners) owner.abort()
    // Effects may run again, and must not find a closed frame.
    setOpened(undefined)
  }, [owners])

  if (opened?.deps?.length === deps.length && opened.deps.every((dep, index) => Object.is(dep, deps[index]))) return opened.state
  return keepPrevious && opened ? { ...LOADING, data: opened.state.data } : LOADING
}
