import type { ReadableFrame } from './contract.js'
import { listen } from './listen.js'

/** Has a view hear of changes in its source, and pass on `resolve` and `progress`. Gives the function that ends this. */
export function followSource(source: ReadableFrame, eventTarget: EventTarget, on: Record<'update' | 'numrowschange', (event: Event) => void>): () => void {
  const listeners: [string, (event: Event) => void][] = [
    ...Object.entries(on),
    ['resolve', () => eventTarget.dispatchEvent(new Event('resolve'))],
    ['progress', event => eventTarget.dispatchEvent(new CustomEvent('progress', { detail: (event as CustomEvent<unknown>).detail }))],
  ]
  const removers = listeners.map(([type, listener]) => listen(source.eventTarget, type, listener))
  return () => {
    for (const remove of removers) remove()
  }
}
