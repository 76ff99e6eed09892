import { useState } from 'react'

/** Once a prop has been defined the parent controls it, and `undefined` then means none. */
export function useIsControlled(prop: unknown): boolean {
  const [wasDefined, setDefined] = useState(false)
  if (prop !== undefined && !wasDefined) setDefined(true)
  return wasDefined || prop !== undefined
}
