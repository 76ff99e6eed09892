import type { GridModel } from '../grid/gridModel.js'
import { useBrowserLayoutEffect } from './useBrowserLayoutEffect.js'

/** Lets the model fetch, and has it follow its frame's events. Comes after the first measurement. */
export function useFrameEvents(model: GridModel): void {
  useBrowserLayoutEffect(() => {
    const target = model.frame.eventTarget
    let cancel: (() => void) | undefined

    function refresh(): void {
      cancel = undefined
      model.refresh()
    }

    // A frame may send an event for each cell. One read for each painted frame is enough.
    function onEvent(event: Event): void {
      model.hear(event.type, (event as CustomEvent).detail)
      cancel ??= beforePaint(refresh)
    }

    const types = ['resolve', 'numrowschange', 'update', 'progress']
    for (const type of types) target?.addEventListener(type, onEvent)
    model.connect()
    return () => {
      for (const type of types) target?.removeEventListener(type, onEvent)
      cancel?.()
      model.disconnect()
    }
  }, [model])
}

/** Gives a function that cancels the call. jsdom has no animation frames unless it is asked to. */
function beforePaint(callback: () => void): () => void {
  if (typeof requestAnimationFrame === 'undefined') {
    const timer = setTimeout(callback)
    return () => { clearTimeout(timer) }
  }
  const frame = requestAnimationFrame(callback)
  return () => { cancelAnimationFrame(frame) }
}
