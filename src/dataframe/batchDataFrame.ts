import { batchBytes, type ColumnBatch } from '../columns/batch.js'
import { batchValue } from '../columns/batchValue.js'
import type { ColumnRange, ColumnSource, SourceSchema } from '../columns/columnSource.js'
import { lastAtMost } from '../columns/lastAtMost.js'
import type { ColumnType } from '../values/columnType.js'
import { ByteCache } from './byteCache.js'
import { argumentChecks } from './checkArguments.js'
import type { CacheStats, DataFrame, FetchRange } from './contract.js'
import { abortable, abortError, closedError, toError } from './errors.js'
import { untilClosed, type Delegate } from './jobs.js'
import { LatestRanges } from './latestRanges.js'
import { SharedWork } from './sharedWork.js'
import { segmentEnd, sourceReader } from './sourceReader.js'
import { withTraits } from './traits.js'
import { markGuessed, WideningEvent } from './widening.js'

export interface BatchDataFrame extends DataFrame {
  columnTypes: Record<string, ColumnType>
  eventTarget: EventTarget
  /** Has a source that grows read to its end. */
  finish(): Promise<void>
  cacheStats(): CacheStats
  /** Forgets all that is cached. */
  invalidate(): void
  /** Forgets all that is cached, aborts running fetches and refuses later ones. */
  close(): void
}

/** The unit of reading and caching. Blocks start afresh in each segment, so no read touches an unwanted one. */
function blockAt(schema: SourceSchema, column: number, rowNumber: number): ColumnRange {
  const { columns, segmentStarts } = schema
  const segment = lastAtMost(segmentStarts, rowNumber)
  const { blockRows } = columns[column]
  const rowStart = rowNumber - (rowNumber - segmentStarts[segment]) % blockRows
  return { column, rowStart, rowEnd: Math.min(rowStart + blockRows, segmentEnd(schema, segment)) }
}

/** The members of a frame that follow its source's schema. */
function shapeOf({ columns, numRows, complete }: SourceSchema): Pick<BatchDataFrame, 'header' | 'numRows' | 'columnTypes' | 'complete'> {
  const columnTypes = Object.fromEntries(columns.map(({ name, type }) => [name, type]))
  return { header: columns.map(({ name }) => name), numRows, columnTypes, ...complete !== undefined && { complete } }
}

/** Blocks that one fetch reads at a time, so that a fetch of everything does not flood its source. */
const MAX_CONCURRENT_BLOCKS = 128

/**
 * The DataFrame of a column source: it keeps blocks of batches, and makes a value when a cell is asked for.
 * Its members change as the source grows, so add to it with `Object.assign`, and do not copy it.
 */
export function batchDataFrame(source: ColumnSource, maxCacheBytes: number, delegate?: Delegate): BatchDataFrame {
  let { schema } = source
  const shape = shapeOf(schema)
  const check = argumentChecks(shape)
  const cache = new ByteCache<ColumnBatch[]>(maxCacheBytes)
  const loading = new Map<string, SharedWork<void>>()
  const eventTarget = new EventTarget()
  const latest = new LatestRanges(cache)
  const closing = new AbortController()
  let closed = false

  /** What was read under an older revision is never looked up again, and leaves the cache in its turn. */
  function keyOf({ column, rowStart }: ColumnRange): string {
    return `${column}:${rowStart}:${schema.columns[column].revision ?? 0}`
  }

  function markTypes(): void {
    // Only a format that guesses has warnings.
    if (schema.warnings) markGuessed(frame.columnTypes, () => closed ? undefined : frame)
  }

  source.watch?.(() => {
    const before = schema
    schema = source.schema
    const isRevised = schema.columns.some(({ revision }, index) => index >= before.columns.length || revision !== before.columns[index].revision)
    const isReread = before.columns.some(({ revision, type }, index) =>
      revision !== schema.columns[index].revision && JSON.stringify(type) === JSON.stringify(schema.columns[index].type))
    const { header, columnTypes, ...extent } = shapeOf(schema)
    Object.assign(shape, extent, isRevised && { columnTypes }, header.length > shape.header.length && { header })
    markTypes()
    if (isRevised) eventTarget.dispatchEvent(isReread ? new Event('update') : new WideningEvent())
    if (schema.numRows !== before.numRows || schema.complete !== before.complete) eventTarget.dispatchEvent(new Event('numrowschange'))
  })

  async function grow(rowEnd: number, signal: AbortSignal | undefined): Promise<void> {
    if (closed) throw closedError()
    if (schema.complete !== false || rowEnd <= schema.numRows) return
    await abortable(source.grow?.(rowEnd, signal) ?? Promise.resolve(), closing.signal)
  }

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

  function blocksOf(want: FetchRange): ColumnRange[] {
    const blocks: ColumnRange[] = []
    for (const column of check.fetch(want)) {
      for (let rowNumber = want.rowStart; rowNumber < Math.min(want.rowEnd, schema.numRows); rowNumber = blocks[blocks.length - 1].rowEnd) {
        blocks.push(blockAt(schema, column, rowNumber))
      }
    }
    return blocks
  }

  async function fetch(want: FetchRange): Promise<void> {
    if (closed) throw closedError()
    if (schema.complete === false && want.rowEnd > schema.numRows) {
      check.fetch(want)
      await grow(want.rowEnd, want.signal)
    }
    await latest.hold(want.signal, async pin => {
      // A column may widen or appear meanwhile, and the range has to be readable as it then is.
      for (let types; types !== shape.columnTypes;) {
        types = shape.columnTypes
        const blocks = blocksOf(want)
        if (blocks.length === 0) return
        pin(blocks.map(keyOf))
        await loadAll(blocks, want.signal)
      }
    })
  }

  const members: Omit<BatchDataFrame, keyof typeof shape> = {
    eventTarget,
    fetch,
    finish: () => grow(Infinity, undefined),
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
      closing.abort()
      for (const work of loading.values()) work.abort()
      cache.clear()
    },
  }
  const jobs = delegate && untilClosed(delegate, closing.signal)
  const traits = { batches: sourceReader(source, jobs), delegate: jobs, keepsRowNumbers: true, growsInBulk: true }
  const frame = withTraits<BatchDataFrame>(traits, Object.assign(shape, members))
  markTypes()
  return frame
}
