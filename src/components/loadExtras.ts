import type * as extrasModule from './extras/index.js'

export type Extras = typeof extrasModule

export let loadedExtras: Extras | undefined
let loading: Promise<Extras> | undefined

/** Chromium never fetches an address again once its import has failed, but it names the address. */
async function importAfresh(thrown: unknown): Promise<Extras> {
  const address = /imported module: (http[^?\s]+)/.exec(String(thrown))?.[1]
  const module = address ? await import(/* @vite-ignore */ /* webpackIgnore: true */ `${address}?retry=${Date.now()}`) as Partial<Extras> : {}
  if (!module.Overlays) throw thrown
  return module as Extras
}

/** All tables share one load. A failure is not kept, so the next call tries again. */
export function loadExtras(): Promise<Extras> {
  return loading ??= import('./extras/index.js').catch(importAfresh).then(extras => loadedExtras = extras, (cause: unknown) => {
    loading = undefined
    throw new Error('Part of the table\'s code could not be loaded. Retry, or reload the page.', { cause })
  })
}

/** For what can do without them: nothing renders, and a failure goes unreported. */
export function prefetchExtras(then?: (extras: Extras) => void): void {
  loadExtras().then(then, () => undefined)
}
