import { useState } from 'react'

/** Once a prop has been defined the parent controls it for good, and `undefined` then means none. */
export function useIsControlled(value: unknown): boolean {
  const [wasDefined, setWasDefined] = useState(value !== undefined)
  if (!wasDefined && value !== undefined) setWasDefined(true)
  return wasDefined || value !== undefined
}
