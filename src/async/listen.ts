type Listener = (event: Event) => void
interface Entry { listener?: Listener }
interface Shared { listeners: Set<Entry>, relay: Listener }

const shared = /* @__PURE__ */ new WeakMap<EventTarget, Map<string, Shared>>()

/**
 * Adds a listener, and gives the function that removes it. Ours share one place on the target, since Node warns of a
 * leak at the eleventh, and one signal may serve a read of each of many columns.
 */
export function listen(target: EventTarget | undefined, type: string, listener: Listener): () => void {
  if (!target) return () => undefined
  const types = shared.get(target) ?? new Map<string, Shared>()
  shared.set(target, types)
  const place: Shared = types.get(type) ?? {
    listeners: new Set(),
    relay(event) {
      for (const entry of [...place.listeners]) entry.listener?.(event)
    },
  }
  if (place.listeners.size === 0) target.addEventListener(type, place.relay)
  types.set(type, place)
  const entry: Entry = { listener }
  place.listeners.add(entry)
  return () => {
    // The relay lasts as long as the target, and keeps the first entry through this scope.
    entry.listener = undefined
    if (place.listeners.delete(entry) && place.listeners.size === 0) target.removeEventListener(type, place.relay)
  }
}
