import { runSteps } from '../../async/pause.js'
import { valueBatch, type ColumnBatch } from '../../columns/batch.js'
import type { RowBounds } from '../../columns/columnSource.js'
import { cutBatch, patchBatch } from '../../columns/patchBatch.js'
import { inSteps, LIGHT_STEP, type Steps } from '../../columns/steps.js'
import type { ColumnType } from '../../values/columnType.js'
import type { BlockCache, ColumnRef } from '../blockCache.js'
import { ChangedError } from '../change.js'
import type { ResolvedValue } from '../contract.js'
import { withGaps, withoutGaps } from '../renumbering.js'
import { countBefore, NO_ROWS } from '../rowList.js'
import { StoredTable } from '../sources/storedTable.js'
import { Table, type Scan, type Slice } from '../table.js'
import { View } from '../view.js'
import type { ColumnEdits, Overlay, OverlayShape } from './overlay.js'

const NO_EDITS: ColumnEdits = { rows: NO_ROWS, values: [] }

const nulls = (length: number): ColumnBatch => valueBatch(new Array<unknown>(length).fill(null))

/** Those of some ascending rows that lie in a range, as indexes from its start, and the place of the first among them. */
function within(rows: Uint32Array, start: number, end: number): { indexes: Uint32Array, first: number } {
  const first = countBefore(rows, start)
  return { indexes: rows.subarray(first, countBefore(rows, end)).map(row => row - start), first }
}

/** Consecutive batches of the source, which begin at `start`, as they are shown. */
function* overlaid(batches: ColumnBatch[], start: number, { rows, values }: ColumnEdits, removed: Uint32Array): Steps<ColumnBatch[]> {
  const shown: ColumnBatch[] = []
  for (const batch of batches) {
    const end = start + batch.length
    const { indexes, first } = within(rows, start, end)
    const kept = cutBatch(yield* patchBatch(batch, indexes, values.slice(first, first + indexes.length)), within(removed, start, end).indexes)
    if (kept.length > 0) shown.push(kept)
    start = end
    yield
  }
  return shown
}

/** Slices for a scan that reads nothing of the source. */
function* blankSlices(rowStart: number, end: number): Generator<Slice> {
  while (rowStart < end) yield { rowStart, rowEnd: rowStart = Math.min(rowStart + LIGHT_STEP, end), columns: [], continues: true }
}

/** Statistics name rows by their positions in the file. */
function hasFilePositions(table: Table): boolean {
  return table instanceof View ? table.isWhole && hasFilePositions(table.table) : table instanceof StoredTable
}

/** A table with changes over it, as a job reads it. The source is never written, and nothing is kept for a row that has no change. */
export abstract class OverlaidTable extends Table {
  private columns: { of: unknown[], header: string[], types: Record<string, ColumnType> | undefined, added: Set<ColumnRef> } | undefined

  constructor(readonly source: Table, cache?: BlockCache, events?: EventTarget) {
    super(cache, events)
    this.keyColumn = source.keyColumn
    this.collator = source.collator
  }

  protected abstract readonly shape: OverlayShape
  protected abstract overlay(signal: AbortSignal | undefined): Promise<Overlay>

  get header(): string[] { return this.ownColumns.header }
  get columnTypes(): Record<string, ColumnType> | undefined { return this.ownColumns.types }
  get numRows(): number { return Math.max(0, this.source.numRows - this.shape.removed.length) + (this.complete === false ? 0 : this.shape.insertedRows) }
  get complete(): boolean | undefined { return this.source.complete }
  override get metadata(): object | undefined { return this.source.metadata }
  override get isColumnar(): boolean { return this.source.root.isColumnar }
  override get unsettled(): Table | undefined { return this.source.unsettled }

  isAdded(column: ColumnRef): boolean {
    return this.ownColumns.added.has(column)
  }

  override async grow(rowEnd: number, signal: AbortSignal | undefined): Promise<void> {
    await this.source.grow?.(rowEnd && withGaps(this.shape.removed, rowEnd - 1) + 1, signal)
  }

  takeSize(column: ColumnRef, ascends: boolean): number {
    const { source } = this
    return source.takeSize(this.isAdded(column) ? source.keyColumn ?? source.header.at(0) ?? null : column, ascends)
  }

