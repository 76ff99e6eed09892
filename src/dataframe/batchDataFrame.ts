import { batchBytes, type ColumnBatch } from '../columns/batch.js'
import { batchValue } from '../columns/batchValue.js'
import type { ColumnRange, ColumnSource, SourceSchema } from '../columns/columnSource.js'
import { lastAtMost } from '../columns/lastAtMost.js'
import type { ColumnType } from '../values/columnType.js'
import { ByteCache } from './byteCache.js'
import { argumentChecks } from './checkArguments.js'
import type { CacheStats, DataFrame, FetchRange } from './contract.js'
import { abortError, toError } from './errors.js'
import { SharedWork } from './sharedWork.js'

export interface BatchDataFrame extends DataFrame {
  columnTypes: Record<string, ColumnType>
  eventTarget: EventTarget
  cacheStats(): CacheStats
  /** Forgets all that is cached. */
  invalidate(): void
  /** Forgets all that is cached, aborts running fetches and refuses later ones. */
  close(): void
}

/** The unit of reading and caching. Blocks start afresh in each segment, so no read touches an unwanted one. */
function blockAt({ numRows, columns, segmentStarts }: SourceSchema, column: number, rowNumber: number): ColumnRange {
  const segment = lastAtMost(segmentStarts, rowNumber)
  const { blockRows } = columns[column]
  const rowStart = rowNumber - (rowNumber - segmentStarts[segment]) % blockRows
  return { column, rowStart, rowEnd: Math.min(rowStart + blockRows, segmentStarts.at(segment + 1) ?? numRows) }
}

function keyOf({ column, rowStart }: ColumnRange): string {
  return `${column}:${rowStart}`
}

/** Blocks that one fetch reads at a time, so that a fetch of everything does not flood its source. */
const MAX_CONCURRENT_BLOCKS = 128

/** The DataFrame of a column source: it keeps blocks of batches, and makes a value when a cell is asked for. */
export function batchDataFrame(source: ColumnSource, maxCacheBytes: number): BatchDataFrame {
  const { schema } = source
  const header = schema.columns.map(({ name }) => name)
  const check = argumentChecks(header, schema.numRows)
  const cache = new ByteCache<ColumnBatch[]>(maxCacheBytes)
  const loading = new Map<string, SharedWork<void>>()
  const eventTarget = new EventTarget()
  /** Unpins the blocks of each fetch that has ended. They stay until a fetch that began later has ended too. */
  const endedFetches = new Set<() => void>()
  let closed = false

  function load(block: ColumnRange): SharedWork<void> {
    const key = keyOf(block)
    const running = loading.get(key)
    if (running && !running.abandoned) return running
    const work = new SharedWork<void>(async signal => {
      const batches = await source.read(block, signal).finally(() => {
        if (loading.get(key) === work) loading.delete(key)
      })
      if (closed) return
      cache.set(key, batches, batches.reduce((bytes, batch) => bytes + batchBytes(batch), 0))
      eventTarget.dispatchEvent(new Event('resolve'))
    })
    loading.set(key, work)
    return work
  }

  /** A column that fails does not hold back the others. */
  async function loadAll(blocks: ColumnRange[], signal: AbortSignal | undefined): Promise<void> {
    const errors = new Map<number, Error>()
    let next = 0
    await Promise.all(blocks.slice(0, MAX_CONCURRENT_BLOCKS).map(async () => {
      while (next < blocks.length && !signal?.aborted && !closed) {
        const block = blocks[next++]
        if (errors.has(block.column) || cache.get(keyOf(block))) continue
        await load(block).wait(signal).catch((error: unknown) => errors.set(block.column, toError(error)))
      }
    }))
    if (signal?.aborted || closed) throw abortError()
    const distinct = [...new Map([...errors.values()].map(error => [error.message, error])).values()]
    if (distinct.length > 1) throw new AggregateError(distinct, distinct.map(({ message }) => message).join(' '))
    if (distinct.length === 1) throw distinct[0]
  }

  async function fetch(want: FetchRange): Promise<void> {
    if (closed) throw new Error('This frame is closed.')
    const blocks: ColumnRange[] = []
    for (const column of check.fetch(want)) {
      for (let rowNumber = want.rowStart; rowNumber < want.rowEnd; rowNumber = blocks[blocks.length - 1].rowEnd) {
        blocks.push(blockAt(schema, column, rowNumber))
      }
    }
    if (blocks.length === 0) return
    const earlier = [...endedFetches]
    const unpin = cache.pin(blocks.map(keyOf))
    try {
      await loadAll(blocks, want.signal)
    } finally {
      if (want.signal?.aborted) {
        unpin()
      } else {
        endedFetches.add(unpin)
        for (const unpinEarlier of earlier) if (endedFetches.delete(unpinEarlier)) unpinEarlier()
      }
    }
  }

  return {
    header,
    numRows: schema.numRows,
    columnTypes: Object.fromEntries(schema.columns.map(({ name, type }) => [name, type])),
    eventTarget,
    fetch,
    getRowNumber(at) {
      check.row(at)
      return { value: at.row }
    },
    getCell(at) {
      check.row(at)
      const block = blockAt(schema, check.column(at.column), at.row)
      let index = at.row - block.rowStart
      for (const batch of cache.peek(keyOf(block)) ?? []) {
        if (index < batch.length) return { value: batchValue(batch, index) }
        index -= batch.length
      }
      return undefined
    },
    cacheStats: () => cache.stats(),
    invalidate() {
      cache.clear()
      eventTarget.dispatchEvent(new Event('update'))
    },
    close() {
      closed = true
      for (const work of loading.values()) work.abort()
      cache.clear()
    },
  }
}
