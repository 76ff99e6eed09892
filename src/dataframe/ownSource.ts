import type { CacheStats, CachingFrame } from './contract.js'
import type { SortableDataFrame } from './sortableDataFrame.js'

/** Makes a sorted view the owner of what lies under it, the nearest first: one `close`, one `invalidate`, one set of statistics. */
export function ownSource(view: SortableDataFrame, ...layers: (CachingFrame & { close(): void })[]): SortableDataFrame {
  const own = { ...view }
  return Object.assign(view, {
    cacheStats(): CacheStats {
      const stats = own.cacheStats()
      for (const layer of layers) for (const [name, count] of Object.entries(layer.cacheStats()) as [keyof CacheStats, number][]) stats[name] += count
      return stats
    },
    invalidate() {
      // The view hears its source's `update`, by when all below that has to be empty.
      for (const layer of [...layers].reverse()) layer.invalidate()
    },
    close() {
      for (const layer of [own, ...layers]) layer.close()
    },
  })
}
