import { isAbortError, toError } from '../../async/errors.js'
import type { CellRange } from '../../grid/cursor.js'
import { drawnRow, type GridView } from '../../grid/gridView.js'
import type { Host } from '../../react/feature.js'
import type { Edit } from '../../table/contract.js'
import { isRenumbered } from '../followRecords/findRecords.js'
import { HeldRow, movesRows } from './heldRow.js'
import { textsOf } from './labels.js'
import { Records, RowsMovedError, seenAs, type LoadedRecord } from './records.js'
import type { ColumnRules } from './rules.js'
import { editableFrame, nameOf, Writer } from './writer.js'

/** In milliseconds. A failure stays until it is closed. */
const NOTICE_DELAY = 4000

/** An open editor. It is replaced at each change. */
export interface Draft {
  record: LoadedRecord
  rules: ColumnRules
  text: string
  /** Whether the text is no longer the cell's own. */
  isTouched: boolean
  /** Whether typing opened it. The arrows then commit, as in a spreadsheet. */
  isQuick: boolean
  /** Among the options that match the text. */
  highlight: number
  message?: string
}

export interface Notice { kind: 'working' | 'done' | 'failed', text: string }

type Task = (signal: AbortSignal) => Promise<void> | undefined

/** The editing of one set of records. It needs nothing to be drawn, so it can take keys before it is. */
export class Session {
  readonly records: Records
  readonly writer: Writer
  draft: Draft | undefined
  notice: Notice | undefined
  held: HeldRow | undefined
  /** The cells that the fill handle is over. */
  filling: CellRange | undefined
  /** Counts the frame's updates. One may change a mark and no value. */
  updates = 0
  readonly #listeners = new Set<() => void>()
  readonly #queue: Task[] = []
  #running: AbortController | undefined

  /** `host` is replaced at each render. */
  constructor(public host: Host) {
    this.records = new Records(host.model)
    this.writer = new Writer(() => this.host, reason => { this.tell('failed', textsOf(this.host).saveFailed(reason)) })
  }

  get isBusy(): boolean {
    return this.#running !== undefined
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener)
    return () => this.#listeners.delete(listener)
  }

  rendered(host: Host): void {
    this.host = host
  }

  setDraft(draft: Draft | undefined): void {
    const opensOrCloses = !draft !== !this.draft
    this.draft = draft
    this.#changed()
    if (opensOrCloses) this.host.model.refresh()
  }

  tell(kind: Notice['kind'] | undefined, text = ''): void {
    const notice = this.notice = kind && { kind, text }
    this.#changed()
    if (kind === 'done') setTimeout(() => { if (this.notice === notice) this.tell(undefined) }, NOTICE_DELAY)
  }

  /** Runs a task at once, unless an earlier one still waits for rows. So keys keep their order, and none is lost. */
  enqueue(task: Task): void {
    this.#queue.push(task)
    if (!this.#running) void this.#work()
  }

  /** Ends what waits for rows. */
  cancel(): void {
    this.#queue.length = 0
    this.#running?.abort()
  }

  /** Throws where an edit has nowhere to go, or could go to another record. */
  checkWritable(): void {
    const { props, model } = this.host
    if (!props.onEdit && !editableFrame(model.given.frame)) throw new Error(textsOf(this.host).notEditable)
    if (isRenumbered(model.source.frame, model.given.frame, model.ordered.orderBy)) throw new Error('Editing needs a key column where a server sorts or filters.')
  }

  /** With the values that it has been given, and that the frame does not have yet. */
  withPending(record: LoadedRecord): LoadedRecord {
    if (this.writer.acts.length === 0) return record
    for (const column of record.values.keys()) {
      const pending = this.writer.pending(nameOf(record), column)
      if (pending) record.values.set(column, pending.value)
    }
    return record
  }

  /** One act. If it is all in the cursor's row, that row stays where it is. */
  write(edits: Edit[]): void {
    const { rows, cursor, range } = this.host.model.view
    const seen = seenAs(drawnRow(rows, cursor))
    if (edits.length === 0) return
    const name = nameOf(edits[0])
    const isInRow = seen && name === (edits[0].key === undefined ? seen.rowNumber : seen.id) && edits.every(edit => nameOf(edit) === name)
    const staysInRow = !range || range.rowEnd - range.rowStart === 1
    if (isInRow && staysInRow && movesRows(this.host, edits.map(({ column }) => column))) this.held ??= new HeldRow(this.host, this.records, seen)
    if (this.notice?.kind === 'failed' && !this.writer.acts.some(({ state }) => state === 'failed')) this.tell(undefined)
    this.writer.write(edits)
  }

  checkHold(view: GridView): void {
    if (this.held?.isOver(view, this.draft !== undefined)) this.release()
    this.held?.follow(view)
  }

  release(): void {
    if (!this.held) return
    this.held.close()
    this.held = undefined
    queueMicrotask(() => { this.host.model.refresh() })
  }

  close(): void {
    this.cancel()
    this.release()
    this.draft = undefined
  }

  #changed(): void {
    for (const listener of this.#listeners) listener()
  }

  async #work(): Promise<void> {
    for (let task = this.#queue.shift(); task; task = this.#queue.shift()) {
      const { signal } = this.#running = new AbortController()
      try {
        const work = task(signal)
        if (work) await work
      } catch (thrown) {
        // The keys that followed were meant for what has failed.
        this.#queue.length = 0
        if (!isAbortError(thrown)) this.tell('failed', thrown instanceof RowsMovedError ? textsOf(this.host).rowsMoved : toError(thrown).message)
      }
      if (this.notice?.kind === 'working') this.tell(undefined)
    }
    this.#running = undefined
  }
}
