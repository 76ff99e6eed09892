import { throwIfAborted } from '../async/abort.js'
import { toError } from '../async/errors.js'
import { inParallel } from '../async/inParallel.js'
import { isPauseDue, pause } from '../async/pause.js'
import { SharedWork } from '../async/sharedWork.js'
import { batchBytes, sampledBytes, type ColumnBatch } from '../columns/batch.js'
import { batchValue } from '../columns/batchValue.js'
import { ByteCache } from './byteCache.js'
import { ChangedError } from './change.js'
import type { CacheStats, ResolvedValue } from './contract.js'

/** A column's name, or `null` for the row numbers. */
export type ColumnRef = string | null

export interface WantedCells { rowStart: number, rowEnd: number, columns: readonly ColumnRef[] }

/** The unit of loading and caching: rows `start` up to `end` of a `part`, which is a column or names those that come together. */
export interface BlockRange { part: ColumnRef, start: number, end: number }

export interface Block {
  /** Less than its range where the rows ended early. */
  length: number
  bytes: number
  cell(index: number, column: ColumnRef): ResolvedValue | undefined
}

/** How a table's cells fall into blocks, and how those are read. */
export interface BlockLayout<Kept extends Block> {
  blockAt(row: number, column: ColumnRef): BlockRange
  /** Which of the missing blocks share a read. By default none do. */
  join?(missing: BlockRange[]): BlockRange[][]
  /** Gives a block for each range. */
  read(ranges: BlockRange[], signal: AbortSignal): Promise<Kept[]>
  /** The most reads that one load has under way. */
  parallel: number
  /** Called once they are readable. */
  onLoad(ranges: BlockRange[], blocks: Kept[]): void
}

/** Keeps the blocks with these keys, present or yet to come, for as long as their range is the latest. */
export type Pin = (keys: string[]) => void

interface Owned { owner: object, part: ColumnRef }
interface Loading extends Owned { work: SharedWork<void> }

/** The blocks of a table and its orders, under one budget of bytes. */
export class BlockCache {
  readonly entries: ByteCache<Owned & { block: Block }>
  readonly loading = new Map<string, Loading>()
  owners = 0
  /** What unpins each fetch that has ended. Its blocks stay until a fetch that began later has ended too. */
  private readonly ended = new Set<(() => void)[]>()

  constructor(maxBytes: number) {
    this.entries = new ByteCache(maxBytes)
  }

  /** Runs one fetch, and keeps the contract's promise that the latest range stays readable even over the budget. */
  async asLatest(signal: AbortSignal | undefined, fetch: (pin: Pin) => Promise<void>): Promise<void> {
    const earlier = [...this.ended]
    const own: (() => void)[] = []
    try {
      await fetch(keys => { if (keys.length > 0) own.push(this.entries.pin(keys)) })
    } finally {
      const isLatest = !signal?.aborted && own.length > 0
      if (isLatest) this.ended.add(own)
      for (const unpin of isLatest ? earlier.filter(unpins => this.ended.delete(unpins)).flat() : own) unpin()
    }
  }

  /** Drops these blocks, and aborts their loads. */
  forget(test: (block: Owned) => boolean): void {
    this.entries.removeWhere(test)
    for (const [key, load] of this.loading) if (test(load) && this.loading.delete(key)) load.work.abort()
  }

  stats(): CacheStats {
    return this.entries.stats()
  }
}

/** One table's blocks in a cache. Loads share their reads, and a read is aborted once nobody waits for it. */
export class Blocks<Kept extends Block = Block> {
  private readonly id: number

  constructor(private readonly cache: BlockCache, private readonly layout: BlockLayout<Kept>) {
    this.id = cache.owners++
  }

  peek(row: number, column: ColumnRef): ResolvedValue | undefined {
    const range = this.layout.blockAt(row, column)
    return this.get(range)?.cell(row - range.start, column)
  }

  get(range: BlockRange): Kept | undefined {
    return this.cache.entries.peek(this.keyOf(range))?.block as Kept | undefined
  }

  put(range: BlockRange, block: Kept): void {
    this.cache.entries.set(this.keyOf(range), { owner: this, part: range.part, block }, block.bytes)
  }

  /** Drops all, or the blocks of some parts. */
  forget(parts?: readonly ColumnRef[]): void {
    this.cache.forget(({ owner, part }) => owner === this && (parts?.includes(part) ?? true))
  }

  /** Loads a range of rows that exist, as the latest. */
  fetch(range: WantedCells, signal: AbortSignal | undefined): Promise<void> {
    return this.cache.asLatest(signal, pin => this.load(range, signal, pin))
  }

