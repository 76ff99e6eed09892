import type { DataFrame } from '../table/contract.js'
import { frameOf } from '../table/frameOf.js'
import { ObjectTable } from '../table/sources/objectTable.js'

/** Array.isArray, without narrowing what it is given to `any[]`. */
const isArray: (value: unknown) => boolean = Array.isArray

function columnNames(rows: readonly object[]): string[] {
  const header: string[] = []
  const seen = new Set<string>()
  for (let rowNumber = 0; rowNumber < rows.length; rowNumber++) {
    const row: unknown = rows[rowNumber]
    if (typeof row !== 'object' || row === null) {
      throw new TypeError(`arrayDataFrame takes an array of objects, but row ${rowNumber} is ${row === null ? 'null' : `of type ${typeof row}`}.`)
    }
    let index = 0
    for (const name in row) {
      // Rows mostly have the same keys in the same order, which spares the lookup.
      if (name === header[index++] || seen.has(name) || !Object.hasOwn(row, name)) continue
      seen.add(name)
      header.push(name)
    }
  }
  return header
}

/**
 * A frame over an array of objects, which it neither copies nor watches. The columns are the keys of all rows, in
 * order of first appearance; finding them takes one pass.
 */
export function arrayDataFrame(rows: readonly object[]): DataFrame {
  if (!isArray(rows)) throw new TypeError('arrayDataFrame takes an array of objects.')
  return frameOf(new ObjectTable(rows, columnNames(rows), undefined), [])
}
