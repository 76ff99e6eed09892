import { ComputedTable } from '../../frames/computed/computedTable.js'
import { formulasOf, type ComputedColumn } from '../../frames/computed/formulas.js'
import type { Column } from '../../grid/columns/columnStrip.js'
import { searchTable, type FoundCell, type Search } from '../../jobs/find.js'
import type { JobControl, Table } from '../../table/table.js'
import { View } from '../../table/view.js'
import { withPlainSpaces } from '../../values/textMatcher.js'

/**
 * Searches the exact texts, which a file does in its worker, and then the formatted ones as far as that match. Those can be made only on
 * the page.
 */
export async function findLocalText(table: Table, search: Search, columns: Column[], control: JobControl): Promise<FoundCell | undefined> {
  const { after, backwards } = search
  const exact = await searchTable(table, search, control)
  const texts = columns.flatMap(({ name, type, localText }): [string, ComputedColumn][] => localText
    ? [[name, { from: [name], type: { kind: 'string' }, value: (record: Record<string, unknown>) => withPlainSpaces(localText(record[name], type) ?? '') }]]
    : [])
  const formatted = texts.map(([name]) => name)
  const step = backwards ? -1 : 1
  const rank = (column: string): number => step * search.columns.indexOf(column)
  const offset = backwards ? exact?.row ?? 0 : 0
  const asText = new ComputedTable(table, formulasOf(Object.fromEntries(texts), table.header))
  const view = new View(asText, { offset, limit: backwards || !exact ? Infinity : exact.row + 1 })
  // From a column that is not searched, a search takes the whole row.
  const passed = after && formatted.filter(column => rank(column) <= rank(after.column)).at(backwards ? 0 : -1)
  const from = after && { row: after.row - offset, column: passed ?? after.column }
  const found = await searchTable(view, { text: withPlainSpaces(search.text), after: from, backwards, columns: formatted }, control)
  const local = found && { row: found.row + offset, column: found.column }
  return local && (!exact || (step * (local.row - exact.row) || rank(local.column) - rank(exact.column)) < 0) ? local : exact
}
