import { useState, type ReactElement, type ReactNode } from 'react'
import { grouped } from './text.js'

const PAGE_ITEMS = 100

/** Draws the first items of a list that may be very long, and more on request. */
export function Paged<Item>({ items, children }: { items: readonly Item[], children: (shown: Item[]) => ReactNode }): ReactElement {
  const [count, setCount] = useState(PAGE_ITEMS)
  return (
    <>
      {children(items.slice(0, count))}
      {items.length > count && (
        <button type="button" className="link" onClick={() => { setCount(count * 2) }}>Show more ({grouped(items.length - count)} left)</button>
      )}
    </>
  )
}
