/** One chunk, because these features share helpers. In Chromium a shared chunk that has failed to load cannot be tried again. */
export function loadOnDemand(): Promise<object> {
  return import('./onDemand.js')
}
