import { checkFrame, shown } from '../table/checkFrame.js'
import type { CachingFrame, DataFrame, Edit, Key, ReadableFrame } from '../table/contract.js'
import { frameOf, VIEWING } from '../table/frameOf.js'
import type { AnyRow } from '../table/rowTypes.js'
import { tableOf } from '../table/tableOf.js'
import type { ColumnKind, ColumnType } from '../values/columnType.js'
import { EditedTable } from './editable/editedTable.js'
import { Editor } from './editable/editor.js'
import { arrange } from './editable/servedTable.js'
import { restoreChanges, revertChanges, storeChanges, type Changes, type SomeChanges } from './editable/storedChanges.js'
import { followSource } from './editable/tellChanges.js'

export type { Changes }

export interface EditableOptions {
  /** What `changes()` gave for the same source. They are no step to undo. */
  changes?: Changes
}

/** Each act is one step to undo, and sends `update`. It is applied whole, or throws and changes nothing. */
export interface EditableDataFrame<Row = AnyRow> extends DataFrame<Row>, CachingFrame {
  eventTarget: EventTarget
  locateRows: NonNullable<DataFrame['locateRows']>
  /** Values are checked against their columns' types. An edit back to the source's value is no change. */
  edit(edits: readonly Edit[]): void
  /** The rows follow the source's last, so they show once it is complete. A column that is left out is null. */
  insert(rows: readonly Partial<Row>[]): void
  removeRows(rows: { rowNumbers: ArrayLike<number>, keys?: undefined } | { keys: readonly Key[], rowNumbers?: undefined }): void
  /** Its cells are null until they are edited. */
  addColumn(name: string, type: ColumnType | ColumnKind): void
  /** Takes back some items of the lists of `changes()`, or with no argument all. */
  revert(changes?: SomeChanges): void
  /** Gives the cells that it changed, with their values now. A row that comes back is named by its first cell. */
  undo(): Edit[]
  redo(): Edit[]
  readonly canUndo: boolean
  readonly canRedo: boolean
  /** Whether a cell differs from the source, or lies in an inserted row. */
  isEdited(cell: { rowNumber: number, key?: Key, column: string }): boolean
  changes(): Changes
  /** Reads a source that grows to its end. */
  finish(): Promise<void>
  /** Stops following the source, which stays open. */
  close(): void
}

/** Lays changes over any frame, which is never written. It costs memory by its changes. It is sortable if its source is. */
export function editableDataFrame<Row = AnyRow>(source: ReadableFrame<Row>, options: EditableOptions = {}): EditableDataFrame<Row> {
  checkFrame(source)
  const table = new EditedTable(tableOf(source))
  const { ledger } = table
  const editor = new Editor(table)
  try {
    if (options.changes !== undefined) restoreChanges(editor, options.changes)
  } catch (error) {
    table.close()
    throw error
  }
  followSource(table)
  const frame = frameOf(arrange(table, source), VIEWING)
  Object.defineProperties(frame, {
    canUndo: { enumerable: true, get: () => editor.canUndo },
    canRedo: { enumerable: true, get: () => editor.canRedo },
  })
  return Object.assign(frame as typeof frame & Pick<EditableDataFrame, 'canUndo' | 'canRedo'>, {
    edit: edits => { editor.edit(edits) },
    insert: rows => { editor.act(step => { editor.insert(step, rows) }) },
    removeRows(rows) {
      const { rowNumbers, keys } = Object(rows) as { rowNumbers?: ArrayLike<number>, keys?: Key[] }
      if (!Number.isInteger((keys ?? rowNumbers)?.length)) throw new TypeError(`removeRows takes { rowNumbers } or { keys }, not ${shown(rows)}.`)
      if (keys && table.keyColumn === undefined) throw new Error('This frame has no key column.')
      editor.act(step => { editor.remove(step, keys?.map(key => ({ key })) ?? Array.from(rowNumbers ?? [], rowNumber => ({ rowNumber }))) })
    },
    addColumn: (name, type) => { editor.act(step => { editor.addColumn(step, name, type) }) },
    revert: changes => { editor.act(step => { revertChanges(editor, step, changes) }) },
    undo: () => editor.travel(ledger.done, ledger.undone),
    redo: () => editor.travel(ledger.undone, ledger.done),
    isEdited(cell) {
      const row = editor.checks.knownRow(cell)
      return row !== undefined && !row.isRemoved && (row.offset !== undefined || ledger.cellOf(row, cell.column) !== undefined)
    },
    changes() {
      editor.flush()
      return storeChanges(table)
    },
  } satisfies Partial<EditableDataFrame<Row>>)
}
