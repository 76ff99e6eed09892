// Ways down through a stack of views and computed columns, to the live table under it.
import { catchUp } from '../../table/catchUp.js'
import type { LiveRecords, Table } from '../../table/table.js'
import { View } from '../../table/view.js'

/** A table that is a live one, but for computed columns and one list of its rows. */
export interface LiveParts<List> {
  records: LiveRecords
  /** All the rows, with the computed columns. */
  table: Table
  among?: List
}

/** Gives nothing where something else lies between, such as a query, or a list that is not of this class. */
export function liveParts<List>(table: Table, listClass: abstract new (...args: never[]) => List): LiveParts<List> | undefined {
  const { liveRecords, columnLayer } = table
  if (liveRecords) return { records: liveRecords, table }
  if (columnLayer) {
    const parts = liveParts(columnLayer.source, listClass)
    return parts && { ...parts, table: columnLayer.over(parts.table) }
  }
  if (!(table instanceof View) || !table.isWhole && !(table.list instanceof listClass)) return undefined
  const parts = liveParts(table.table, listClass)
  return parts && table.list ? { ...parts, among: table.list as List } : parts
}

/** The live table's columns that these of `LiveParts.table` are read from. */
export function inputsOf({ columnLayer }: Table, columns: readonly string[]): readonly string[] {
  return columnLayer ? inputsOf(columnLayer.source, columnLayer.inputsOf(columns)) : columns
}

/** `LiveParts.table` as it is now. */
export function frozenWhole(table: Table): Table {
  const { liveRecords, columnLayer } = table
  return liveRecords?.frozen() ?? columnLayer?.over(frozenWhole(columnLayer.source)) ?? table
}

/** Any view of a live table, with the rows and values of one moment. A long job on the view itself would always be overtaken. */
export function frozen(table: Table, signal: AbortSignal | undefined): Promise<Table> {
  async function freeze(table: Table, signal: AbortSignal): Promise<Table> {
    const { liveRecords, columnLayer, root } = table
    if (liveRecords) return liveRecords.frozen()
    if (columnLayer) return columnLayer.over(await freeze(columnLayer.source, signal))
    if (root === table) return table.frozenCopy?.(signal) ?? table
    const choice = await table.flatten?.(Infinity, signal)
    return new View(await freeze(root, signal), choice)
  }
  return catchUp(table, signal, signal => freeze(table, signal))
}
