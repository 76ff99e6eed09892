// A ledger as plain JSON. It is stored, so version 1 never changes its meaning.
import { columnTypeOf } from '../../table/checkArguments.js'
import { toError } from '../../async/errors.js'
import { shown, unknownColumnError } from '../../table/checkFrame.js'
import type { Key } from '../../table/contract.js'
import { NOWHERE } from '../../table/rowList.js'
import type { ColumnType } from '../../values/columnType.js'
import { decodeValue, encodeValue, isPlainObject, type EncodedValue } from '../../values/encodedValue.js'
import { fitValue } from '../../values/fitValue.js'
import { Misfit, problemText } from '../../values/misfit.js'
import { recordKey } from '../../values/recordKey.js'
import { isKey, repeatedKeyError } from '../records.js'
import { checkArray } from './checks.js'
import type { EditedTable } from './editedTable.js'
import type { Editor } from './editor.js'
import { emptyStep, hasChanges, PRESENCE, UNKNOWN, valueIn, type EditedCell, type EditedRow, type Step } from './ledger.js'

interface StoredRow { rowNumber: number, key?: EncodedValue }

/** All that differs from the source. Values and keys are as `encodeValue` gives them. */
export interface Changes {
  version: 1
  keyColumn?: string
  columns: { name: string, type: ColumnType }[]
  /** Cells of the source's rows, by row number. `previous` is the source's value, where that is known. */
  edits: (StoredRow & { column: string, value: EncodedValue, previous?: EncodedValue })[]
  /** `offset` counts the rows that were inserted before. `rowNumber` is absent while the source may still gain rows. Nulls are left out of `values`. */
  inserted: { offset: number, rowNumber?: number, values: Record<string, EncodedValue> }[]
  removed: StoredRow[]
  /** The `offset` of the next row to be inserted. */
  nextOffset: number
}

/** Items of the lists of `Changes`. */
export type SomeChanges = Partial<Pick<Changes, 'columns' | 'edits' | 'inserted' | 'removed'>>

/** A value of the source may be one that JSON cannot hold, and it is not needed to restore a change. */
function previousOf({ original }: EditedCell): { previous?: EncodedValue } {
  try {
    return original === UNKNOWN ? {} : { previous: encodeValue(original) }
  } catch {
    return {}
  }
}

export function storeChanges(table: EditedTable): Changes {
  const { ledger, keyColumn } = table
  const cellsOf = ({ cells }: EditedRow): [column: string, value: EncodedValue, EditedCell][] => cells.flatMap((cell, number) => {
    const column = ledger.columnNames[number]
    return cell ? [[column, encodeValue(valueIn(cell, columnTypeOf(table, column))), cell]] : []
  })
  const rows = [...ledger.sourceRows()].filter(hasChanges)
    .map(row => ({ row, name: { rowNumber: table.numberOf(row), ...row.key !== undefined && { key: encodeValue(row.key) } } }))
    .sort((a, b) => a.name.rowNumber - b.name.rowNumber)
  return {
    version: 1,
    ...keyColumn !== undefined && { keyColumn },
    columns: JSON.parse(JSON.stringify(ledger.added)) as Changes['columns'],
    // Those of a removed row come back with it.
    edits: rows.flatMap(({ row, name }) => cellsOf(row).map(([column, value, cell]) => ({ ...name, column, value, ...previousOf(cell) }))),
    inserted: table.shape.inserts.map(row => ({
      offset: row.offset ?? 0,
      ...table.complete !== false && { rowNumber: table.numberOf(row) },
      values: Object.fromEntries(cellsOf(row).map(([column, value]) => [column, value])),
    })),
    removed: rows.filter(({ row }) => row.isRemoved).map(({ name }) => name),
    nextOffset: ledger.nextOffset,
  }
}

function listsOf(changes: SomeChanges, missing?: []): Required<SomeChanges> {
  const { columns = missing, edits = missing, inserted = missing, removed = missing } = changes
  const lists = { columns, edits, inserted, removed }
  for (const [name, list] of Object.entries(lists)) {
    checkArray(list, `changes.${name}`)
    for (const item of list ?? []) if (!isPlainObject(item)) throw new TypeError(`changes.${name} has to hold objects, not ${shown(item)}.`)
  }
  return lists as Required<SomeChanges>
}

function keyOf(encoded: unknown): Key {
  const key = decodeValue(encoded)
  if (isKey(key)) return key
  throw new TypeError(`${shown(key)} is no key.`)
}

