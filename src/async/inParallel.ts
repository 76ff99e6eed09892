import { throwIfAborted } from './abort.js'
import { listen } from './listen.js'

/** Works through `items`, `limit` at a time. The first failure aborts the rest. */
export async function inParallel<Item>(
  items: readonly Item[],
  limit: number,
  signal: AbortSignal | undefined,
  work: (item: Item, signal: AbortSignal, index: number) => Promise<void>,
): Promise<void> {
  throwIfAborted(signal)
  const controller = new AbortController()
  const abort = (): void => { controller.abort() }
  const unlisten = listen(signal, 'abort', abort)
  let next = 0
  try {
    await Promise.all(items.slice(0, limit).map(async () => {
      while (next < items.length) {
        throwIfAborted(controller.signal)
        await work(items[next], controller.signal, next++)
      }
    }))
  } catch (error) {
    abort()
    throw error
  } finally {
    unlisten()
  }
}
