// Hands edits to `onEdit` or to an editable frame, and keeps them until the frame shows them.
import { toError } from '../../async/errors.js'
import type { EditableDataFrame } from '../../frames/editableDataFrame.js'
import type { ShownTable } from '../../react/feature.js'
import type { Edit, Key, ReadableFrame, ResolvedValue } from '../../table/contract.js'
import { recordKey } from '../../values/recordKey.js'
import { findRecords, findsAnywhere } from '../followRecords/findRecords.js'

/** Cells. An act of more takes most of a task to hand over. */
export const LARGE_ACT = 5000
const MAX_UNDO_STEPS = 1000
/** Milliseconds for an app to put a saved value in its frame, where no frame is painted meanwhile. */
const LONGEST_PAINT = 100

/** One call of `onEdit`. It is `landing` from when it has settled until the screen has caught up. */
interface Act { state: 'saving' | 'landing' | 'failed', message?: string, cells: Map<Key, Edit[]> }

/** What can be undone, or redone. */
interface Step { edits: Edit[] }

export type Direction = 'undo' | 'redo'

export function editableFrame(frame: ReadableFrame): EditableDataFrame | undefined {
  const { edit, undo, isEdited } = frame as Partial<EditableDataFrame>
  return edit && undo && isEdited ? frame as EditableDataFrame : undefined
}

/** What an edit knows its record by. */
export function nameOf({ key, rowNumber }: Pick<Edit, 'key' | 'rowNumber'>): Key {
  return key === undefined ? rowNumber : recordKey(key)
}

function byRecord(edits: Edit[]): Act['cells'] {
  const cells: Act['cells'] = new Map()
  for (const edit of edits) if (!cells.get(nameOf(edit))?.push(edit)) cells.set(nameOf(edit), [edit])
  return cells
}

function editIn({ cells }: Act, name: Key, column: string): Edit | undefined {
  return cells.get(name)?.find(edit => edit.column === column)
}

function afterPaint(): Promise<unknown> {
  return new Promise(resolve => {
    setTimeout(resolve, LONGEST_PAINT)
    if (typeof requestAnimationFrame !== 'undefined') requestAnimationFrame(() => setTimeout(resolve))
  })
}

export class Writer {
  /** Oldest first. It is replaced at each change. */
  acts: readonly Act[] = []
  readonly #steps: Record<Direction, Step[]> = { undo: [], redo: [] }

  constructor(private readonly table: () => ShownTable, private readonly onRefusal: (reason: string) => void) {}

  /** The value that a cell has been given, and that the frame may not have yet. */
  pending(name: Key, column: string): ResolvedValue | undefined {
    for (let at = this.acts.length - 1; at >= 0; at--) {
      const edit = this.acts[at].state === 'failed' ? undefined : editIn(this.acts[at], name, column)
      if (edit) return edit
    }
    return undefined
  }

  lastAct(name: Key, column: string): Act | undefined {
    return this.acts.findLast(act => editIn(act, name, column))
  }

  /** Throws where a frame refuses the edits. */
  write(edits: Edit[]): void {
    const { props, model } = this.table()
    if (!props.onEdit) {
      editableFrame(model.given.frame)?.edit(edits)
      this.#showWritten(edits)
      return
    }
    const { undo, redo } = this.#steps
    const step = { edits }
    redo.length = 0
    if (undo.push(step) > MAX_UNDO_STEPS) undo.shift()
    void this.#save(edits, act => { this.#forget(step, act) })
  }

