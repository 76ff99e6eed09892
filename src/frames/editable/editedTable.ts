import { pause, runSteps } from '../../async/pause.js'
import type { ColumnBatch } from '../../columns/batch.js'
import { lastAtMost } from '../../columns/lastAtMost.js'
import { inSteps, LIGHT_STEP } from '../../columns/steps.js'
import { frozen } from '../../jobs/live/liveParts.js'
import { BlockCache, type ColumnRef, type WantedCells } from '../../table/blockCache.js'
import { catchUp } from '../../table/catchUp.js'
import { ChangedError } from '../../table/change.js'
import { absentRowError, cacheBudget, checkedRowNumbers, columnTypeOf } from '../../table/checkArguments.js'
import type { Key, ResolvedValue } from '../../table/contract.js'
import { FixedOverlay, OverlaidTable } from '../../table/edits/overlaidTable.js'
import type { Overlay, OverlayShape } from '../../table/edits/overlay.js'
import { TakenCells } from '../../table/edits/takenCells.js'
import { withGaps, withoutGaps } from '../../table/renumbering.js'
import { countBefore, isListed, NO_ROWS, NOWHERE } from '../../table/rowList.js'
import type { Grouper, JobControl, JobWorker, PostedJob, Table } from '../../table/table.js'
import { recordKey } from '../../values/recordKey.js'
import { overlayValues } from './buildOverlay.js'
import { hasChanges, Ledger, valueIn, type EditedRow } from './ledger.js'
import { ABSENT, Placement } from './placement.js'

/** A screen reads through this many removed rows, rather than begin another load. */
const FREE_GAP = 2048

export interface Layout extends OverlayShape {
  /** The inserted rows that are present, and their offsets. */
  inserts: readonly EditedRow[]
  offsets: readonly number[]
  /** Removed rows that have yet to be found in the source. Until they are, no row has a sure position. */
  unplaced: number
}

/** A source as its ledger has changed it. A screen finds a change by its record, and a job by its position. */
export class EditedTable extends OverlaidTable {
  readonly ledger = new Ledger()
  readonly placement: Placement
  readonly taken: TakenCells
  shape: Layout = { removed: NO_ROWS, insertedRows: 0, added: this.ledger.added, inserts: [], offsets: [], unplaced: 0 }
  private built: { of: unknown[], overlay: Overlay } | undefined

  constructor(source: Table) {
    super(source, new BlockCache(cacheBudget()))
    this.placement = new Placement(source, this.ledger)
    this.taken = new TakenCells(source)
    this.upstream = source
    if (source.isLive || source.root.frozenCopy) this.frozenCopy = signal => this.freeze(signal)
    this.relay(source)
    this.lifetime.onClose(() => { this.taken.forget() })
  }

  override get numRows(): number { return Math.max(0, super.numRows - this.shape.unplaced) }
  override get rowNumberEnd(): number { return this.source.rowNumberEnd + this.ledger.nextOffset }

  /** Some changed record has a key that is not known yet. */
  get lacksKeys(): boolean {
    if (this.keyColumn === undefined) return false
    for (const row of this.ledger.byNumber.values()) if (hasChanges(row) && this.placement.positionOf(row) !== ABSENT) return true
    return false
  }

  override get worker(): JobWorker | undefined {
    const { worker } = this.source.root
    return worker && ((job, control) => this.post(worker, job, control))
  }

  /** A database still groups the columns that have no changes. A server's pages of groups would not hear of a later edit. */
  override grouper(columns: readonly string[]): Grouper | undefined {
    const { removed, insertedRows, unplaced } = this.shape
    const isChanged = removed.length + insertedRows + unplaced > 0 || columns.some(name => this.isAdded(name) || this.ledger.hasEdits(name))
    const grouper = isChanged ? undefined : this.source.grouper?.(columns)
    return grouper && 'read' in grouper ? grouper : undefined
  }

  /** Works out which rows there are, from the ledger and the positions that are known. */
  layOut(): void {
    const { ledger, placement } = this
    const positions = Array.from(ledger.removed, row => placement.positionOf(row))
    const removed = Uint32Array.from(positions.filter(position => position !== undefined && position !== ABSENT) as number[]).sort()
    const inserts = [...ledger.inserted.values()].filter(({ isRemoved }) => !isRemoved)
    const unplaced = positions.filter(position => position === undefined).length
    // Two rows are one record until the key of one is known.
    const distinct = removed.filter((position, at) => position !== removed[at - 1])
    this.shape = { removed: distinct, insertedRows: inserts.length, added: ledger.added, inserts, offsets: inserts.map(({ offset = 0 }) => offset), unplaced }
  }

  /** The position in the source, or past its end, of a row that is present. Nothing where that is not known. */
  placeOf(row: EditedRow, { offsets }: Layout = this.shape): number | undefined {
    if (row.offset === undefined) return this.placement.positionOf(row)
    const index = lastAtMost(offsets, row.offset)
    return offsets[index] === row.offset && this.complete !== false ? this.source.numRows + index : ABSENT
  }

