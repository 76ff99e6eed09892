import { keyType, measureType, type AggregationPlan } from '../../columns/aggregate/aggregation.js'
import { Budget } from '../../columns/aggregate/budget.js'
import { pivot } from '../../columns/aggregate/pivot.js'
import { valueBatch, type ColumnBatch } from '../../columns/batch.js'
import { batchValue } from '../../columns/batchValue.js'
import { HEAVY_STEP, inSteps, type Steps } from '../../columns/steps.js'
import { takeRows } from '../../columns/takeRows.js'
import type { GroupRequest } from '../../jobs/aggregate/request.js'
import type { ColumnType } from '../../values/columnType.js'
import { exactText } from '../../values/formatValue.js'
import { uniqueNames } from '../../values/uniqueNames.js'

/** What one column of a pivot holds. Its name alone cannot tell null from the text "null". */
export interface PivotColumn { name: string, value: unknown, aggregate: string }

export interface SheetColumn {
  valueAt(row: number): unknown
  take(rows: Uint32Array): Steps<ColumnBatch>
}

/** Groups as the rows and columns that a frame shows. It never changes. */
export interface GroupSheet {
  numRows: number
  header: string[]
  columnTypes: Record<string, ColumnType>
  columns: Map<string, SheetColumn>
  metadata?: { pivotColumns: PivotColumn[] }
}

export function typesOfPlan({ keys, measures }: AggregationPlan): (ColumnType | undefined)[] {
  return [...keys.map(keyType), ...measures.map(measureType)]
}

export function typesByName(header: string[], types: (ColumnType | undefined)[]): Record<string, ColumnType> {
  return Object.fromEntries(types.flatMap((type, index) => type ? [[header[index], type]] : []))
}

function sheetOf(numRows: number, header: string[], types: (ColumnType | undefined)[], columns: SheetColumn[]): GroupSheet {
  return { numRows, header, columnTypes: typesByName(header, types), columns: new Map(header.map((name, index) => [name, columns[index]])) }
}

function columnOfValues(valueAt: SheetColumn['valueAt']): SheetColumn {
  return {
    valueAt,
    * take(rows) {
      const values: unknown[] = []
      yield* inSteps(0, rows.length, 4 * HEAVY_STEP, (from, to) => {
        for (let at = from; at < to; at++) values.push(valueAt(rows[at]))
      })
      return valueBatch(values)
    },
  }
}

function* pivotSheet(batches: ColumnBatch[], { groupBy, aggregates, names, maxMemoryBytes }: GroupRequest, plan: AggregationPlan): Steps<GroupSheet> {
  const types = typesOfPlan(plan)
  const last = groupBy.length - 1
  const keys = plan.keys.map(({ column }, index) => ({ column, type: types[index], batch: batches[index] }))
  const layout = yield* pivot(keys, new Budget(maxMemoryBytes))
  const cells = Array.from({ length: layout.values.length }, (_, place) => aggregates.map(({ op }, index) => {
    const [value, at] = [batchValue(layout.values, place), groupBy.length + index]
    const empty = op === 'count' || op === 'distinct' ? 0 : null
    const column = columnOfValues(row => {
      const group = layout.groupAt(row, place)
      return group < 0 ? empty : batchValue(batches[at], group)
    })
    return { value, at, column, name: exactText(value, types[last]) + (aggregates.length > 1 ? `_${names[at]}` : '') }
  })).flat()
  const header = uniqueNames([...names.slice(0, last), ...cells.map(({ name }) => name)])
  const rowKeys = batches.slice(0, last).map(batch => columnOfValues(row => batchValue(batch, layout.rows[row])))
  return {
    ...sheetOf(layout.rows.length, header, [...types.slice(0, last), ...cells.map(({ at }) => types[at])], [...rowKeys, ...cells.map(({ column }) => column)]),
    metadata: { pivotColumns: cells.map(({ value, at }, index) => ({ name: header[last + index], value, aggregate: names[at] })) },
  }
}

/** `batches` has a column for each of the request's names. */
export function* groupSheet(batches: ColumnBatch[], request: GroupRequest, plan: AggregationPlan): Steps<GroupSheet> {
  if (request.pivots) return yield* pivotSheet(batches, request, plan)
  const columns = batches.map((batch): SheetColumn => ({ valueAt: row => batchValue(batch, row), take: rows => takeRows([batch], rows, 0) }))
  return sheetOf(batches[0].length, request.names, typesOfPlan(plan), columns)
}
