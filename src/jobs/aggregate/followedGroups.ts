import { runSteps } from '../../async/pause.js'
import type { ColumnBatch } from '../../columns/batch.js'
import { ChangedError, touches, type Change } from '../../table/change.js'
import type { JobControl, Table } from '../../table/table.js'
import { namesOwnRows } from '../../table/view.js'
import { flattened } from '../filteredRows.js'
import { resultOf } from '../job.js'
import { LiveFilter } from '../live/liveFilter.js'
import { frozenWhole, inputsOf, liveParts } from '../live/liveParts.js'
import { aggregateJob } from './aggregateJob.js'
import { regroup, spread, viewOf, type GroupedRows, type TrackedGroups } from './regroup.js'
import { columnsOfRequest, type GroupRequest } from './request.js'

/** A renumbering costs a copy of each row's group. */
const MAX_RENUMBERINGS = 64
const MAX_CHANGES = 16_384
/** The group of each row, twice while it is mended, may take half the memory that is allowed. */
const TRACKED_ROW_BYTES = 16

/** A source as the table whose positions its changes name, and the filters over that. */
interface Parts {
  /** The columns that those changes name, of the ones that are grouped. */
  inputs: readonly string[]
  follow(listener: (change: Change) => void): () => void
  /** Nothing while the filters are behind. */
  rows(): GroupedRows | undefined
}

function partsOf(source: Table, columns: string[]): Parts | undefined {
  const live = liveParts(source, LiveFilter)
  if (live) {
    return {
      inputs: inputsOf(live.table, columns),
      follow: listener => live.records.follow(listener),
      rows() {
        live.among?.pin()
        const members = live.among?.current
        return live.among && !members ? undefined : { table: frozenWhole(live.table), members }
      },
    }
  }
  const { table, among } = flattened(source)
  if (source.isLive || !namesOwnRows(table)) return undefined
  return { inputs: columns, follow: listener => table.watch(listener), rows: () => among?.isWhole === false ? undefined : { table, members: among?.rows } }
}

/** The groups of a source, again and again as it changes. */
export class FollowedGroups {
  private readonly parts: Parts | undefined
  private readonly unfollow: (() => void)[] = []
  private known: TrackedGroups | undefined
  /** Since `known`, or since the pass that will give it began. Absent once one of them has not named its rows. */
  private changes: Change[] | undefined
  private renumberings = 0

  /** Unless the source `mayChange`, the group of each row is kept only once it has. */
  constructor(private readonly source: Table, private readonly request: GroupRequest, private mayChange: boolean) {
    const columns = columnsOfRequest(request)
    // The one group of all rows would be redone anyway.
    const parts = this.parts = request.groupBy.length > 0 ? partsOf(source, columns) : undefined
    if (!parts) return
    this.unfollow.push(parts.follow(change => { this.hear(change, parts.inputs) }), source.watch(change => {
      // Such as `invalidate` of a view, of which the table under it knows nothing.
      if (!change.rows && !change.renumbering && (change.moves === true || touches(change, columns))) this.forget()
    }))
  }

  /** Call it once the source has been read to its end, and for one pass at a time. */
  async read(control: JobControl): Promise<ColumnBatch[]> {
    const { source, request, parts, known, mayChange } = this
    this.mayChange = true
    if (!parts || !mayChange) return (await resultOf(aggregateJob, source, { request }, control)).columns
    const rows = parts.rows()
    if (!rows) throw new ChangedError()
    const changes = this.changes ??= []
    const taken = changes.length
    const tracked = known && await regroup(rows, { request, known, changes: changes.slice(), inputs: parts.inputs }, control)
    const tellsRows = rows.table.numRows * TRACKED_ROW_BYTES <= request.maxMemoryBytes
    const { columns, groupOfRow } = tracked ?? await resultOf(aggregateJob, viewOf(rows), { request, tellsRows }, control)
    const next = tracked ?? (groupOfRow && { columns, groupOfRow: await runSteps(spread(groupOfRow, rows), control.signal) })
    const later = changes.slice(taken)
    const renumberings = later.filter(({ renumbering }) => renumbering).length
    // Unless the rows were frozen, a pass that they moved under has read some at their old positions and some at their new.
    if (this.changes === changes && !control.signal?.aborted && (source.isLive || renumberings === 0)) {
      this.known = next
      this.changes = later
      this.renumberings = renumberings
    }
    return columns
  }

  close(): void {
    for (const unfollow of this.unfollow) unfollow()
    this.forget()
  }

  private forget(): void {
    this.known = this.changes = undefined
    this.renumberings = 0
  }

  private hear(change: Change, inputs: readonly string[]): void {
    const { changes } = this
    const { renumbering } = change
    const values = renumbering?.values ?? change
    if (!changes || !change.moves && !touches(values, inputs)) return
    const isTold = (renumbering !== undefined || !change.moves) && (values.rows !== undefined || !touches(values, inputs))
    if (!isTold || changes.push(change) > MAX_CHANGES || renumbering && ++this.renumberings > MAX_RENUMBERINGS) this.forget()
  }
}
