import { listen } from '../../async/listen.js'
import { runSteps } from '../../async/pause.js'
import { progressReporter, type OnProgress } from '../../async/progress.js'
import { SharedJobs } from '../../async/sharedWork.js'
import { valueBatch, type ColumnBatch } from '../../columns/batch.js'
import { LIGHT_STEP } from '../../columns/steps.js'
import { FollowedGroups } from '../../jobs/aggregate/followedGroups.js'
import { columnsOfRequest, planOf, type GroupRequest } from '../../jobs/aggregate/request.js'
import type { ColumnRef, WantedCells } from '../../table/blockCache.js'
import { catchUp } from '../../table/catchUp.js'
import { ChangedError, isEmpty, touches, type Change } from '../../table/change.js'
import { unknownColumnError } from '../../table/checkFrame.js'
import type { ResolvedValue } from '../../table/contract.js'
import { endOf } from '../../table/rowList.js'
import { readToEnd } from '../../table/scanTable.js'
import { Table, type Scan, type Slice } from '../../table/table.js'
import type { ColumnType } from '../../values/columnType.js'
import { groupSheet, type GroupSheet } from './groupSheet.js'
import { groupsAtSource } from './groupsAtSource.js'

/** Groups may have come or gone anywhere. */
const REGROUPED: Change = { moves: true }
/** After a change it waits this long for more, and then catches up unasked, so that its length is right. */
const FOLLOW_MILLIS = 25
const PATIENT_ROUNDS = 2
/** Long enough for whoever waited to draw the rows. */
const SHOW_MILLIS = 50

export interface GroupsOptions {
  /** Hears of the first round. */
  onProgress: OnProgress
  /** Changes that name their rows are likely. */
  mayChange: boolean
}

/** The groups of a source, kept as columns. After a change it shows nothing until it has caught up, which any read has it do. */
export class GroupsTable extends Table {
  private sheet: GroupSheet = { numRows: 0, header: [], columnTypes: {}, columns: new Map() }
  private isCurrent = false
  private changes = 0
  /** The length of the source that the latest round is of. */
  private covered: number | undefined
  private readonly rounds = new SharedJobs<void>()
  /** Rounds in a row that a change has overtaken. */
  private overtaken = 0
  private readonly groups: FollowedGroups
  private onProgress: OnProgress | undefined
  private timer: ReturnType<typeof setTimeout> | undefined

  constructor(private readonly source: Table, private readonly request: GroupRequest, { onProgress, mayChange }: GroupsOptions) {
    super()
    this.onProgress = onProgress
    this.groups = new FollowedGroups(source, request, mayChange)
    this.lifetime.onClose(() => {
      clearTimeout(this.timer)
      this.groups.close()
    })
    this.upstream = source
    const columns = columnsOfRequest(request)
    this.lifetime.onClose(source.watch(change => { if (change.moves === true || touches(change, columns)) this.update(REGROUPED) }))
    this.lifetime.onClose(listen(source.events, 'numrowschange', () => {
      if (this.covered !== undefined && (source.numRows !== this.covered || source.complete === false)) this.update(REGROUPED)
    }))
  }

  get header(): string[] { return this.sheet.header }
  get columnTypes(): Record<string, ColumnType> { return this.sheet.columnTypes }
  get numRows(): number { return this.sheet.numRows }
  get complete(): boolean { return true }
  override get metadata(): object | undefined { return this.sheet.metadata }
  override get readsByRequest(): boolean { return false }

  override grow(_rowEnd: number, signal: AbortSignal | undefined): Promise<void> {
    return catchUp(this, signal, async signal => { if (!this.isCurrent) await this.rounds.run('', signal, signal => this.round(signal)) })
  }

