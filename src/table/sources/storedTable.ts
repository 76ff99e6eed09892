import { abortable } from '../../async/abort.js'
import { pause } from '../../async/pause.js'
import { batchBytes, valueBatch, type ColumnBatch } from '../../columns/batch.js'
import type { ColumnSource, Pass, SourceSchema } from '../../columns/columnSource.js'
import { lastAtMost } from '../../columns/lastAtMost.js'
import type { ColumnType } from '../../values/columnType.js'
import { batchBlock, BlockCache, Blocks, type ColumnRef, type WantedCells } from '../blockCache.js'
import { catchUp } from '../catchUp.js'
import { isEmpty, type Change } from '../change.js'
import { unknownColumnError } from '../checkFrame.js'
import type { ResolvedValue } from '../contract.js'
import { Table, type JobWorker, type Scan, type Slice } from '../table.js'
import { segmentEndAt, stretchesToRead, strideEnd, takeStored } from './storedReads.js'

/** What a source adds if it is decoded on another thread. */
export interface RemoteSource {
  worker: JobWorker
  take(column: number, rows: Uint32Array, signal: AbortSignal): Promise<ColumnBatch>
}

/** Blocks that one load reads at a time, so that a fetch of everything does not flood its source. */
const PARALLEL_BLOCKS = 128
/** Stored cells are mostly flat, and short slices may have their pages decoded many times. */
const SLICE_CELLS = 1_048_576
/** In blocks. A sorted screen touches every segment, so the same pass gathers the next few thousand rows. */
const SCATTERED_TAKE = 4
/** Rows that ascend may lie far apart, so that each costs a page of its own. */
const SPARSE_TAKE = 1 / 8
/** With more, a sorted screen leaves most segments untouched, and each further row costs one more. */
const FEW_SEGMENTS = 256

/** The table of a `ColumnSource`. It keeps blocks of batches for the screen, and scans go past those, so that they push none out. */
export class StoredTable extends Table {
  header: string[] = []
  columnTypes: Record<string, ColumnType> = {}
  private schema: SourceSchema
  private indexes = new Map<string, number>()
  private readonly blocks: Blocks

  constructor(private readonly source: ColumnSource & Partial<RemoteSource>, maxCacheBytes: number) {
    super(new BlockCache(maxCacheBytes))
    this.schema = source.schema
    this.readColumns()
    this.blocks = new Blocks(this.cache, {
      // Blocks start afresh in each segment, so no read touches an unwanted one.
      blockAt: (row, part) => {
        const { columns, segmentStarts } = this.schema
        const { blockRows } = columns[this.indexOf(part)]
        const start = row - (row - segmentStarts[lastAtMost(segmentStarts, row)]) % blockRows
        return { part, start, end: Math.min(start + blockRows, segmentEndAt(this.schema, row)) }
      },
      read: async ([{ part, start, end }], signal) =>
        [batchBlock(await source.read({ column: this.indexOf(part), rowStart: start, rowEnd: end }, signal), batchBytes)],
      parallel: PARALLEL_BLOCKS,
      onLoad: () => { this.send('resolve') },
    })
    source.watch?.(() => {
      const before = this.schema.columns
      this.schema = source.schema
      const revised = this.schema.columns.filter(({ revision }, index) => index >= before.length || revision !== before[index].revision)
      if (revised.length > 0) this.readColumns()
      this.update({ columns: revised.map(({ name }) => name) })
    })
  }

  get numRows(): number { return this.schema.numRows }
  get complete(): boolean | undefined { return this.schema.complete }
  override get isColumnar(): boolean { return true }
  /** The formats that guess are those that have warnings to give. */
  override get unsettled(): Table | undefined { return this.complete === false && this.schema.warnings && !this.lifetime.closed ? this : undefined }

  override get worker(): JobWorker | undefined {
    const { worker } = this.source
    return worker && ((job, control) => this.lifetime.stream(control.signal, signal => worker(job, { ...control, signal })))
  }

  override grow(rowEnd: number, signal: AbortSignal | undefined): Promise<void> {
    return this.lifetime.run(signal, async signal => {
      if (this.complete === false && rowEnd > this.numRows) await abortable(this.source.grow?.(rowEnd, signal) ?? Promise.resolve(), signal)
    })
  }

