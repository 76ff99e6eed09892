import { editableDataFrame, type Changes, type EditableDataFrame } from 'hightable'
import type { FileDataFrame } from 'hightable/files'
import { messageOf, type OpenTable, type Workspace } from '../workspace/workspace.js'
import { replaceStored, storedAt, type StoredChanges } from './changeStore.js'
import { fingerprintOf, placeOf } from './fingerprint.js'

/** Milliseconds without an act, after which the changes are listed and stored. */
const SAVE_DELAY = 150

export interface EditState {
  isOn: boolean
  /** Absent until editing is first turned on. */
  frame?: EditableDataFrame
  changes?: Changes
  /** Counts the times that `changes` was made anew. */
  revision: number
  choices: ReadonlyMap<string, string[]>
  /** Changes from an earlier visit, until the reader takes or discards them. */
  offer?: StoredChanges
  /** Whether changes are stored for another file of this name. */
  hasOthers?: boolean
  isStoring?: boolean
  /** Why the changes would not outlive a reload. */
  storeProblem?: string
}

export function countChanges(changes: Changes | undefined): number {
  return changes ? changes.columns.length + changes.edits.length + changes.inserted.length + changes.removed.length : 0
}

/** The changes to one open file. It lasts as long as the file's tab. */
export class TableEdits {
  state: EditState = { isOn: false, revision: 0, choices: new Map() }
  private readonly listeners = new Set<() => void>()
  private readonly place: string
  private readonly lookup: Promise<void>
  private fingerprint: Promise<string> | undefined
  private storedAt: number | undefined
  private timer: ReturnType<typeof setTimeout> | undefined
  private storing = Promise.resolve()

  constructor(private readonly workspace: Workspace, private readonly table: Pick<OpenTable, 'id' | 'origin' | 'controller'>, private readonly file: FileDataFrame) {
    const { signal } = table.controller
    this.place = placeOf(table.origin)
    // Storage that cannot be read cannot be written either, which is told then.
    this.lookup = this.lookUp().catch(() => undefined)
    addEventListener('beforeunload', event => { if (this.state.isStoring || this.hasUnstoredChanges) event.preventDefault() }, { signal })
    signal.addEventListener('abort', () => {
      if (this.timer !== undefined) this.save()
      this.state.frame?.close()
    })
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  /** New changes would take the place of stored ones, so the reader first has to decide about those. */
  async setOn(isOn: boolean): Promise<void> {
    await this.lookup
    if (this.state.offer) return
    if (!this.state.frame) this.begin()
    this.update({ isOn })
  }

  restore(): void {
    const { offer } = this.state
    if (!offer) return
    try {
      if (offer.version as number !== 1) throw new Error('A later version of the viewer has stored them.')
      const choices = new Map(offer.choices)
      this.begin(offer.changes)
      this.update({ isOn: true, offer: undefined, choices, changes: offer.changes })
    } catch (error) {
      this.workspace.report('Could not restore the changes', messageOf(error))
    }
  }

  discard(): void {
    this.update({ offer: undefined })
    this.store(undefined)
  }

  setChoices(column: string, choices: string[] | undefined): void {
    const next = new Map(this.state.choices)
    if (choices) next.set(column, choices)
    else next.delete(column)
    this.update({ choices: next })
  }

  dismissOthers(): void {
    this.update({ hasOthers: false })
  }

  private get hasUnstoredChanges(): boolean {
    return this.state.storeProblem !== undefined && countChanges(this.state.changes) > 0
  }

  private update(changes: Partial<EditState>): void {
    this.state = { ...this.state, ...changes }
    for (const listener of this.listeners) listener()
  }

  private identify(): Promise<string> {
    this.fingerprint ??= fingerprintOf(this.table.origin, this.file.readStats().fileBytes).catch((error: unknown) => {
      this.fingerprint = undefined
      throw error
    })
    return this.fingerprint
  }

  private async lookUp(): Promise<void> {
    const stored = await storedAt(this.place)
    const fingerprint = stored.length > 0 ? await this.identify() : undefined
    const offer = stored.find(one => one.fingerprint === fingerprint)
    this.storedAt = offer?.savedAt
    if (stored.length > 0) this.update({ offer, hasOthers: !offer })
  }

  private begin(changes?: Changes): void {
    const frame = editableDataFrame(this.file, { changes })
    // Now, while the file is still the one that was opened. A failure is told at the first change.
    this.identify().catch(() => undefined)
    frame.eventTarget.addEventListener('update', () => {
      clearTimeout(this.timer)
      this.timer = setTimeout(() => { this.save() }, SAVE_DELAY)
      if (!this.state.isStoring && (frame.canUndo || frame.canRedo)) this.update({ isStoring: true })
    })
    this.update({ frame, hasOthers: false })
    const question = `Your changes to ${this.table.origin.name} are not stored. Close it, and lose them?`
    this.workspace.setEdited(this.table.id, frame, () => !this.hasUnstoredChanges || confirm(question))
  }

  private save(): void {
    clearTimeout(this.timer)
    this.timer = undefined
    if (!this.state.isStoring) return
    const changes = this.state.frame?.changes()
    this.update({ changes, revision: this.state.revision + 1 })
    this.store(countChanges(changes) > 0 ? changes : undefined)
  }

  private store(changes: Changes | undefined): void {
    const { place, state: { choices } } = this
    const storing = this.storing = this.storing.then(async () => {
      let storeProblem
      try {
        const fingerprint = await this.identify()
        const next: StoredChanges | undefined = changes && { version: 1, place, fingerprint, savedAt: Date.now(), choices: [...choices], changes }
        await replaceStored([place, fingerprint], this.storedAt, next)
        this.storedAt = next?.savedAt
      } catch (error) {
        storeProblem = messageOf(error)
      }
      this.update({ storeProblem, isStoring: this.timer !== undefined && this.state.isStoring || storing !== this.storing })
    })
  }
}
