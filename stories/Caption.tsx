import type { ReactElement, ReactNode } from 'react'

/** A line above the table: what to try, or what the table has reported. */
export function Caption({ children }: { children: ReactNode }): ReactElement {
  return <div style={{ display: 'flex', flexWrap: 'wrap', alignItems: 'center', gap: 8, padding: 10, fontSize: 14 }}>{children}</div>
}