function enterAll(editor: Editor, changes: Changes): void {
  const { table, table: { ledger, source, keyColumn } } = editor
  const { columns, edits, inserted, removed } = listsOf(changes)
  const step = emptyStep()
  const describe = (column: unknown): string => column === undefined ? 'row numbers' : `the key ${shown(column)}`
  if (changes.keyColumn !== keyColumn) throw new Error(`They follow ${describe(changes.keyColumn)}, and it goes by ${describe(keyColumn)}.`)
  for (const { name, type } of columns) {
    editor.addColumn(step, name, type)
    table.layOut()
  }
  const header = new Set(table.header)

  function rowOf({ rowNumber, key }: StoredRow): EditedRow {
    if (key !== undefined && keyColumn !== undefined) return ledger.enter(rowNumber, keyOf(key))
    const end = source.complete === false ? NOWHERE : source.rowNumberEnd
    const isRow = Number.isInteger(rowNumber) && rowNumber >= 0 && (rowNumber < end || table.placement.positionOfNumber(rowNumber) !== undefined)
    if (isRow) return ledger.enter(rowNumber, undefined)
    throw new RangeError(`It has no row with the row number ${shown(rowNumber)}.`)
  }

  /** A text file may yet gain the column, or widen its type. */
  function setCell(row: EditedRow, column: string, encoded: unknown, original: unknown): void {
    if (typeof column !== 'string' || !header.has(column) && !source.unsettled) throw unknownColumnError(column)
    const given = decodeValue(encoded)
    const cell = { value: given, type: undefined, original }
    const type = columnTypeOf(table, column)
    const fitted = source.unsettled && !table.isAdded(column) ? given : fitValue(valueIn(cell, type), type)
    if (fitted instanceof Misfit) throw new TypeError(`${shown(given)} does not fit the column ${shown(column)}: ${problemText(fitted.problem)}.`)
    ledger.set(step, row, ledger.columnNumber(column), cell)
  }

  for (const edit of edits) {
    if (edit.column === keyColumn) throw new Error('One of them edits the key column.')
    setCell(rowOf(edit), edit.column, edit.value, edit.previous === undefined ? UNKNOWN : decodeValue(edit.previous))
  }
  for (const row of new Set(removed.map(rowOf))) ledger.set(step, row, PRESENCE, undefined)
  for (const { offset, values } of inserted) {
    if (!Number.isInteger(offset) || offset < ledger.nextOffset || !isPlainObject(values)) throw new TypeError('An inserted row is { offset, values }, and the offsets ascend.')
    const key = keyColumn === undefined ? undefined : keyOf(values[keyColumn])
    if (key !== undefined && ledger.insertedByKey.has(recordKey(key))) throw repeatedKeyError(key, keyColumn ?? '')
    const row = ledger.enterInserted(key, offset)
    for (const [column, value] of Object.entries(values)) setCell(row, column, value, null)
    ledger.set(step, row, PRESENCE, undefined)
  }
  if (Number.isInteger(changes.nextOffset)) ledger.nextOffset = Math.max(ledger.nextOffset, changes.nextOffset)
  table.layOut()
}

/** Enters stored changes in a new ledger. They are no step to undo. */
export function restoreChanges(editor: Editor, changes: Changes): void {
  const { version } = Object(changes) as { version?: unknown }
  if (version === undefined) throw new TypeError(`changes has to be what changes() gave, not ${shown(changes)}.`)
  if (version !== 1) throw new RangeError(`These changes are of version ${shown(version)}, and only version 1 can be read.`)
  try {
    enterAll(editor, changes)
  } catch (cause) {
    throw new Error(`The changes do not fit this frame. ${toError(cause).message}`, { cause })
  }
}

/** Takes back some changes, or all. One that is no longer there is passed over. */
export function revertChanges(editor: Editor, step: Step, which: SomeChanges | undefined): void {
  const { ledger, shape } = editor.table
  const clear = (row: EditedRow | undefined, number: number): void => { if (row?.cells[number]) ledger.set(step, row, number, undefined) }
  const turn = (row: EditedRow | undefined, isRemoved: boolean): void => { if (row?.isRemoved === isRemoved) ledger.set(step, row, PRESENCE, undefined) }
  if (which === undefined) {
    for (const row of ledger.sourceRows()) {
      for (const number of row.cells.keys()) clear(row, number)
      turn(row, true)
    }
    for (const row of shape.inserts) turn(row, false)
    if (ledger.added.length > 0) ledger.setAdded(step, [])
    return
  }
  if (!isPlainObject(which) || !['columns', 'edits', 'inserted', 'removed'].some(name => name in which)) {
    throw new TypeError(`revert takes some of { columns, edits, inserted, removed } from changes(), not ${shown(which)}.`)
  }
  const { columns, edits, inserted, removed } = listsOf(which, [])
  const rowOf = ({ rowNumber, key }: StoredRow): EditedRow | undefined =>
    key === undefined ? editor.checks.knownRow({ rowNumber }) : ledger.byKey.get(recordKey(keyOf(key)))
  for (const edit of edits) clear(rowOf(edit), ledger.columnNames.indexOf(edit.column))
  for (const { offset } of inserted) turn(ledger.inserted.get(offset), false)
  for (const row of removed.map(rowOf)) {
    if (row?.key !== undefined && ledger.insertedByKey.has(recordKey(row.key))) throw repeatedKeyError(row.key, editor.table.keyColumn ?? '')
    if (row?.offset === undefined) turn(row, true)
  }
  for (const { name } of columns) {
    if (!ledger.added.some(column => column.name === name)) continue
    const number = ledger.columnNumber(name)
    for (const row of [...ledger.sourceRows(), ...ledger.inserted.values()]) clear(row, number)
    ledger.setAdded(step, ledger.added.filter(column => column.name !== name))
  }
}
