import { damaged } from '../damage.js'
import type { RowGroup } from '../format/structures.js'
import type { StoredFile } from '../storedFile.js'

/** A row group in its place in the table. */
export interface Segment extends RowGroup {
  file: StoredFile
  /** An index into the file's own row groups. */
  group: number
  rowStart: number
  rowEnd: number
}

export function segmentsOf(files: StoredFile[]): Segment[] {
  let rows = 0
  const segments = files.flatMap(file =>
    file.footer.rowGroups.map((stored, group) => ({ ...stored, file, group, rowStart: rows, rowEnd: rows += stored.numRows })))
  if (!Number.isSafeInteger(rows)) throw damaged('its row count is impossible')
  return segments
}