  /** Loads a range. A part that fails does not hold back the others. */
  async load({ rowStart, rowEnd, columns }: WantedCells, signal: AbortSignal | undefined, pin?: Pin): Promise<void> {
    const { cache, layout } = this
    const covers = (block: Block | undefined, { start, end }: BlockRange): boolean => start + (block?.length ?? 0) >= Math.min(end, rowEnd)
    const missing: BlockRange[] = []
    const keys = new Set<string>()
    for (const column of columns) {
      for (let row = rowStart, range: BlockRange; row < rowEnd; row = range.end) {
        range = layout.blockAt(row, column)
        const key = this.keyOf(range)
        if (keys.has(key)) break
        keys.add(key)
        pin?.([key])
        if (!covers(cache.entries.get(key)?.block, range)) missing.push(range)
        if (keys.size % 256 === 0 && isPauseDue()) await pause(signal)
      }
    }
    const errors = new Map<ColumnRef, Error>()
    await inParallel(this.joined(missing), layout.parallel, signal, async (group, signal) => {
      const [{ part }] = group
      if (errors.has(part)) return
      const works = this.worksFor(group.filter(range => !covers(this.get(range), range)))
      await Promise.all(works.map(work => work.wait(signal))).catch((error: unknown) => errors.set(part, errors.get(part) ?? toError(error)))
    })
    throwIfAborted(signal)
    const distinct = [...new Map([...errors.values()].map(error => [error.message, error])).values()]
    if (distinct.length === 1) throw distinct[0]
    if (distinct.length > 1) throw new AggregateError(distinct, distinct.map(({ message }) => message).join(' '))
  }

  private keyOf({ part, start }: BlockRange): string {
    return part === null ? `${this.id} ${start}` : `${this.id} ${start} ${part}`
  }

  /** A table that grows may want more of a block than a read under way will bring. */
  private loadKeyOf(range: BlockRange): string {
    return `${range.end} ${this.keyOf(range)}`
  }

  private joined(ranges: BlockRange[]): BlockRange[][] {
    return this.layout.join?.(ranges) ?? ranges.map(range => [range])
  }

  /** The reads that bring these blocks: those under way, and new ones for the rest. */
  private worksFor(ranges: BlockRange[]): SharedWork<void>[] {
    const running = ranges.map(range => this.cache.loading.get(this.loadKeyOf(range))?.work).map(work => work?.abandoned ? undefined : work)
    const begun = this.joined(ranges.filter((_, at) => !running[at])).map(group => this.begin(group))
    return [...new Set(running.filter(work => work !== undefined)), ...begun]
  }

  private begin(ranges: BlockRange[]): SharedWork<void> {
    const { cache: { loading }, layout } = this
    /** Ends a range's load, and tells whether it was still wanted. */
    const end = (range: BlockRange): boolean => loading.get(this.loadKeyOf(range))?.work === work && loading.delete(this.loadKeyOf(range))
    const work: SharedWork<void> = new SharedWork(signal => layout.read(ranges, signal).then(blocks => {
      const wanted = ranges.map(end)
      // Of two copies of a block that grows, the shorter may be the last to arrive.
      for (const [at, range] of ranges.entries()) if (wanted[at] && blocks[at].length >= (this.get(range)?.length ?? 0)) this.put(range, blocks[at])
      if (wanted.includes(false)) throw new ChangedError()
      layout.onLoad(ranges, blocks)
    }, (error: unknown) => {
      throw ranges.map(end).includes(false) ? new ChangedError() : error
    }))
    for (const range of ranges) loading.set(this.loadKeyOf(range), { owner: this, part: range.part, work })
    return work
  }
}

/** The block of one column's consecutive batches. A value is made when its cell is asked for. */
export function batchBlock(batches: ColumnBatch[], bytesOf: typeof batchBytes = sampledBytes): Block {
  return {
    length: batches.reduce((rows, { length }) => rows + length, 0),
    bytes: batches.reduce((bytes, batch) => bytes + bytesOf(batch), 0),
    cell(index) {
      for (const batch of batches) {
        if (index < batch.length) return { value: batchValue(batch, index) }
        index -= batch.length
      }
      return undefined
    },
  }
}

/** The items that have the same key, in order of first appearance. */
export function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item, index: number) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>()
  for (const [index, item] of items.entries()) {
    const key = keyOf(item, index)
    if (!groups.get(key)?.push(item)) groups.set(key, [item])
  }
  return [...groups.values()]
}
