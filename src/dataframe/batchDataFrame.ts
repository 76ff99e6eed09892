import { batchBytes, type ColumnBatch } from '../columns/batch.js'
import { batchValue } from '../columns/batchValue.js'
import type { ColumnRange, ColumnSource, SourceSchema } from '../columns/columnSource.js'
import { lastAtMost } from '../columns/lastAtMost.js'
import type { ColumnType } from '../values/columnType.js'
import { ByteCache } from './byteCache.js'
import { argumentChecks } from './checkArguments.js'
import type { CacheStats, DataFrame, FetchRange } from './contract.js'
import { abortError, closedError, toError } from './errors.js'
import { LatestRanges } from './latestRanges.js'
import { SharedWork } from './sharedWork.js'
import { withTraits, type BatchReader } from './traits.js'

export interface BatchDataFrame extends DataFrame {
  columnTypes: Record<string, ColumnType>
  eventTarget: EventTarget
  cacheStats(): CacheStats
  /** Forgets all that is cached. */
  invalidate(): void
  /** Forgets all that is cached, aborts running fetches and refuses later ones. */
  close(): void
}

function segmentEnd({ numRows, segmentStarts }: SourceSchema, segment: number): number {
  return segmentStarts.at(segment + 1) ?? numRows
}

/** The unit of reading and caching. Blocks start afresh in each segment, so no read touches an unwanted one. */
function blockAt(schema: SourceSchema, column: number, rowNumber: number): ColumnRange {
  const { columns, segmentStarts } = schema
  const segment = lastAtMost(segmentStarts, rowNumber)
  const { blockRows } = columns[column]
  const rowStart = rowNumber - (rowNumber - segmentStarts[segment]) % blockRows
  return { column, rowStart, rowEnd: Math.min(rowStart + blockRows, segmentEnd(schema, segment)) }
}

function keyOf({ column, rowStart }: ColumnRange): string {
  return `${column}:${rowStart}`
}

/** Blocks that one fetch reads at a time, so that a fetch of everything does not flood its source. */
const MAX_CONCURRENT_BLOCKS = 128
/** A scan wants every row, so it takes longer strides than a screen does. */
const BLOCKS_PER_SCAN = 16

/** The DataFrame of a column source: it keeps blocks of batches, and makes a value when a cell is asked for. */
export function batchDataFrame(source: ColumnSource, maxCacheBytes: number): BatchDataFrame {
  const { schema } = source
  const header = schema.columns.map(({ name }) => name)
  const check = argumentChecks({ header, numRows: schema.numRows })
  const cache = new ByteCache<ColumnBatch[]>(maxCacheBytes)
  const loading = new Map<string, SharedWork<void>>()
  const eventTarget = new EventTarget()
  const latest = new LatestRanges(cache)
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
    if (closed) throw closedError()
    const blocks: ColumnRange[] = []
    for (const column of check.fetch(want)) {
      for (let rowNumber = want.rowStart; rowNumber < want.rowEnd; rowNumber = blocks[blocks.length - 1].rowEnd) {
        blocks.push(blockAt(schema, column, rowNumber))
      }
    }
    if (blocks.length === 0) return
    await latest.hold(want.signal, pin => {
      pin(blocks.map(keyOf))
      return loadAll(blocks, want.signal)
    })
  }

  /** Scans go past the cache, so that they do not push out what is on screen. */
  const batches: BatchReader = {
    sliceEnd: (name, rowStart) => {
      const { blockRows } = schema.columns[check.column(name)]
      return Math.min(rowStart + blockRows * BLOCKS_PER_SCAN, segmentEnd(schema, lastAtMost(schema.segmentStarts, rowStart)))
    },
    async read(name, rowStart, rowEnd, signal = new AbortController().signal) {
      if (closed) throw closedError()
      const [column] = check.fetch({ rowStart, rowEnd, columns: [name] })
      return source.read({ column, rowStart, rowEnd }, signal)
    },
  }

  return withTraits<BatchDataFrame>({ batches, keepsRowNumbers: true }, {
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
  })
}
