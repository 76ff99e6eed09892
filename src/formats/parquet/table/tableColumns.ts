import type { SourceColumn } from '../../../columns/columnSource.js'
import type { ColumnType } from '../../../values/columnType.js'
import { commonType, NULL_TYPE, typeText } from '../../../values/commonType.js'
import type { Field } from '../schema/fields.js'
import { fileLabel, type StoredFile } from '../storedFile.js'
import { folderValues, type FolderValue } from './hive.js'

const MAX_BLOCK_ROWS = 1024
/** What a block of one column should come to, decompressed. */
const BLOCK_BYTES = 128 * 1024

/** Where one file has the values of a column. */
export type ColumnPart = Field | FolderValue

export interface TableColumn extends SourceColumn {
  /** By file. The column is null in a file that has no part. */
  parts: (ColumnPart | undefined)[]
}

export function isStored(part: ColumnPart | undefined): part is Field {
  return part !== undefined && 'leaves' in part
}

/** Suits the file whose values are largest. */
export function blockRows(parts: (ColumnPart | undefined)[], files: StoredFile[]): number {
  let rowBytes = 0
  parts.forEach((part, file) => {
    if (!isStored(part)) return
    let [rows, bytes, entries] = [0, 0, 0]
    for (const { columns, numRows } of files[file].footer.rowGroups) {
      rows += numRows
      for (const { index } of part.leaves) {
        bytes += columns.at(index)?.meta?.uncompressedBytes ?? 0
        entries += columns.at(index)?.meta?.numValues ?? 0
      }
    }
    // However well a list is encoded, each of its items takes a slot.
    if (rows > 0) rowBytes = Math.max(rowBytes, bytes / rows, 16 * entries / rows)
  })
  return Math.max(1, Math.min(MAX_BLOCK_ROWS, Math.floor(BLOCK_BYTES / rowBytes)))
}

function joinedType(name: string, parts: (ColumnPart | undefined)[], files: StoredFile[]): ColumnType {
  const typed = parts.flatMap((part, file) => !part || isStored(part) && part.failure ? [] : { type: part.type, file })
  let type = NULL_TYPE
  for (const next of typed) {
    const common = commonType(type, next.type)
    if (!common) {
      const earlier = typed.find(({ type }) => !commonType(type, next.type)) ?? typed[0]
      const [first, second] = [earlier, next].map(({ type, file }) => `${typeText(type)} in ${fileLabel(files[file].name)}`)
      throw new Error(`The files do not make one table: column ${JSON.stringify(name)} is ${first}, but ${second}.`)
    }
    type = common
  }
  return type
}

/** Matches columns by name, in the order in which they first appear. Those of Hive folders come last, and yield to a stored one. */
export function tableColumns(files: StoredFile[]): TableColumn[] {
  const partsByName = new Map<string, (ColumnPart | undefined)[]>()
  function add(name: string, file: number, part: ColumnPart): void {
    const parts = partsByName.get(name) ?? []
    parts[file] ??= part
    partsByName.set(name, parts)
  }
  files.forEach(({ fields }, file) => {
    for (const field of fields) add(field.name, file, field)
  })
  folderValues(files).forEach((values, file) => {
    for (const [name, value] of values) add(name, file, value)
  })
  return [...partsByName].map(([name, parts]) => ({ name, type: joinedType(name, parts, files), blockRows: blockRows(parts, files), parts }))
}
