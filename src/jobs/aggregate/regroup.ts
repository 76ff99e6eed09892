// After a change, only the groups that rows have left or joined, or changed in, are worked out again: from all their rows, since a
// median or a maximum cannot be mended. To find those it keeps the group of each row.
import { runSteps } from '../../async/pause.js'
import { keyType } from '../../columns/aggregate/aggregation.js'
import { findGroups, mergeGroups, type Place } from '../../columns/aggregate/mergeGroups.js'
import type { ColumnBatch } from '../../columns/batch.js'
import { inSteps, LIGHT_STEP, type Steps } from '../../columns/steps.js'
import { touches, type Change } from '../../table/change.js'
import { countBefore, NOWHERE, spliced } from '../../table/rowList.js'
import type { JobControl, Table } from '../../table/table.js'
import { View } from '../../table/view.js'
import { resultOf } from '../job.js'
import { aggregateJob } from './aggregateJob.js'
import { planOf, type GroupRequest } from './request.js'

/** With more rows that are new to their groups, or more groups to redo, it is quicker to begin again. */
const MAX_CHANGED = 16_384
const STEP = 8 * LIGHT_STEP

/** The rows to group: those of `table`, or its `members`, which ascend. */
export interface GroupedRows { table: Table, members: Uint32Array | undefined }

/** Groups, and for each position in the table the group that it counts in, or `NOWHERE`. */
export interface TrackedGroups { columns: ColumnBatch[], groupOfRow: Uint32Array }

export function viewOf({ table, members }: GroupedRows): Table {
  return members ? new View(table, { rows: members }) : table
}

/** From a group for each of the `members` to one for each position in their table. */
export function* spread(groups: Uint32Array, { table, members }: GroupedRows): Steps<Uint32Array> {
  if (!members) return groups
  const groupOfRow = new Uint32Array(table.numRows).fill(NOWHERE)
  yield* inSteps(0, members.length, STEP, (from, to) => {
    for (let at = from; at < to; at++) groupOfRow[members[at]] = groups[at]
  })
  return groupOfRow
}

/** Takes the rows that have changed in these `columns` out of their groups, and marks those groups. */
function* replay(before: Uint32Array, changes: Change[], columns: readonly string[], outdated: Uint8Array): Steps<Uint32Array> {
  let groupOfRow: Uint32Array = before.slice()
  function takeOut(rows: ArrayLike<number>): void {
    for (let at = 0; at < rows.length; at++) {
      if (rows[at] >= groupOfRow.length || groupOfRow[rows[at]] === NOWHERE) continue
      outdated[groupOfRow[rows[at]]] = 1
      groupOfRow[rows[at]] = NOWHERE
    }
  }
  for (const change of changes) {
    const { renumbering } = change
    if (renumbering) {
      // Rows past the end are in no group yet, wherever they go.
      const removed = renumbering.removed.subarray(0, countBefore(renumbering.removed, groupOfRow.length))
      takeOut(removed)
      const rest = spliced(groupOfRow, removed, [], [])
      const places = renumbering.inserted.map((row, index) => row - index).filter(place => place < rest.length)
      groupOfRow = places.length > 0 ? spliced(rest, [], new Uint32Array(places.length).fill(NOWHERE), places) : rest
    }
    const values = renumbering?.values ?? change
    if (touches(values, columns)) takeOut(values.rows ?? [])
    yield
  }
  return groupOfRow
}

/** Takes out the rows that are members no longer. Gives the members that are in no group, or nothing if they are too many. */
function* newcomers(groupOfRow: Uint32Array, members: Uint32Array | undefined, outdated: Uint8Array): Steps<Uint32Array | undefined> {
  const found: number[] = []
  let next = 0
  for (let from = 0; from < groupOfRow.length; from += STEP) {
    for (let row = from, to = Math.min(from + STEP, groupOfRow.length); row < to; row++) {
      const isMember = !members || next < members.length && members[next] === row
      if (isMember) next++
      if (isMember === (groupOfRow[row] !== NOWHERE)) continue
      if (isMember) {
        found.push(row)
      } else {
        outdated[groupOfRow[row]] = 1
        groupOfRow[row] = NOWHERE
      }
    }
    if (found.length > MAX_CHANGED) return undefined
    yield
  }
  return Uint32Array.from(found)
}

/** The rows of the outdated groups, and the `added` ones, in order. */
function* rowsToRedo(groupOfRow: Uint32Array, outdated: Uint8Array, added: Uint32Array): Steps<Uint32Array> {
  const rows = new Uint32Array(groupOfRow.length)
  let [count, next] = [0, 0]
  yield* inSteps(0, groupOfRow.length, STEP, (from, to) => {
    for (let row = from; row < to; row++) {
      const isAdded = next < added.length && added[next] === row
      if (isAdded) next++
      if (isAdded || groupOfRow[row] !== NOWHERE && outdated[groupOfRow[row]] === 1) rows[count++] = row
    }
  })
  return rows.subarray(0, count)
}

export interface Regrouping { request: GroupRequest, known: TrackedGroups, changes: Change[], inputs: readonly string[] }

/** The known groups after some changes, each of which names its rows. Gives nothing where it is better to begin again. */
export async function regroup({ table, members }: GroupedRows, regrouping: Regrouping, control: JobControl): Promise<TrackedGroups | undefined> {
  const { request, known, changes, inputs } = regrouping
  const { signal } = control
  const { numRows } = table
  const types = planOf(table, request).keys.map(keyType)
  const placesOf = (groups: ColumnBatch[]): Promise<Place[]> => runSteps(findGroups(known.columns, groups, types), signal)
  const outdated = new Uint8Array(known.columns[0].length)
  let groupOfRow = await runSteps(replay(known.groupOfRow, changes, inputs, outdated), signal)
  if (groupOfRow.length > numRows) return undefined
  if (groupOfRow.length < numRows) {
    const longer = new Uint32Array(numRows).fill(NOWHERE, groupOfRow.length)
    longer.set(groupOfRow)
    groupOfRow = longer
  }
  const added = await runSteps(newcomers(groupOfRow, members, outdated), signal)
  if (!added) return undefined
  if (added.length > 0) {
    const joined = await resultOf(aggregateJob, new View(table, { rows: added }), { request: { ...request, aggregates: [] } }, { signal })
    for (const { at, isThere } of await placesOf(joined.columns)) if (isThere) outdated[at] = 1
  } else if (!outdated.includes(1)) {
    return { columns: known.columns, groupOfRow }
  }
  const rows = await runSteps(rowsToRedo(groupOfRow, outdated, added), signal)
  // Rows that are picked cost about twice as much as rows that are scanned.
  if (rows.length > Math.max(MAX_CHANGED, (members?.length ?? numRows) / 2)) return undefined
  const fresh = await resultOf(aggregateJob, new View(table, { rows }), { request, tellsRows: true }, control)
  const places = await placesOf(fresh.columns)
  // A row has changed again meanwhile, and joined a group of which only that row was read.
  if (places.some(({ at, isThere }) => isThere && outdated[at] === 0)) return undefined
  const { columns, positions } = await runSteps(mergeGroups(known.columns, outdated, fresh.columns, places), signal)
  for (let at = 0; at < rows.length; at++) groupOfRow[rows[at]] = outdated.length + (fresh.groupOfRow?.[at] ?? 0)
  await runSteps(inSteps(0, numRows, STEP, (from, to) => {
    for (let row = from; row < to; row++) if (groupOfRow[row] !== NOWHERE) groupOfRow[row] = positions[groupOfRow[row]]
  }), signal)
  return { columns, groupOfRow }
}
