import { useSyncExternalStore } from 'react'

const neverChanges = () => (): void => undefined

/** False on the server, and while hydrating, which has to begin from what the server drew. */
export function useIsInBrowser(): boolean {
  return useSyncExternalStore(neverChanges, () => true, () => false)
}
