import { closedError, throwIfAborted } from '../../async/abort.js'
import { pause } from '../../async/pause.js'
import { SharedJobs } from '../../async/sharedWork.js'
import { ChangedError, isWorthMerging, touches, type Change } from '../../table/change.js'
import { NO_ROWS, NOWHERE, type RowList } from '../../table/rowList.js'
import type { Table } from '../../table/table.js'
import { frozenWhole, inputsOf, type LiveParts } from './liveParts.js'
import { Shift } from './shift.js'

/** So many rows can be put in their places within one task. */
export const BATCH_ROWS = 1000

/**
 * A sort or a filter of a live table. It is first found in a frozen copy, which no change can overtake. From then on the table tells
 * it of each change as that is made, and it looks only at those rows, in steps that never wait. So no work is ever lost.
 */
export abstract class LiveRows implements RowList {
  abstract readonly ascends: boolean
  abstract readonly length: number
  abstract readonly complete: boolean | undefined
  readonly table: Table
  version = 0
  /** It is right but for `shift`. */
  protected listed: Uint32Array | undefined
  protected shift = new Shift()
  /** Since the last `hear`. */
  protected hasMoved = false
  /** The list of the filtered view that this one sorts or narrows. */
  protected readonly among: LiveRows | undefined
  private unfollow: (() => void) | undefined
  private readonly work = new SharedJobs<void>()
  private working = 0
  private isClosed = false
  private isPinned = false

  constructor(protected readonly parts: LiveParts<LiveRows>) {
    this.table = parts.table
    this.among = parts.among
  }

  get rows(): Uint32Array { return this.current ?? NO_ROWS }
  get current(): Uint32Array | undefined { return this.shift.size === 0 ? this.listed : undefined }
  /** The columns of `table` that decide the list. */
  protected abstract get columns(): string[]

  /** The columns of the live table that decide it, and `among`. */
  private get inputs(): string[] {
    return [...inputsOf(this.table, this.columns), ...this.among?.inputs ?? []]
  }

  async reach(_length: number, signal: AbortSignal): Promise<void> {
    this.checkOpen()
    // A sort's length is that of `among`.
    if (this.current && (!this.among || this.among.current)) return
    await this.work.run('', signal, signal => this.catchUp(signal)).catch((error: unknown) => {
      // An abort that is not the caller's is that of `drop`.
      throw error instanceof DOMException && error.name === 'AbortError' && !signal.aborted ? new ChangedError() : error
    })
    if (!this.current) throw new ChangedError()
  }

  async locate(positions: Uint32Array, _end: number, signal: AbortSignal): Promise<void> {
    await this.reach(Infinity, signal)
    const { current } = this
    if (!current) throw new ChangedError()
    if (positions.length <= BATCH_ROWS) {
      this.placeFew(positions, current)
      return
    }
    // In one go, since changes would overtake steps again and again.
    const places = new Uint32Array(this.table.numRows).fill(NOWHERE)
    for (let place = 0; place < current.length; place++) places[current[place]] = place
    for (let at = 0; at < positions.length; at++) positions[at] = positions[at] < places.length ? places[positions[at]] : NOWHERE
  }

  pin(): void {
    // A filter may catch up on being asked, which has to come first.
    if (this.current) this.isPinned = true
  }

  hear(change: Change): boolean {
    // What the live table does has been noted already. This is something else, such as `invalidate`.
    if (this.unfollow && !change.rows && !change.renumbering && (change.moves === true || touches(change, this.columns))) this.drop()
    const { hasMoved } = this
    this.hasMoved = false
    return hasMoved
  }

  /** Frees the list, and aborts the work on it. */
  drop(): void {
    this.hasMoved ||= this.unfollow !== undefined
    this.unfollow?.()
    this.unfollow = undefined
    this.shift = new Shift()
    this.replace(undefined)
    this.work.abort()
  }

  close(): void {
    this.isClosed = true
    this.drop()
  }

  /** Finds the list in a table that does not change, among these of its rows or all. */
  protected abstract find(frozen: Table, members: Uint32Array | undefined, signal: AbortSignal): Promise<Uint32Array>
  /** Takes in `shift`, or as much of it as fits in a task. `members` are those of `among`, as they are now. */
  protected abstract advance(listed: Uint32Array, members: Uint32Array | undefined): Uint32Array
  /** Replaces each position in the table by its place in the list, or by `NOWHERE`. */
  protected abstract placeFew(positions: Uint32Array, listed: Uint32Array): void
  /** Called for each change that may move rows. */
  protected abstract onShift(isRenumbered: boolean): void

  protected replace(listed: Uint32Array | undefined): void {
    if (listed !== this.listed) this.version++
    this.listed = listed
  }

  /** The list, or a copy, that may be changed in place and has room for more. Fresh memory for each change would cost more than the change. */
  protected writable(listed: Uint32Array, room: number): Uint32Array {
    const length = listed.length + room
    if (!this.isPinned && listed.length > 0 && listed.byteOffset === 0 && length * 4 <= listed.buffer.byteLength) return listed
    this.isPinned = false
    const copy = new Uint32Array(length + (length >>> 4)).subarray(0, listed.length)
    copy.set(listed)
    return copy
  }

  /** A computed column may throw midway, and what was taken from `shift` is then lost. */
  protected step(listed: Uint32Array, members: Uint32Array | undefined): void {
    try {
      this.replace(this.advance(listed, members))
    } catch (error) {
      this.drop()
      throw error
    }
  }

  private checkOpen(): void {
    if (this.isClosed) throw closedError()
    this.among?.checkOpen()
  }

  private async catchUp(signal: AbortSignal): Promise<void> {
    const { among } = this
    this.working++
    try {
      do {
        await pause(signal)
        await among?.reach(Infinity, signal)
        throwIfAborted(signal)
        const members = among?.current
        if (among && !members) continue
        if (!this.listed) await this.begin(members, signal)
        else if (this.shift.size > 0) this.step(this.listed, members)
      } while (!this.current)
    } finally {
      this.working--
    }
  }

  private async begin(members: Uint32Array | undefined, signal: AbortSignal): Promise<void> {
    const { table, inputs, shift } = this
    let { numRows } = table
    this.unfollow?.()
    shift.take()
    this.unfollow = this.parts.records.follow(({ renumbering, ...change }) => {
      const { rows = [], columns } = renumbering?.values ?? change
      const before = shift.size
      if (renumbering) shift.renumber(renumbering)
      else for (let row = numRows; row < table.numRows; row++) shift.touch(row)
      const isTouched = touches({ rows, columns }, inputs)
      if (isTouched) for (let at = 0; at < rows.length; at++) shift.touch(rows[at])
      numRows = table.numRows
      if (renumbering ?? (isTouched || shift.size > before)) this.onShift(renumbering !== undefined)
      // Whoever waits is served by the rows' places, however many. Beginning again might never end.
      if (this.working === 0 && shift.size > BATCH_ROWS && !isWorthMerging(shift.size, numRows)) this.drop()
    })
    this.among?.pin()
    const found = await this.find(frozenWhole(table), members, signal)
    throwIfAborted(signal)
    this.replace(found)
  }
}