  async* scan({ columns, rowStart, rowEnd, signal }: Scan): AsyncGenerator<Slice> {
    for (let start = rowStart; start < rowEnd; start += LIGHT_STEP) {
      const rows = new Uint32Array(Math.min(LIGHT_STEP, rowEnd - start)).map((_, index) => start + index)
      yield { rowStart: start, rowEnd: start + rows.length, columns: (await this.take(columns, rows, signal)).map(batch => [batch]) }
    }
  }

  async take(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<ColumnBatch[]> {
    await this.grow(0, signal)
    const { sheet } = this
    if (endOf(rows) > sheet.numRows) throw new ChangedError()
    const batches: ColumnBatch[] = []
    for (const name of columns) {
      const column = name === null ? undefined : sheet.columns.get(name)
      if (name !== null && !column) throw unknownColumnError(name)
      batches.push(column ? await runSteps(column.take(rows), signal) : valueBatch([...rows]))
    }
    return batches
  }

  takeSize(): number {
    return 0
  }

  override keep(_columns: readonly ColumnRef[], _rows: Uint32Array, signal: AbortSignal | undefined): Promise<void> {
    return this.grow(0, signal)
  }

  peek(row: number, name: ColumnRef): ResolvedValue | undefined {
    if (!this.isCurrent || row >= this.numRows) return undefined
    if (name === null) return { value: row }
    const column = this.sheet.columns.get(name)
    return column && { value: column.valueAt(row) }
  }

  load(_range: WantedCells, signal: AbortSignal | undefined): Promise<void> {
    return this.grow(0, signal)
  }

  protected override absorb(change: Change): Change {
    if (isEmpty(change)) return change
    this.isCurrent = false
    this.covered = undefined
    this.changes++
    // All the pages of a server are read only when somebody asks.
    if (!this.source.readsByRequest) this.followSoon()
    return REGROUPED
  }

  private followSoon(): void {
    if (this.timer !== undefined || this.lifetime.closed) return
    // A failure is for the next fetch to meet.
    this.timer = setTimeout(() => {
      this.timer = undefined
      this.grow(0, undefined).catch(() => undefined)
    }, FOLLOW_MILLIS)
  }

  /** A live source never waits. Where it keeps overtaking, a round's result, which is of one moment, is shown for a while. */
  private async round(signal: AbortSignal): Promise<void> {
    if (!this.source.isLive || this.overtaken < PATIENT_ROUNDS) return this.refresh(signal)
    this.hold()
    try {
      await this.refresh(signal)
    } finally {
      if (!this.lags) this.overtaken = 0
      if (this.lags && this.isCurrent) setTimeout(() => { this.release() }, SHOW_MILLIS)
      else this.release()
    }
  }

  private async refresh(signal: AbortSignal): Promise<void> {
    const { source, request } = this
    const onProgress = progressReporter(this.events, this.onProgress)
    let { changes } = this
    let columns = await groupsAtSource(source, request, signal)
    if (!columns) {
      await readToEnd(source, signal, done => { onProgress({ task: 'aggregate', done }) })
      changes = this.changes
      this.covered = source.numRows
      columns = await this.groups.read({ signal, onProgress }).catch((error: unknown) => {
        throw this.changes === changes ? error : new ChangedError()
      })
    }
    const sheet = await runSteps(groupSheet(columns, request, planOf(source, request)), signal)
    if (this.changes !== changes) {
      this.overtaken++
      throw new ChangedError()
    }
    if (this.overtaken < PATIENT_ROUNDS) this.overtaken = 0
    // Whoever draws the frame tells by their identity whether its columns are the same.
    const isAlike = JSON.stringify([sheet.header, sheet.columnTypes]) === JSON.stringify([this.header, this.columnTypes])
    const hasOtherColumns = !isAlike && this.onProgress === undefined
    this.sheet = isAlike ? { ...sheet, header: this.header, columnTypes: this.columnTypes } : sheet
    this.isCurrent = true
    this.onProgress = undefined
    this.announceLength()
    if (hasOtherColumns) this.events.dispatchEvent(new Event('update'))
    this.send('resolve')
  }
}
