import { sampledBytes, valueBatch, type ColumnBatch } from '../columns/batch.js'
import { batchValue } from '../columns/batchValue.js'
import { takeRows } from '../columns/takeRows.js'
import { ByteCache } from './byteCache.js'
import type { ReadableFrame, ResolvedValue } from './contract.js'
import { throwIfAborted } from './errors.js'
import { gatherCells } from './gatherCells.js'
import { LatestRanges } from './latestRanges.js'
import { isPauseDue, pause, runSteps } from './pause.js'
import { SharedWork } from './sharedWork.js'
import { takeColumn } from './takeColumn.js'
import { pickable, traitsOf, type FrameTraits, type Pickable } from './traits.js'

/** From a frame that only has `fetch`, each row may cost a request, so little is read ahead. */
const FETCHED_BLOCK_ROWS = 8

/** What the row lists of one view share. */
export class PickCache {
  readonly blocks: ByteCache<ColumnBatch>
  readonly latest: LatestRanges
  lists = 0

  constructor(maxBytes: number, readonly eventTarget: EventTarget) {
    this.blocks = new ByteCache(maxBytes)
    this.latest = new LatestRanges(this.blocks)
  }
}

/** A column, or `null` for the row numbers. */
type Column = string | null
/** Positions `start` up to `end` of the list. */
interface Block { start: number, end: number }

/** Reads the rows of `source` that a list names. Where the source may drop a cell, a copy is kept in blocks. */
export class PickedRows {
  private readonly id: number
  private readonly traits: FrameTraits
  private readonly batches: Pickable | undefined
  private readonly loading = new Map<string, SharedWork<void>>()

  /** The list may grow at its end. `readAhead` is the size of a block, as a multiple of the source's own. */
  constructor(
    private readonly source: ReadableFrame,
    private readonly cache: PickCache,
    private readonly list: () => Uint32Array,
    private readonly readAhead: number,
  ) {
    this.id = cache.lists++
    this.traits = traitsOf(source)
    this.batches = pickable(this.traits)
  }

  getCell(row: number, column: string): ResolvedValue | undefined {
    return this.traits.keepsCells ? this.source.getCell({ row: this.list()[row], column }) : this.cached(row, column)
  }

  getRowNumber(row: number): ResolvedValue<number> | undefined {
    return this.traits.keepsRowNumbers ? this.source.getRowNumber({ row: this.list()[row] }) : this.cached(row, null)
  }

  async fetch(rowStart: number, rowEnd: number, names: readonly string[], signal: AbortSignal | undefined): Promise<void> {
    const { traits, cache } = this
    const columns: Column[] = [...traits.keepsCells ? [] : new Set(names), ...traits.keepsRowNumbers ? [] : [null]]
    if (rowStart >= rowEnd || columns.length === 0) return
    await cache.latest.hold(signal, async pin => {
      const waits = new Set<SharedWork<void>>()
      /** Columns that lack the same blocks share their fetches. A column of batches is read, and fails, alone. */
      const groups = new Map<string, { columns: Column[], blocks: Block[] }>()
      for (const [index, column] of columns.entries()) {
        const blocks = await this.missingBlocks(column, rowStart, rowEnd, pin, waits, signal)
        if (blocks.length === 0) continue
        const name = this.batches && column !== null ? `column ${index}` : blocks.map(({ start }) => start).join()
        const group = groups.get(name) ?? { columns: [], blocks }
        group.columns.push(column)
        groups.set(name, group)
      }
      // During a pause, work that was under way may have lost its last caller.
      if ([...waits].some(work => work.abandoned)) return this.fetch(rowStart, rowEnd, names, signal)
      for (const group of groups.values()) waits.add(this.load(group.columns, group.blocks))
      const results = await Promise.allSettled([...waits].map(work => work.wait(signal)))
      throwIfAborted(signal)
      for (const result of results) if (result.status === 'rejected') throw result.reason
    })
  }

  private blockRows(column: Column): number {
    const { batches } = this
    return batches && column !== null ? Math.ceil(batches.blockRows(column) * this.readAhead) : FETCHED_BLOCK_ROWS
  }

  private key(column: Column, start: number): string {
    return column === null ? `${this.id} ${start}` : `${this.id} ${start} ${column}`
  }

  private cached(row: number, column: Column): ResolvedValue | undefined {
    const index = row % this.blockRows(column)
    const batch = this.cache.blocks.peek(this.key(column, row - index))
    return batch && index < batch.length ? { value: batchValue(batch, index) } : undefined
  }

  /** Pins the blocks of a range, and adds the work that is already loading some to `waits`. */
  private async missingBlocks(
    column: Column,
    rowStart: number,
    rowEnd: number,
    pin: (keys: string[]) => void,
    waits: Set<SharedWork<void>>,
    signal: AbortSignal | undefined,
  ): Promise<Block[]> {
    const blockRows = this.blockRows(column)
    const blocks: Block[] = []
    for (let start = rowStart - rowStart % blockRows, count = 1; start < rowEnd; start += blockRows, count++) {
      if (count % 256 === 0 && isPauseDue()) await pause(signal)
      const key = this.key(column, start)
      const end = Math.min(start + blockRows, this.list().length)
      pin([key])
      if (start + (this.cache.blocks.get(key)?.length ?? 0) >= Math.min(end, rowEnd)) continue
      const running = this.loading.get(`${end} ${key}`)
      if (running && !running.abandoned) waits.add(running)
      else blocks.push({ start, end })
    }
    return blocks
  }

  private load(columns: Column[], blocks: Block[]): SharedWork<void> {
    const keys = columns.flatMap(column => blocks.map(({ start, end }) => `${end} ${this.key(column, start)}`))
    const work = new SharedWork<void>(signal => this.gather(columns, blocks, signal).finally(() => {
      for (const key of keys) if (this.loading.get(key) === work) this.loading.delete(key)
    }))
    for (const key of keys) this.loading.set(key, work)
    return work
  }

  private async gather(columns: Column[], blocks: Block[], signal: AbortSignal): Promise<void> {
    const { source, cache, batches } = this
    const rows = new Uint32Array(blocks.reduce((count, { start, end }) => count + end - start, 0))
    let offset = 0
    for (const { start, end } of blocks) rows.set(this.list().subarray(start, end), (offset += end - start) - (end - start))
    const gathered = batches && columns[0] !== null
      ? [await takeColumn(batches, columns[0], rows, signal)]
      : (await gatherCells(source, rows, columns, signal)).map(valueBatch)
    for (const [index, whole] of gathered.entries()) {
      offset = 0
      for (const { start, end } of blocks) {
        const first = (offset += end - start) - (end - start)
        const batch = blocks.length === 1 ? whole : await partOf(whole, first, end - start, signal)
        const key = this.key(columns[index], start)
        throwIfAborted(signal)
        // While the list grows, a shorter copy of a block may be the last to arrive.
        if (batch.length > (cache.blocks.peek(key)?.length ?? 0)) cache.blocks.set(key, batch, sampledBytes(batch))
      }
    }
    cache.eventTarget.dispatchEvent(new Event('resolve'))
  }
}

async function partOf(whole: ColumnBatch, start: number, length: number, signal: AbortSignal): Promise<ColumnBatch> {
  await pause(signal)
  if (whole.vector.layout === 'values') return valueBatch(whole.vector.data.slice(start, start + length))
  return runSteps(takeRows([whole], Uint32Array.from({ length }, (_, index) => start + index), 0), signal)
}
