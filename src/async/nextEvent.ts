import { abortable } from './abort.js'
import { listen } from './listen.js'

/** Resolves at the next event of this type. It also ends as soon as `orElse` does, or `signal` aborts. */
export async function nextEvent(target: EventTarget | undefined, type: string, signal: AbortSignal | undefined, orElse?: () => Promise<void>): Promise<void> {
  let unlisten: (() => void) | undefined
  const heard = new Promise(resolve => { unlisten = listen(target, type, resolve) })
  await abortable(orElse ? Promise.race([orElse(), heard]) : heard, signal).finally(unlisten)
}
