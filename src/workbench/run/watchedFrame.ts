import type { DataFrame, FetchRange } from '../../table/contract.js'
import { rememberWrapper } from '../../table/frameOf.js'

export type ResultFrame = DataFrame & { close(): void, finish?(): Promise<void> }

/** Gets each read as it starts, and gives what its caller is to wait for. */
export type Watcher = (want: FetchRange, read: () => Promise<void>) => Promise<void>

/** The same frame, with all of its own members and its fast paths, whose reads pass through `watch`. */
export function watchedFrame(frame: ResultFrame, watch: Watcher): ResultFrame {
  const finish = frame.finish?.bind(frame)
  const replaced: Partial<Record<PropertyKey, unknown>> & Partial<ResultFrame> = {
    getCell: at => frame.getCell(at),
    fetch: want => watch(want, () => frame.fetch(want)),
    finish: finish && (() => watch({ rowStart: 0, rowEnd: Infinity, columns: [] }, finish)),
  }
  const watched = new Proxy(frame, { get: (_, key): unknown => Object.hasOwn(replaced, key) ? replaced[key] : Reflect.get(frame, key) })
  rememberWrapper(watched, frame)
  return watched
}