  /** An inserted row has no number while its source may still gain rows. */
  numberOf(row: EditedRow): number {
    if (row.offset !== undefined) return this.source.rowNumberEnd + row.offset
    const position = row.key === undefined ? undefined : this.placement.positionOf(row)
    return position === undefined || position === ABSENT ? row.rowNumber : this.source.peek(position, null)?.value as number | undefined ?? row.rowNumber
  }

  /** The inserted row with this number, whether it is present or not. */
  insertedWith(rowNumber: number): EditedRow | undefined {
    return this.ledger.inserted.size > 0 && this.complete !== false ? this.ledger.inserted.get(rowNumber - this.source.rowNumberEnd) : undefined
  }

  /** One of these record keys that a row has already. Only a source in memory can be asked at once. */
  takenKey(keys: ReadonlySet<Key>): Key | undefined {
    const { ledger, source, placement, keyColumn } = this
    for (const key of keys) if (ledger.insertedByKey.has(key)) return key
    if (keyColumn === undefined || source.header.length === 0 || source.takeSize(keyColumn, true) > 0) return undefined
    const { liveRecords } = placement
    if (liveRecords) return [...keys].find(key => liveRecords.find(key) !== NOWHERE && !ledger.byKey.get(key)?.isRemoved)
    for (let position = 0, { numRows } = source; position < numRows; position++) {
      const key = recordKey(placement.keyAt(position))
      if (keys.has(key) && !ledger.byKey.get(key)?.isRemoved) return key
    }
    return undefined
  }

  /** Reads the keys of the changed records that were named by their numbers alone. */
  learnKeys(signal: AbortSignal | undefined): Promise<void> {
    return this.lifetime.run(signal, signal => this.placement.place([...this.ledger.byNumber.values()].filter(hasChanges), signal))
  }

  /** A row's edited cell in a column, if it has one. */
  editOf(row: EditedRow | undefined, column: string): ResolvedValue | undefined {
    const cell = this.ledger.cellOf(row, column)
    return cell && { value: valueIn(cell, columnTypeOf(this, column)) }
  }

  peek(row: number, column: ColumnRef): ResolvedValue | undefined {
    const { source, ledger, shape: { removed, inserts, unplaced } } = this
    if (unplaced > 0 || column !== null && ledger.pending?.columns.has(column)) return undefined
    const position = withGaps(removed, row)
    if (position >= source.numRows) {
      const inserted = inserts.at(position - source.numRows)
      return inserted && (column === null ? { value: this.numberOf(inserted) } : this.editOf(inserted, column) ?? { value: null })
    }
    if (column !== null && ledger.hasEdits(column)) {
      const rowNumber = ledger.byNumber.size > 0 ? this.sourceCell(position, null) : { value: undefined }
      const key = this.keyColumn === undefined ? { value: undefined } : this.sourceCell(position, this.keyColumn)
      if (!rowNumber || !key) return undefined
      const edit = this.editOf(ledger.find(rowNumber.value as number | undefined, key.value), column)
      if (edit) return edit
    }
    return this.sourceCell(position, column)
  }

  /** The source's own value, if it is loaded. */
  sourceCell(position: number, column: ColumnRef): ResolvedValue | undefined {
    return this.isAdded(column) ? { value: null } : this.source.peek(position, column) ?? this.taken.peek(position, column)
  }

  override recall(row: number, column: ColumnRef): ResolvedValue | undefined {
    return this.peek(row, column)
  }

  async load({ rowStart, rowEnd, columns }: WantedCells, signal: AbortSignal | undefined): Promise<void> {
    const { source } = this
    await this.lifetime.run(signal, async signal => {
      for (let shape; shape !== this.shape || this.ledger.pending;) {
        await this.settle(signal)
        const { removed } = shape = this.shape
        const end = Math.min(rowEnd && withGaps(removed, rowEnd - 1) + 1, source.complete === false ? Infinity : source.numRows)
        const ranges = rangesAround(removed, Math.min(withGaps(removed, rowStart), end), end)
        await Promise.all(ranges.map(range => source.load({ ...range, columns: this.readFor(columns) }, signal)))
        // A source need not send events.
        this.announceLength()
        // Where rows come and go all the time, the next fetch follows anyway.
        if (source.isLive && this.shape.unplaced === 0) break
      }
    })
    this.send('resolve')
  }

  override async grow(rowEnd: number, signal: AbortSignal | undefined): Promise<void> {
    await this.settle(signal)
    await super.grow(rowEnd, signal)
    this.announceLength()
  }

