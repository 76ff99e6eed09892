import type { CacheStats, CachingFrame } from './contract.js'
import type { SortableDataFrame } from './sortableDataFrame.js'

/** Makes a sorted view the owner of its source, which nobody else holds: one `close`, one `invalidate`, one set of statistics. */
export function ownSource(view: SortableDataFrame, source: CachingFrame & { close(): void }): SortableDataFrame {
  const own = { ...view }
  return Object.assign(view, {
    cacheStats(): CacheStats {
      const stats = own.cacheStats()
      for (const [name, count] of Object.entries(source.cacheStats()) as [keyof CacheStats, number][]) stats[name] += count
      return stats
    },
    // The view hears the source's `update`.
    invalidate: () => { source.invalidate() },
    close() {
      own.close()
      source.close()
    },
  })
}
