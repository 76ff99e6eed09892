import { runSteps } from '../../async/pause.js'
import type { AggregationPlan } from '../../columns/aggregate/aggregation.js'
import { Budget } from '../../columns/aggregate/budget.js'
import { GroupIds } from '../../columns/aggregate/groupIds.js'
import { checkPivotSize, MAX_PIVOT_VALUES } from '../../columns/aggregate/pivot.js'
import { sampledBytes, valueBatch, type ColumnBatch } from '../../columns/batch.js'
import { takeRows } from '../../columns/takeRows.js'
import { countUp } from '../../columns/wordSort.js'
import { columnsOfRequest, planOf, type GroupRequest } from '../../jobs/aggregate/request.js'
import { scanTable } from '../../table/scanTable.js'
import type { Grouper, Table } from '../../table/table.js'
import { typesByName, typesOfPlan } from './groupSheet.js'

/** About what a value takes on its way from a database's client, where it is text in an array in an array. */
const FETCHED_VALUE_BYTES = 128

type Reader = Extract<Grouper, { read: unknown }>

async function readAll({ read }: Reader, request: GroupRequest, plan: AggregationPlan, signal: AbortSignal): Promise<ColumnBatch[] | undefined> {
  const { groupBy, names, maxMemoryBytes } = request
  const last = groupBy.length - 1
  if (request.pivots && last > 0) {
    const values = await read({ groupBy: groupBy.slice(last), aggregates: [], names: [names[last]], limit: MAX_PIVOT_VALUES + 1, signal })
    checkPivotSize(values?.[0].length ?? 0, plan.keys[last].column)
  }
  const budget = new Budget(maxMemoryBytes)
  const fitting = Math.min(Math.floor(maxMemoryBytes / names.length / FETCHED_VALUE_BYTES), 2 ** 31)
  const most = request.pivots && last === 0 ? Math.min(fitting, MAX_PIVOT_VALUES + 1) : fitting
  const batches = (await read({ ...request, limit: most + 1, signal }))?.map(valueBatch)
  if (!batches) return undefined
  const [{ length }] = batches
  if (length > fitting) budget.refuse()
  const types = typesOfPlan(plan)
  const groups = new GroupIds(plan.keys.map(({ column }, index) => ({ column, type: types[index] })), budget)
  await runSteps(groups.assign(length, batches.map(batch => [batch])), signal)
  // The engine has told values apart that are one to us, such as two texts of the same JSON.
  if (groups.count !== length) return undefined
  const order = await runSteps(groups.order(), signal)
  const ordered: ColumnBatch[] = []
  for (const batch of batches) ordered.push(await runSteps(takeRows([batch], order, 0), signal))
  return ordered
}

/** All pages of a pivot's groups, in the server's order. It stops at the first value too many. */
async function readPages(table: Table, request: GroupRequest, { keys }: AggregationPlan, signal: AbortSignal): Promise<ColumnBatch[]> {
  const budget = new Budget(request.maxMemoryBytes)
  const last = keys.length - 1
  const values = new GroupIds([{ column: keys[last].column, type: undefined }], budget)
  const parts = request.names.map((): ColumnBatch[] => [])
  try {
    for await (const { rowStart, rowEnd, columns } of scanTable(table, { columns: request.names, signal })) {
      await runSteps(values.assign(rowEnd - rowStart, [columns[last]]), signal)
      checkPivotSize(values.count, keys[last].column)
      for (const [index, batches] of columns.entries()) parts[index].push(...batches)
      for (const batch of columns.flat()) budget.spend(sampledBytes(batch))
    }
    const rows = await runSteps(countUp(table.numRows), signal)
    const whole: ColumnBatch[] = []
    for (const batches of parts) whole.push(await runSteps(takeRows(batches, rows, 0), signal))
    return whole
  } finally {
    table.close()
  }
}

/** The groups as a database or a server gives them, with a column for each of the request's names. Nothing where the kernel has to do it. */
export async function groupsAtSource(source: Table, request: GroupRequest, signal: AbortSignal): Promise<ColumnBatch[] | undefined> {
  const grouper = source.grouper?.(columnsOfRequest(request))
  if (!grouper) return undefined
  const plan = planOf(source, request)
  if ('read' in grouper) return readAll(grouper, request, plan, signal)
  return readPages(grouper.open(request, typesByName(request.names, typesOfPlan(plan))), request, plan, signal)
}
