import { useCallback, useState } from 'react'
import { useLatest } from '../hooks/useLatest.js'
import { loadedExtras, loadExtras, type Extras } from './loadExtras.js'

export interface ExtrasControl {
  /** Absent until this table has asked for them and they have come. */
  extras: Extras | undefined
  failure: Error | undefined
  /** Calls `act` at once if they have loaded, when they do otherwise, and never if that fails. It keeps its identity. */
  request: (act?: (extras: Extras) => void) => Promise<void>
}

export function useExtras(onError: (error: Error) => void): ExtrasControl {
  const [extras, setExtras] = useState<Extras>()
  const [failure, setFailure] = useState<Error>()
  const report = useLatest(onError)

  const request = useCallback(async (act?: (extras: Extras) => void) => {
    setFailure(undefined)
    const ready = loadedExtras ?? await loadExtras().catch((thrown: unknown) => {
      setFailure(thrown as Error)
      report.current(thrown as Error)
    })
    if (!ready) return
    setExtras(ready)
    act?.(ready)
  }, [report])

  return { extras, failure, request }
}
