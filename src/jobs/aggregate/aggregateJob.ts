import { runSteps } from '../../async/pause.js'
import { Aggregation, inputsOf } from '../../columns/aggregate/aggregation.js'
import { Budget } from '../../columns/aggregate/budget.js'
import { placesIn } from '../../columns/aggregate/groupIds.js'
import { checkPivotSize } from '../../columns/aggregate/pivot.js'
import { batchBuffers, type ColumnBatch } from '../../columns/batch.js'
import { inSteps, LIGHT_STEP } from '../../columns/steps.js'
import { scanTable } from '../../table/scanTable.js'
import type { JobControl, Table } from '../../table/table.js'
import type { Job } from '../job.js'
import { planOf, type GroupRequest } from './request.js'

/** Groups in their order, as a column for each of a request's `names`. */
export interface Groups {
  columns: ColumnBatch[]
  /** If it was asked for: the position of each row's group. */
  groupOfRow?: Uint32Array
}

export interface AggregatePlan { request: GroupRequest, tellsRows?: boolean }

async function aggregate(table: Table, { request, tellsRows }: AggregatePlan, { signal, onProgress }: JobControl): Promise<Groups> {
  const { numRows } = table
  const plan = planOf(table, request)
  const budget = new Budget(request.maxMemoryBytes)
  const aggregation = new Aggregation(plan, budget)
  const { groups } = aggregation
  const inputs = inputsOf(plan)
  const groupOfRow = tellsRows ? budget.make(Uint32Array, numRows) : undefined
  onProgress?.({ task: 'aggregate', done: 0, total: numRows })
  const slices = numRows === 0 ? [] : scanTable(table, { columns: inputs, rowEnd: numRows, goesFar: true, borrows: true, signal })
  for await (const { rowStart, rowEnd, columns } of slices) {
    const ids = await runSteps(aggregation.add(rowEnd - rowStart, column => columns[inputs.indexOf(column)]), signal)
    groupOfRow?.set(ids, rowStart)
    if (request.pivots) checkPivotSize(groups.valueCount(plan.keys.length - 1), plan.keys[plan.keys.length - 1].column)
    onProgress?.({ task: 'aggregate', done: rowEnd - 1, total: numRows })
  }
  const order = await runSteps(groups.order(), signal)
  const columns = await runSteps(aggregation.columns(order), signal)
  if (groupOfRow) {
    const places = await runSteps(placesIn(order, budget), signal)
    await runSteps(inSteps(0, numRows, 4 * LIGHT_STEP, (from, to) => {
      for (let row = from; row < to; row++) groupOfRow[row] = places[groupOfRow[row]]
    }), signal)
  }
  onProgress?.({ task: 'aggregate', done: numRows, total: numRows })
  return { columns, groupOfRow }
}

export const aggregateJob: Job<AggregatePlan, Groups> = {
  name: 'aggregate',
  async* run(table, plan, control) {
    yield await aggregate(table, plan, control)
  },
  buffers: ({ columns, groupOfRow }) => [...columns.flatMap(batchBuffers), ...groupOfRow ? [groupOfRow.buffer as ArrayBuffer] : []],
}
