import { useEffect, useRef, useState, type RefObject } from 'react'
import { focusCursor, isTyping } from './cells.js'

/** Takes focus on mount if asked to. Gives a function that takes it after the next render, when whatever held it has closed. */
export function useFocusRequests(scrollerRef: RefObject<HTMLElement | null>, focusesOnMount: boolean, hasCells: boolean): () => void {
  const [request, setRequest] = useState(focusesOnMount ? 0 : undefined)
  // Effects run again when a hidden tree shows, which is no new request.
  const met = useRef<number>(undefined)

  useEffect(() => {
    const scroller = scrollerRef.current
    if (!scroller || !hasCells || request === met.current) return
    met.current = request
    if (request !== 0 || !isTyping(scroller.ownerDocument)) focusCursor(scroller)
  }, [request, hasCells, scrollerRef])

  return () => { setRequest((count = 0) => count + 1) }
}
