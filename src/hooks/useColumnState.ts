import { useMemo, useState } from 'react'
import { sameItems } from '../grid/compare.js'

/** State that lasts while the frames have the same columns and `scope` is the same. It is `undefined` until it is set. */
export function useColumnState<T>(header: readonly string[], scope?: string): [T | undefined, (value: T) => void] {
  const [state, setState] = useState<{ header: readonly string[], scope: string | undefined, value: T }>()
  const isCurrent = useMemo(() => state !== undefined && state.scope === scope && sameItems(state.header, header), [state, header, scope])
  if (state && !isCurrent) setState(undefined)
  return [isCurrent ? state?.value : undefined, value => { setState({ header, scope, value }) }]
}