  /** Gives the edits that it made. */
  async travel(direction: Direction, signal: AbortSignal): Promise<Edit[]> {
    const { props, model } = this.table()
    if (!props.onEdit) {
      const edits = editableFrame(model.given.frame)?.[direction]() ?? []
      // The frame may not know what its source has.
      this.#showWritten(edits.filter(({ value }) => value !== undefined))
      return edits
    }
    const [from, to] = [this.#steps[direction], this.#steps[direction === 'undo' ? 'redo' : 'undo']]
    const step = from.at(-1)
    if (!step) return []
    const present = await this.#renumbered(step.edits, signal)
    // It may have been refused meanwhile.
    if (from.at(-1) !== step) return []
    from.pop()
    const inverse = { edits: present.map(edit => ({ ...edit, value: edit.previous, previous: edit.value })) }
    if (present.length === 0) return []
    to.push(inverse)
    void this.#save(inverse.edits, () => {
      if (to.includes(inverse)) to.splice(to.indexOf(inverse), 1)
      from.push(step)
    })
    return inverse.edits
  }

  /** Lets go of the acts in a state: those that the screen has caught up with, or the failures that the reader has seen. */
  drop(state: Act['state']): void {
    if (this.acts.some(act => act.state === state)) this.acts = this.acts.filter(act => act.state !== state)
  }

  /** The frame has the values, but the rows on screen may have to wait for a sort. */
  #showWritten(edits: Edit[]): void {
    // The frame's own event will do.
    if (edits.length > LARGE_ACT) return
    const { model } = this.table()
    const { rows, frame } = model.view
    const drawn = new Set(rows.map(({ id, rowNumber }) => frame.keyColumn === undefined ? rowNumber : id))
    this.acts = [...this.acts, { state: 'landing', cells: byRecord(edits.filter(edit => drawn.has(nameOf(edit)))) }]
    model.refresh()
  }

  async #save(edits: Edit[], onRefused: (act: Act) => void): Promise<void> {
    const { model, props } = this.table()
    const act: Act = { state: 'saving', cells: byRecord(edits) }
    this.acts = [...this.acts, act]
    this.#supersede(act, 'failed')
    model.refresh()
    try {
      // An app may sort or empty the list that it gets.
      await props.onEdit?.([...edits])
      await afterPaint()
      act.state = 'landing'
      this.#supersede(act)
      // A frame that was changed in place has sent no event.
      if (!model.source.frame.eventTarget) model.hear('update', undefined)
    } catch (thrown) {
      Object.assign(act, { state: 'failed', message: toError(thrown).message })
      onRefused(act)
      this.onRefusal(toError(thrown).message)
    }
    this.acts = [...this.acts]
    model.refresh()
  }

  /** Earlier acts no longer speak for the cells of this one. */
  #supersede(act: Act, state?: Act['state']): void {
    for (const earlier of this.acts.slice(0, Math.max(0, this.acts.indexOf(act)))) {
      if (state && earlier.state !== state) continue
      for (const name of (earlier.cells.size < act.cells.size ? earlier : act).cells.keys()) {
        const left = earlier.cells.get(name)?.filter(({ column }) => !editIn(act, name, column))
        if (left) earlier.cells.set(name, left)
      }
    }
  }

  /** A step that was refused never happened, so a later edit of one of its cells goes back to the value before it. */
  #forget(step: Step, { cells }: Act): void {
    const { undo } = this.#steps
    const at = undo.indexOf(step)
    if (at < 0) return
    undo.splice(at, 1)
    const refused: Act = { state: 'failed', cells: at < undo.length ? byRecord(step.edits) : cells }
    for (const later of undo.slice(at)) {
      later.edits = later.edits.map(edit => {
        const before = editIn(refused, nameOf(edit), edit.column)
        return before && Object.is(before.value, edit.previous) ? { ...edit, previous: before.previous } : edit
      })
    }
  }

  /** With the row numbers of today, and without the records that have gone. */
  async #renumbered(edits: Edit[], signal: AbortSignal): Promise<Edit[]> {
    const { frame } = this.table().model.given
    if (frame.keyColumn === undefined || !findsAnywhere(frame)) return edits
    const names = [...new Set(edits.map(nameOf))]
    const found = await findRecords({ frame, orderBy: undefined, signal }, names)
    const rows = new Map(names.map((name, at) => [name, found[at]]))
    return edits.flatMap(edit => {
      const row = rows.get(nameOf(edit)) ?? -1
      return row < 0 ? [] : { ...edit, rowNumber: frame.getRowNumber({ row })?.value ?? edit.rowNumber }
    })
  }
}
