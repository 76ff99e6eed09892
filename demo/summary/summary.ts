// A pivot with its totals, as one frame. Each total is worked out from the rows, never from other totals.
import { aggregateDataFrame, formatValue, sortableDataFrame } from 'hightable'
import type { Aggregate, AggregateOptions, AggregatedDataFrame, ColumnType, DataFrame, Group, Progress } from 'hightable'
import { closing } from '../workspace/reading.js'
import { typeOf } from '../workspace/filters.js'
import type { SummaryChoice } from '../workspace/workspace.js'

const TOTAL = 'Total'
export const OP_NAMES: Record<Aggregate['op'], string> = { count: 'count', distinct: 'distinct', sum: 'sum', avg: 'mean', median: 'median', min: 'min', max: 'max' }
const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday']

/** The rows whose `group` has this key. */
export interface GroupKey { group: Group, key: unknown, text: string }

export interface NumberColumn {
  name: string
  label: string
  heading: string | undefined
  aggregate: Aggregate
  /** Absent in a total. */
  within: GroupKey | undefined
}

export interface Summary {
  choice: SummaryChoice
  /** The names of the columns of `choice.rows`, then `numbers`. Its last row is the totals, in every order. */
  frame: DataFrame
  numbers: NumberColumn[]
  /** None for the totals. */
  keysOf: (rowNumber: number) => GroupKey[]
}

export const columnOf = (group: Group): string => typeof group === 'string' ? group : group.column

export function groupName(group: Group): string {
  return typeof group === 'string' ? group : `${group.column} by ${group.by}`
}

export function keyText(group: Group, key: unknown, type: ColumnType | undefined): string {
  if (key === null || key === undefined) return 'null'
  return typeof group !== 'string' && group.by === 'weekday' ? WEEKDAYS[Number(key) - 1] : formatValue(key, type) || '""'
}

/** Gives each name once. SQL would take two that differ in case alone for the same. */
function namer(taken: string[] = []): (name: string) => string {
  const used = new Set(taken.map(name => name.toLowerCase()))
  return name => {
    let free = name
    for (let count = 2; used.has(free.toLowerCase()); count++) free = `${name} (${count})`
    used.add(free.toLowerCase())
    return free
  }
}

/** A column of the summary: where its cells are, and where its total is. */
interface Source { frame: DataFrame, column: string, total: unknown }

function withTotalRow(sources: Map<string, Source>, numRows: number, signal: AbortSignal): DataFrame {
  const frames = [...new Set([...sources.values()].map(({ frame }) => frame))]
  const header = [...sources.keys()]
  const columnTypes = Object.fromEntries([...sources].flatMap(([name, { frame, column }]) => {
    const type = typeOf(frame, column)
    return type ? [[name, type]] : []
  }))
  const body = sortableDataFrame({
    header,
    columnTypes,
    numRows,
    getRowNumber: ({ row }) => ({ value: row }),
    getCell({ row, column }) {
      const source = sources.get(column)
      return source?.frame.getCell({ row, column: source.column })
    },
    async fetch({ rowStart, rowEnd, signal }) { await Promise.all(frames.map(frame => frame.fetch({ rowStart, rowEnd, signal }))) },
  })
  closing(body, signal)
  return {
    header,
    columnTypes,
    numRows: numRows + 1,
    sortable: true,
    multiSort: true,
    eventTarget: body.eventTarget,
    getRowNumber: at => at.row < numRows ? body.getRowNumber(at) : { value: numRows },
    getCell: at => at.row < numRows ? body.getCell(at) : { value: sources.get(at.column)?.total },
    fetch: want => body.fetch({ ...want, rowStart: Math.min(want.rowStart, numRows), rowEnd: Math.min(want.rowEnd, numRows) }),
  }
}

/** What it opens is closed when `signal` aborts. */
export async function summarize(data: DataFrame, choice: SummaryChoice, signal: AbortSignal, onProgress?: (progress: Progress) => void): Promise<Summary> {
  const { rows: groupBy, pivot, values } = choice
  // The kernel refuses an aggregate that has the name of a group's column.
  const valueName = namer([...groupBy, ...pivot === undefined ? [] : [pivot]].map(columnOf))
  const aggregates = Object.fromEntries(values.map(value => [valueName(value.column === undefined ? 'count' : `${OP_NAMES[value.op]} of ${value.column}`), value]))

  async function open(options: Pick<AggregateOptions, 'groupBy' | 'pivot'>): Promise<AggregatedDataFrame> {
    const frame = closing(await aggregateDataFrame(data, { ...options, aggregates, signal, onProgress }), signal)
    await frame.fetch({ rowStart: 0, rowEnd: Math.min(1, frame.numRows), signal })
    return frame
  }

  // A pivot with too many values is refused first, before any other pass.
  const lastRow = pivot === undefined ? undefined : await open({ pivot })
  const cells = pivot === undefined || groupBy.length === 0 ? lastRow : await open({ groupBy, pivot })
  const corner = await open({})
  const lastColumns = groupBy.length > 0 ? await open({ groupBy }) : corner
  const first = (frame: DataFrame | undefined, column: string): unknown => frame?.getCell({ row: 0, column })?.value

  const unique = namer()
  const sources = new Map<string, Source>()
  const numbers: NumberColumn[] = []
  const isSingle = values.length === 1
  for (const [at, group] of groupBy.entries()) {
    sources.set(unique(groupName(group)), { frame: lastColumns, column: lastColumns.header[at], total: at === 0 ? TOTAL : undefined })
  }
  if (cells && pivot !== undefined) {
    const totals = lastRow?.metadata?.pivotColumns ?? []
    for (const [at, { name: column, value: key, aggregate }] of (cells.metadata?.pivotColumns ?? []).entries()) {
      const text = keyText(pivot, key, typeof pivot === 'string' ? typeOf(data, pivot) : undefined)
      const name = unique(isSingle ? text : `${text}: ${aggregate}`)
      sources.set(name, { frame: cells, column, total: first(lastRow, totals[at].name) })
      const heading = isSingle ? `${aggregate}, by ${groupName(pivot)}` : text
      numbers.push({ name, label: isSingle ? text : aggregate, heading, aggregate: aggregates[aggregate], within: { group: pivot, key, text } })
    }
  }
  for (const [column, aggregate] of Object.entries(aggregates)) {
    const name = unique(!cells ? column : isSingle ? TOTAL : `${TOTAL}: ${column}`)
    sources.set(name, { frame: lastColumns, column, total: first(corner, column) })
    numbers.push({ name, label: cells && isSingle ? TOTAL : column, heading: cells && !isSingle ? TOTAL : undefined, aggregate, within: undefined })
  }

  const numRows = groupBy.length > 0 ? lastColumns.numRows : 0
  const keysOf = (row: number): GroupKey[] => groupBy.slice(0, row < numRows ? undefined : 0).map((group, at) => {
    const column = lastColumns.header[at]
    const key: unknown = lastColumns.getCell({ row, column })?.value
    return { group, key, text: keyText(group, key, typeOf(lastColumns, column)) }
  })
  return { choice, frame: withTotalRow(sources, numRows, signal), numbers, keysOf }
}