  scan(scan: Scan): AsyncIterable<Slice> {
    return this.lifetime.stream(scan.signal, signal => this.slices(scan, signal))
  }

  take(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<ColumnBatch[]> {
    const { source } = this
    return this.lifetime.run(signal, signal => this.eachColumn(columns, signal, async column => {
      if (column === null || rows.length === 0) return valueBatch([...rows])
      return source.take?.(this.indexOf(column), rows, signal) ?? takeStored(source, this.indexOf(column), rows, signal)
    }))
  }

  takeSize(column: ColumnRef, ascends: boolean): number {
    if (column === null) return 0
    const { columns, segmentStarts } = this.schema
    return Math.ceil(columns[this.indexOf(column)].blockRows * (ascends || segmentStarts.length > FEW_SEGMENTS ? SPARSE_TAKE : SCATTERED_TAKE))
  }

  peek(row: number, column: ColumnRef): ResolvedValue | undefined {
    return column === null ? { value: row } : this.blocks.peek(row, column)
  }

  async load({ rowStart, rowEnd, columns }: WantedCells, signal: AbortSignal | undefined): Promise<void> {
    if (this.complete === false) await this.grow(rowEnd, signal)
    // A column may widen meanwhile, and the range has to be readable as it then is.
    const range = { rowStart, rowEnd: Math.min(rowEnd, this.numRows), columns: columns.filter(column => column !== null) }
    await catchUp(this, signal, signal => this.blocks.fetch(range, signal))
  }

  protected override absorb(change: Change): Change {
    if (!isEmpty(change)) this.blocks.forget(change.columns)
    return change
  }

  private readColumns(): void {
    const { columns } = this.schema
    if (columns.length > this.header.length) this.header = columns.map(({ name }) => name)
    this.indexes = new Map(columns.map(({ name }, index) => [name, index]))
    this.columnTypes = Object.fromEntries(columns.map(({ name, type }) => [name, type]))
  }

  private indexOf(column: ColumnRef): number {
    const index = column === null ? undefined : this.indexes.get(column)
    if (index === undefined) throw unknownColumnError(column)
    return index
  }

  private async* slices(scan: Scan, signal: AbortSignal): AsyncGenerator<Slice> {
    const { source } = this
    const { borrows, mayMatch } = scan
    const columns = scan.columns.map(name => this.indexOf(name))
    let row = scan.rowStart
    for await (const stretch of mayMatch && source.bounds ? stretchesToRead(source, scan, columns, signal) : [scan]) {
      for (row = stretch.rowStart; row < stretch.rowEnd;) {
        const rowStart = row
        const most = Math.min(stretch.rowEnd, rowStart + Math.ceil(SLICE_CELLS / columns.length))
        const rowEnd = row = columns.reduce((end, column) => Math.min(end, strideEnd(this.schema, column, rowStart)), most)
        // A scan may end early, so its first slice waits for nothing. Once one goes on, it is likely to go far.
        const pass: Pass | undefined = rowStart > stretch.rowStart || stretch.goesFar ? { rowEnd: stretch.rowEnd, columns: columns.length, borrows } : undefined
        const batches = await this.eachColumn(columns, signal, column => source.read({ column, rowStart, rowEnd, pass }, signal))
        yield { rowStart, rowEnd, columns: batches, continues: rowEnd < segmentEndAt(this.schema, rowStart) }
      }
    }
    // The reader learns that the rows which were left out are done with.
    if (row < scan.rowEnd) yield { rowStart: scan.rowEnd, rowEnd: scan.rowEnd, columns: columns.map(() => []) }
  }

  /** Reads columns side by side, with pauses between their starts. */
  private async eachColumn<Key, Result>(columns: readonly Key[], signal: AbortSignal, read: (column: Key) => Promise<Result>): Promise<Result[]> {
    const reads: Promise<Result>[] = []
    for (const column of columns) {
      await pause(signal)
      // It may fail during the next pause, before anything waits for it.
      reads[reads.push(read(column)) - 1].catch(() => undefined)
    }
    return abortable(Promise.all(reads), signal)
  }
}
