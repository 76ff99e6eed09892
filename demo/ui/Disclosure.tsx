import { useState, type ReactElement, type ReactNode } from 'react'

interface DisclosureProps {
  summary: ReactNode
  isOpenAtFirst?: boolean
  /** Drawn only while it is open. */
  children: () => ReactNode
}

export function Disclosure({ summary, isOpenAtFirst = false, children }: DisclosureProps): ReactElement {
  const [isOpen, setOpen] = useState(isOpenAtFirst)
  return (
    <details open={isOpen} onToggle={({ target, currentTarget }) => { if (target === currentTarget) setOpen(currentTarget.open) }}>
      <summary>{summary}</summary>
      {isOpen && <div className="nested">{children()}</div>}
    </details>
  )
}
