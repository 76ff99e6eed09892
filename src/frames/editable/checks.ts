import { absentRowError, columnTypeOf } from '../../table/checkArguments.js'
import { shown, unknownColumnError } from '../../table/checkFrame.js'
import type { Edit, Key } from '../../table/contract.js'
import { NOWHERE } from '../../table/rowList.js'
import type { ColumnKind, ColumnType } from '../../values/columnType.js'
import { fitValue } from '../../values/fitValue.js'
import { EXAMPLES, Misfit, problemText } from '../../values/misfit.js'
import { recordKey } from '../../values/recordKey.js'
import { isKey } from '../records.js'
import type { EditedTable } from './editedTable.js'
import type { EditedRow } from './ledger.js'

/** A record: by its key where it has one, and else by its number. */
export interface RowName { rowNumber?: number, key?: Key }

/** `number` is the ledger's for it. */
export interface Column { name: string, number: number, type: ColumnType | undefined, isAdded: boolean }

export function checkArray(list: unknown, what: string): void {
  if (!Array.isArray(list)) throw new TypeError(`${what} has to be an array, not ${shown(list)}.`)
}

/** Gives a copy that is plain JSON. */
export function checkedType(given: ColumnType | ColumnKind): ColumnType {
  const type = typeof given === 'string' ? { kind: given } : Object(given) as ColumnType
  if (!Object.hasOwn(EXAMPLES, type.kind)) throw new TypeError(`A column's type is one such as { kind: 'string' }, not ${shown(given)}.`)
  for (const child of type.children ?? []) checkedType((Object(child) as { type: ColumnType }).type)
  return JSON.parse(JSON.stringify(type)) as ColumnType
}

/** Finds the rows and columns that an act names, and fits its values. It throws for what is wrong. */
export class Checks {
  constructor(readonly table: EditedTable) {}

  /** The row that a name stands for, if it has ever had a change. */
  knownRow({ rowNumber = -1, key }: RowName): EditedRow | undefined {
    const { table, table: { ledger, placement } } = this
    if (table.keyColumn === undefined) return ledger.byNumber.get(rowNumber) ?? table.insertedWith(rowNumber)
    if (key !== undefined) return ledger.insertedByKey.get(recordKey(key)) ?? ledger.byKey.get(recordKey(key))
    return table.insertedWith(rowNumber) ?? ledger.find(rowNumber, placement.keyAt(placement.positionOfNumber(rowNumber)))
  }

  /** For one act. The function gives a row that is present: the ledger's, or where that has none the record's key, if it is known. */
  rowFinder(): (rowNumber: number | undefined, key: Key | undefined) => EditedRow | Key | undefined {
    const { table, table: { ledger, placement, keyColumn, source: { rowNumberEnd } } } = this
    const sourceKey = (rowNumber: number): Key | undefined => keyColumn === undefined ? undefined : placement.keyAt(placement.positionOfNumber(rowNumber))

    function present(row: EditedRow | undefined, rowNumber: number | undefined): EditedRow | undefined {
      if (!row?.isRemoved) return row
      throw new RangeError(`The row ${row.key === undefined ? shown(rowNumber) : `with the key ${shown(row.key)}`} has been removed.`)
    }

    /** The row that was entered under this number, with its key if the source has that at hand. */
    function numbered(rowNumber: number): EditedRow | undefined {
      const row = ledger.byNumber.get(rowNumber)
      const key = row && sourceKey(rowNumber)
      return row && key !== undefined ? ledger.learnKey(row, key) : row
    }

    return (rowNumber, key) => {
      if (key !== undefined && keyColumn !== undefined) {
        if (!isKey(key)) throw new TypeError(`A key has to be a string, a number or a bigint, not ${shown(key)}.`)
        // A number that comes with a key may be a place in a server's order, so only the source can say that the two are one record.
        numbered(rowNumber ?? -1)
        return present(ledger.insertedByKey.get(recordKey(key)) ?? ledger.byKey.get(recordKey(key)), rowNumber) ?? key
      }
      if (rowNumber === undefined || !Number.isInteger(rowNumber) || rowNumber < 0) throw absentRowError(rowNumber)
      if (rowNumber >= NOWHERE) throw new RangeError('Only the first 4,294,967,295 rows of a frame can be changed.')
      if (rowNumber >= rowNumberEnd && placement.positionOfNumber(rowNumber) === undefined) {
        const inserted = present(table.insertedWith(rowNumber), rowNumber)
        if (inserted) return inserted
        throw absentRowError(rowNumber)
      }
      const found = sourceKey(rowNumber)
      return present(numbered(rowNumber) ?? (found === undefined ? undefined : ledger.byKey.get(recordKey(found))), rowNumber) ?? found
    }
  }

  /** For one act. It adds each column that it finds to `names`. */
  columnFinder(names?: Set<string>): (name: string) => Column {
    const { table } = this
    const found = new Map<string, Column>()
    return name => {
      let column = found.get(name)
      if (column) return column
      if (!table.header.includes(name)) throw unknownColumnError(name)
      names?.add(name)
      found.set(name, column = { name, number: table.ledger.columnNumber(name), type: columnTypeOf(table, name), isAdded: table.isAdded(name) })
      return column
    }
  }

  /** `where` is an edit, or the index of an inserted row. */
  fitted(value: unknown, { name, type }: Column, where: Edit | number): unknown {
    const fitted = fitValue(value, type)
    if (typeof fitted !== 'object' || !(fitted instanceof Misfit)) return fitted
    const row = typeof where === 'number' ? `${where} of the insert` : shown(where.rowNumber)
    throw new TypeError(`${shown(value)} does not fit the column ${shown(name)}, in row ${row}: ${problemText(fitted.problem)}.`)
  }
}