  async* scan(scan: Scan): AsyncGenerator<Slice> {
    const { source } = this
    const { columns, signal } = scan
    const overlay = await this.overlay(signal)
    const { removed, cells, inserted } = overlay
    const [start, end] = [withGaps(removed, scan.rowStart), withGaps(removed, scan.rowEnd - 1) + 1]
    const sourceEnd = source.numRows
    const stored = columns.filter(name => !this.isAdded(name))
    const inner = { ...scan, columns: stored, rowStart: start, rowEnd: Math.min(end, sourceEnd), mayMatch: this.heedingEdits(scan, overlay) }
    let reached = scan.rowStart
    for await (const slice of stored.length > 0 && start < sourceEnd ? source.scan(inner) : blankSlices(start, inner.rowEnd)) {
      const rowEnd = withoutGaps(removed, slice.rowEnd)
      if (rowEnd === reached) continue
      const batches: ColumnBatch[][] = []
      let next = 0
      for (const name of columns) {
        const own = stored[next] === name ? slice.columns[next++] : [nulls(slice.rowEnd - slice.rowStart)]
        batches.push(await runSteps(overlaid(own, slice.rowStart, cells.get(name) ?? NO_EDITS, removed), signal))
      }
      yield { ...slice, rowStart: withoutGaps(removed, slice.rowStart), rowEnd: reached = rowEnd, columns: batches }
    }
    const [first, last] = [Math.max(start - sourceEnd, 0), Math.min(end - sourceEnd, overlay.insertedRows)]
    // A source may turn out to be shorter than it said.
    if (first >= last || source.numRows !== sourceEnd) return
    const batches = columns.map(name => [valueBatch(inserted.get(name)?.slice(first, last) ?? new Array<unknown>(last - first).fill(null))])
    yield { rowStart: sourceEnd - removed.length + first, rowEnd: sourceEnd - removed.length + last, columns: batches }
  }

  async take(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<ColumnBatch[]> {
    const { removed, cells, inserted, insertedRows } = await this.overlay(signal)
    const sourceEnd = this.source.numRows
    const positions = new Uint32Array(rows.length)
    let inSource: number | undefined
    await runSteps(inSteps(0, rows.length, LIGHT_STEP, (from, to) => {
      for (let at = from; at < to; at++) {
        const position = positions[at] = withGaps(removed, rows[at])
        if (position < sourceEnd) inSource ??= position
        else if (position >= sourceEnd + insertedRows) throw new ChangedError()
      }
    }), signal)
    // An inserted row takes the slot of one that is read anyway, so that a batch stays flat.
    const standIn = inSource
    const stored = standIn === undefined ? [] : columns.filter(column => !this.isAdded(column))
    const read = insertedRows > 0 ? positions.map(position => position < sourceEnd ? position : standIn ?? 0) : positions
    const taken = stored.length > 0 ? await this.takeFromSource(stored, read, signal) : []
    const batches: ColumnBatch[] = []
    for (const column of columns) {
      const edits = column === null ? NO_EDITS : cells.get(column) ?? NO_EDITS
      const indexes: number[] = []
      const values: unknown[] = []
      await runSteps(inSteps(0, edits.values.length + insertedRows > 0 ? rows.length : 0, LIGHT_STEP, (from, to) => {
        for (let at = from; at < to; at++) {
          const offset = positions[at] - sourceEnd
          const place = countBefore(edits.rows, positions[at])
          if (offset < 0 && edits.rows[place] !== positions[at]) continue
          indexes.push(at)
          values.push(offset < 0 ? edits.values[place] : column === null ? this.peek(rows[at], null)?.value : inserted.get(column)?.[offset] ?? null)
        }
      }), signal)
      batches.push(await runSteps(patchBatch(stored.includes(column) ? taken[stored.indexOf(column)] : nulls(rows.length), indexes, values), signal))
    }
    return batches
  }

  protected takeFromSource(columns: ColumnRef[], positions: Uint32Array, signal: AbortSignal | undefined): Promise<ColumnBatch[]> {
    return this.source.take(columns, positions, signal)
  }

  /** They keep their identity for as long as they are the same. */
  private get ownColumns(): NonNullable<OverlaidTable['columns']> {
    const { header, columnTypes } = this.source
    const { added } = this.shape
    const known = this.columns
    if (known?.of[0] === header && known.of[1] === columnTypes && known.of[2] === added) return known
    const names = new Set(added.map(({ name }) => name))
    return this.columns = {
      of: [header, columnTypes, added],
      added: names,
      header: added.length > 0 ? [...new Set([...header, ...names])] : header,
      types: added.length > 0 ? { ...columnTypes, ...Object.fromEntries(added.map(({ name, type }) => [name, type])) } : columnTypes,
    }
  }

  /** Statistics know nothing of an edit, so they say nothing of the stretch that it lies in. */
  private heedingEdits({ mayMatch }: Scan, { cells }: Overlay): Scan['mayMatch'] {
    const isAligned = hasFilePositions(this.source)
    return mayMatch && (boundsOf => mayMatch((column): RowBounds => {
      if (this.isAdded(column)) return { rowStart: 0, rowEnd: Infinity }
      const bounds = boundsOf(column)
      const { rowStart, rowEnd } = bounds
      const rows = cells.get(column)?.rows
      return rows && (!isAligned || countBefore(rows, rowStart) < countBefore(rows, rowEnd)) ? { rowStart, rowEnd } : bounds
    }))
  }
}

/** A source under an overlay that never changes. It is for jobs, and has nothing for a screen. */
export class FixedOverlay extends OverlaidTable {
  constructor(source: Table, protected readonly shape: Overlay) {
    super(source, undefined, source.events)
  }

  peek(): ResolvedValue | undefined {
    return undefined
  }

  load(): Promise<void> {
    return Promise.reject(new Error('A job reads a table by scan and take.'))
  }

  protected overlay(): Promise<Overlay> {
    return Promise.resolve(this.shape)
  }
}
