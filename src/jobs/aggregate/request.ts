import type { Input } from '../../columns/aggregate/accumulator.js'
import { OPS, type AggregationPlan, type Measure } from '../../columns/aggregate/aggregation.js'
import { DATE_PARTS } from '../../columns/aggregate/dateParts.js'
import type { GroupKey } from '../../columns/aggregate/groupIds.js'
import { checkColumns, columnTypeOf } from '../../table/checkArguments.js'
import { shown } from '../../table/checkFrame.js'
import type { Aggregate, DataFrame, Group } from '../../table/contract.js'
import type { GroupQuery } from '../../table/table.js'
import type { ColumnKind } from '../../values/columnType.js'
import { uniqueNames } from '../../values/uniqueNames.js'

type Columns = Pick<DataFrame, 'header' | 'columnTypes'>

export interface GroupRequest extends GroupQuery {
  /** The last of `groupBy` is a pivot, so it may have only so many values. */
  pivots: boolean
  maxMemoryBytes: number
}

export function columnOfGroup(group: Group): string {
  return typeof group === 'string' ? group : group.column
}

/** The names of the group columns of a result. A column that is grouped twice, as by year and by month, is `day` and then `day_1`. */
export function groupNames(groupBy: readonly Group[]): string[] {
  return uniqueNames(groupBy.map(columnOfGroup))
}

/** A copy that has nothing else in it. */
export function checkedGroup(group: Group): Group {
  if (typeof group === 'string') return group
  const { column, by } = Object(group) as { column?: unknown, by?: unknown }
  if (typeof column !== 'string') throw new TypeError(`A group is the name of a column, or { column, by }, not ${shown(group)}.`)
  if (typeof by === 'number') {
    if (!(by >= 1e-18 && by <= 1e18)) throw new RangeError(`The width of a bin has to be above 0, from 1e-18 to 1e18, not ${shown(by)}.`)
  } else if (!DATE_PARTS.some(part => part === by)) {
    throw new RangeError(`A group's "by" is the width of a bin, or one of ${DATE_PARTS.join(', ')}, not ${shown(by)}.`)
  }
  return { column, by: group.by }
}

function checkedAggregate(name: string, aggregate: Aggregate): Aggregate {
  const { op, column } = Object(aggregate) as Partial<Aggregate>
  if (!op || !OPS.includes(op)) throw new RangeError(`The aggregate ${shown(name)} needs an op, one of ${OPS.join(', ')}, not ${shown(op ?? aggregate)}.`)
  if (column === undefined && op !== 'count') throw new TypeError(`The aggregate ${shown(name)} needs a column to take the ${op} of.`)
  return column === undefined ? { op } : { op, column }
}

export interface Asked { groupBy?: readonly Group[], pivot?: Group, aggregates: Record<string, Aggregate>, maxMemoryBytes: number }

/** Checks all but the columns, of which a text file may yet gain more. */
export function checkedRequest({ groupBy = [], pivot, aggregates, maxMemoryBytes }: Asked): GroupRequest {
  const given: { groupBy: unknown, aggregates: unknown } = { groupBy, aggregates }
  if (!Array.isArray(given.groupBy)) throw new TypeError(`groupBy has to be an array, not ${shown(groupBy)}.`)
  if (typeof given.aggregates !== 'object' || given.aggregates === null || Array.isArray(given.aggregates)) {
    throw new TypeError(`aggregates has to be an object such as { total: { op: 'sum', column: 'price' } }, not ${shown(aggregates)}.`)
  }
  if (!(maxMemoryBytes > 0)) throw new RangeError(`maxMemoryBytes has to be more than 0, not ${shown(maxMemoryBytes)}.`)
  const groups = [...groupBy, ...pivot === undefined ? [] : [pivot]].map(checkedGroup)
  const texts = groups.map(group => JSON.stringify(group))
  const repeated = groups.find((_, index) => texts.indexOf(texts[index]) < index)
  if (repeated !== undefined) throw new Error(`The group ${shown(repeated)} is given twice.`)
  const entries = Object.entries(aggregates)
  if (entries.length === 0 && (pivot !== undefined || groups.length === 0)) {
    throw new TypeError(pivot === undefined ? 'There is nothing to work out: give groupBy or an aggregate.' : 'A pivot needs an aggregate.')
  }
  const names = groupNames(groups)
  const taken = entries.find(([name]) => names.includes(name))
  if (taken) throw new Error(`The aggregate ${shown(taken[0])} has the name of a group's column. Give it another.`)
  return {
    groupBy: groups,
    aggregates: entries.map(([name, aggregate]) => checkedAggregate(name, aggregate)),
    names: [...names, ...entries.map(([name]) => name)],
    pivots: pivot !== undefined,
    maxMemoryBytes,
  }
}

/** The columns that a request reads, each once. */
export function columnsOfRequest({ groupBy, aggregates }: GroupRequest): string[] {
  return [...new Set([...groupBy.map(columnOfGroup), ...aggregates.flatMap(({ column }) => column ?? [])])]
}

const NUMBERS: ColumnKind[] = ['integer', 'float', 'decimal']

/** In a column of JSON, as in one with no type, each value is checked when it is met. */
function checkKind({ column, type }: Input, kinds: ColumnKind[], need: string): void {
  if (!type || type.kind === 'json' || kinds.includes(type.kind)) return
  throw new TypeError(`${need}, and the column ${shown(column)} has the type ${type.kind}.`)
}

export function keyOfGroup(group: Group, type: Input['type']): GroupKey {
  const input = { column: columnOfGroup(group), type }
  if (typeof group === 'string') return input
  const { by } = group
  if (typeof by === 'number') checkKind(input, NUMBERS, 'Bins need numbers')
  else checkKind(input, by === 'hour of day' ? ['date', 'timestamp', 'time'] : ['date', 'timestamp'], `Groups by ${by} need dates`)
  return { ...input, by }
}

/** Checks a request against a table's columns and their types. */
export function planOf(table: Columns, request: GroupRequest): AggregationPlan {
  // An array or a live frame that is empty has no columns to check against yet.
  if (table.header.length > 0) checkColumns(table, columnsOfRequest(request))
  return {
    keys: request.groupBy.map(group => keyOfGroup(group, columnTypeOf(table, columnOfGroup(group)))),
    measures: request.aggregates.map(({ op, column }): Measure => {
      const input = column === undefined ? undefined : { column, type: columnTypeOf(table, column) }
      if (input && (op === 'sum' || op === 'avg' || op === 'median')) checkKind(input, NUMBERS, `The op ${op} needs numbers`)
      return { op, input }
    }),
  }
}
