import { pause } from '../../async/pause.js'
import type { Filter } from '../../table/contract.js'
import { orderFromKeys } from '../../table/orderKeys.js'
import type { Expression, FilterTarget } from '../expressions/expression.js'
import { isCursorTable, isDataSource, type CursorTable } from '../openTables.js'
import { dataSourceScan } from '../run/dataSourceScan.js'
import { frameScan } from '../run/frameScan.js'
import type { RowChoice } from '../run/queryView.js'
import { chunksOf, EVERY_ROW, filtered, sliced, type Narrowing, type Relation, type TableScan } from '../run/relation.js'
import { sorted } from '../run/sorted.js'

/** Asks the table for only the columns that are wanted, of only the rows that are chosen. */
function cursorScan(table: CursorTable, columns: TableScan['columns'], choice: RowChoice): Relation {
  return {
    async* rows(wanted, { signal, onProgress }) {
      const ids = [...new Set(wanted)].filter(id => columns.has(id))
      let done = 0
      for await (const fetched of table.read(ids.map(id => columns.get(id)?.name ?? ''), choice, signal)) {
        onProgress({ task: 'query', done: done += fetched.length })
        for (const chunk of chunksOf(fetched)) {
          await pause(signal)
          yield chunk.map(values => Object.fromEntries(ids.map((id, index) => [id, values[index]])))
        }
      }
    },
    count: ({ signal }) => table.count(choice, signal),
  }
}

/** What the table does itself, and what is left to do with its rows. */
export interface Division { choice: RowChoice, taken: Expression[], rest?: Narrowing }

/** Only once the subqueries have run, since their results may be the values of the filter. */
export function divide({ table, columns, conditions, order, offset, limit }: TableScan): Division {
  const isTyped = !isDataSource(table)
  const target: FilterTarget = { nameOf: id => columns.get(id)?.name ?? '', convertsText: !isTyped }
  const cursor = isCursorTable(table) ? table : undefined
  const accepted = (filter: Filter | undefined): Filter | undefined => filter && cursor?.canFilter(filter) !== false ? filter : undefined
  const canSort = ({ isColumn, signature }: Expression): boolean => isTyped && isColumn === true && cursor?.canSort(target.nameOf(signature)) !== false
  const exact = conditions.map(condition => accepted(condition.filter?.(target)))
  const rough = (condition: Expression): Filter | undefined => isTyped ? accepted(condition.roughFilter?.(target)) : undefined
  const filters = conditions.flatMap((condition, index): Filter | Filter[] => exact[index] ?? rough(condition) ?? [])
  const filter = filters.length > 1 ? { and: filters } : filters.at(0)
  const taken = conditions.filter((_, index) => exact[index])
  const left = conditions.filter((_, index) => !exact[index])
  if (left.length > 0 || !order.every(({ expression, nullsFirst }) => canSort(expression) && !nullsFirst)) {
    return { choice: { filter, offset: 0, limit: Infinity }, taken, rest: { conditions: left, order, offset, limit } }
  }
  const keys = order.map(({ expression, isDescending }) => ({ column: target.nameOf(expression.signature), direction: isDescending ? 'descending' : 'ascending' } as const))
  const orderBy = orderFromKeys(keys.filter(({ column }, index) => keys.findIndex(key => key.column === column) === index))
  return { choice: { filter, orderBy, offset, limit }, taken }
}

function inSteps(source: Relation, { conditions, order, offset, limit }: Narrowing): Relation {
  return sliced(sorted(filtered(source, conditions), order, offset + limit), offset, limit)
}

export function scanned(scan: TableScan): Relation {
  function planned(): Relation {
    const { table, columns } = scan
    const { choice, taken, rest } = divide(scan)
    const { filter, offset, limit } = choice
    const read = isDataSource(table)
      ? dataSourceScan(table, { ...scan, conditions: taken, offset, limit }, filter)
      : isCursorTable(table) ? cursorScan(table, columns, choice) : frameScan(table, columns, choice)
    return inSteps(read, rest ?? EVERY_ROW)
  }
  return { scan, rows: (...args) => planned().rows(...args), scanColumn: (id, run) => planned().scanColumn?.(id, run), count: run => planned().count?.(run) }
}

/** Rows of one table stay a scan of it for as long as the steps can be merged. */
export function narrowed(source: Relation, wanted: Partial<Narrowing>): Relation {
  const { scan } = source
  const { conditions, order, offset, limit } = { ...EVERY_ROW, ...wanted }
  if (scan && conditions.length === 0 && order.length === 0) {
    return scanned({ ...scan, offset: scan.offset + offset, limit: Math.min(limit, Math.max(0, scan.limit - offset)) })
  }
  if (!scan || scan.offset > 0 || scan.limit < Infinity) return inSteps(source, { conditions, order, offset, limit })
  // A sort is stable, so an earlier order breaks the ties of a later one.
  return scanned({ ...scan, conditions: [...scan.conditions, ...conditions], order: [...order, ...scan.order], offset, limit })
}
