import { Component, type RefObject } from 'react'
import { activeElement, focusCursor } from './input/cells.js'

/**
 * Keeps focus on the cursor's cell through renders that remove or reuse the focused node. It is a class because no
 * hook runs before React changes the DOM, and afterwards there is no telling where focus was.
 */
export class FocusKeeper extends Component<{ scrollerRef: RefObject<HTMLElement | null> }> {
  override getSnapshotBeforeUpdate(): boolean {
    const scroller = this.props.scrollerRef.current
    return scroller?.contains(activeElement(scroller)) ?? false
  }

  override componentDidUpdate(_props: unknown, _state: unknown, hadFocus: boolean): void {
    const scroller = this.props.scrollerRef.current
    if (!hadFocus || !scroller) return
    const active = activeElement(scroller)
    // Something that this render mounted has taken it.
    if (active && active !== scroller.ownerDocument.body && !scroller.contains(active)) return
    focusCursor(scroller)
  }

  override render(): null {
    return null
  }
}