  override async keep(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<void> {
    await this.settle(signal)
    const { source, shape: { removed } } = this
    await source.keep?.(this.readFor(columns), rows.map(row => withGaps(removed, row)).filter(position => position < source.numRows), signal)
  }

  override async locate(rowNumbers: ArrayLike<number>, signal: AbortSignal | undefined): Promise<ArrayLike<number>> {
    const { source } = this
    const { rows: numbers, end } = await checkedRowNumbers(rowNumbers, signal)
    return catchUp(this, signal, async signal => {
      await this.settle(signal)
      if (this.shape.insertedRows > 0 && end > source.rowNumberEnd) await source.grow?.(Infinity, signal)
      const found = await source.locate(this.ledger.inserted.size > 0 ? numbers.filter(rowNumber => !this.insertedWith(rowNumber)) : numbers, signal)
      const { removed } = this.shape
      const rows = new Uint32Array(numbers.length)
      let next = 0
      await runSteps(inSteps(0, rows.length, LIGHT_STEP, (from, to) => {
        for (let at = from; at < to; at++) {
          const inserted = this.insertedWith(numbers[at])
          const position = inserted ? this.placeOf(inserted) ?? ABSENT : found[next++]
          if (position === ABSENT || isListed(removed, position)) throw absentRowError(numbers[at])
          rows[at] = withoutGaps(removed, position)
        }
      }), signal)
      return rows
    })
  }

  override invalidate(): void {
    this.taken.forget()
    super.invalidate()
  }

  protected async overlay(signal: AbortSignal | undefined): Promise<Overlay> {
    const { ledger, placement } = this
    for (;;) {
      await this.settle(signal)
      const state = (): unknown[] => [ledger.version, placement.version, this.shape, this.columnTypes]
      const isCurrent = (of: unknown[]): boolean => state().every((part, at) => part === of[at])
      if (this.built && isCurrent(this.built.of)) return this.built.overlay
      const of = state()
      const { removed, insertedRows, added, inserts } = this.shape
      const changed = [...ledger.sourceRows()].filter(row => !row.isRemoved && hasChanges(row))
      await pause(signal)
      await placement.place(changed, signal)
      await pause(signal)
      const rows = changed.filter(({ position }) => position !== ABSENT)
      const placed = { rows, positions: Uint32Array.from(rows.map(({ position }) => position)), insertedRows: inserts }
      this.built = { of, overlay: { removed, insertedRows, added, ...await runSteps(overlayValues(ledger, placed, this.columnTypes), signal) } }
    }
  }

  protected override takeFromSource(columns: ColumnRef[], positions: Uint32Array, signal: AbortSignal | undefined): Promise<ColumnBatch[]> {
    return this.taken.take(columns, positions, signal)
  }

  /** Waits for a large edit, and finds the removed rows that have no position yet. */
  private async settle(signal: AbortSignal | undefined): Promise<void> {
    await this.ledger.whenEntered(signal)
    while (this.shape.unplaced > 0) {
      await this.placement.place(this.ledger.removed, signal).catch((error: unknown) => {
        if (!(error instanceof ChangedError)) throw error
        return pause(signal)
      })
      if (hasSettled(this.shape)) return
      this.layOut()
      this.update({ moves: true })
    }
  }

  /** The source's columns that these are read from. */
  readFor(columns: readonly ColumnRef[]): ColumnRef[] {
    const needsRecord = columns.some(column => column !== null && this.ledger.hasEdits(column))
    return [...new Set([...columns.filter(column => !this.isAdded(column)), ...needsRecord ? [this.keyColumn ?? null] : []])]
  }

  /** Its caller begins again if a change comes between the two. */
  private async freeze(signal: AbortSignal): Promise<Table> {
    const overlay = await this.overlay(signal)
    return new FixedOverlay(await frozen(this.source, signal), overlay)
  }

  /** The file's worker gets the overlay with the job, and lays it over the same view of the file. */
  private async* post(worker: JobWorker, job: PostedJob, control: JobControl): AsyncGenerator {
    await this.settle(control.signal)
    const { shape } = this
    const overlay = await this.overlay(control.signal)
    const choice = await this.source.flatten?.(Infinity, control.signal) ?? {}
    if (job.choice.rows && this.shape !== shape) throw new ChangedError()
    yield* worker({ ...job, layers: [{ choice, overlay }, ...job.layers ?? []] }, control)
  }
}

/** A function, because the checker does not know that another reader may have settled it meanwhile. */
const hasSettled = ({ unplaced }: Layout): boolean => unplaced === 0

/** A range of the source, less its long runs of removed rows. */
function rangesAround(removed: Uint32Array, rowStart: number, rowEnd: number): { rowStart: number, rowEnd: number }[] {
  const ranges = [{ rowStart, rowEnd }]
  for (let at = countBefore(removed, rowStart); removed[at] < rowEnd; at++) {
    if (removed[at + FREE_GAP] !== removed[at] + FREE_GAP) continue
    const next = withGaps(removed, removed[at] - at)
    ranges[ranges.length - 1].rowEnd = removed[at]
    if (next < rowEnd) ranges.push({ rowStart: next, rowEnd })
    at += next - removed[at] - 1
  }
  return ranges
}
