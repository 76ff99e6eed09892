import type { ReadableFrame } from './contract.js'

/** Has a view hear of changes in its source, and pass on `resolve` and `progress`. Gives the function that ends this. */
export function followSource(source: ReadableFrame, eventTarget: EventTarget, on: Record<'update' | 'numrowschange', () => void>): () => void {
  const listeners: [string, (event: Event) => void][] = [
    ...Object.entries(on),
    ['resolve', () => eventTarget.dispatchEvent(new Event('resolve'))],
    ['progress', event => eventTarget.dispatchEvent(new CustomEvent('progress', { detail: (event as CustomEvent<unknown>).detail }))],
  ]
  for (const [type, listener] of listeners) source.eventTarget?.addEventListener(type, listener)
  return () => {
    for (const [type, listener] of listeners) source.eventTarget?.removeEventListener(type, listener)
  }
}
