/** What has changed in a table. What it leaves out may be anything, so `{}` is the widest change. Rows that come or go at the end show in the length. */
export interface Change {
  /** Only these rows. They are positions in the table that keeps them, also where a filtered or sorted view passes them on. */
  rows?: ArrayLike<number>
  /** The numbers of `rows`, where those differ from their positions. */
  rowNumbers?: ArrayLike<number>
  /** Only in these columns. */
  columns?: readonly string[]
  /** Rows may lie elsewhere now, so a reader that is midway could miss or repeat some. */
  moves?: boolean
  /** All that a live or an edited table did, where its rows have moved. It comes with `moves` alone, so whoever ignores it takes anything to have changed. */
  renumbering?: Renumbering
}

/** Rows that came or went anywhere. The others keep their order. A row that changed its place is removed and inserted. */
export interface Renumbering {
  /** Positions before the change, ascending. */
  removed: Uint32Array
  /** Positions after it, ascending. */
  inserted: Uint32Array
  /** Which values of the other rows changed, by their positions after it. */
  values: Change
}

export const ANYTHING: Change = {}
/** No value has changed, though the length may have. */
export const NO_VALUES: Change = { rows: [], columns: [] }

export function isEmpty({ rows, columns, moves }: Change): boolean {
  return !moves && (rows?.length === 0 || columns?.length === 0)
}

/** Whether values in any of these columns may have changed. */
export function touches(change: Change, columns: readonly string[]): boolean {
  return change.rows?.length !== 0 && (change.columns?.some(name => columns.includes(name)) ?? true)
}

/** Work met a change, and would succeed if it began again. */
export class ChangedError extends Error {
  constructor() {
    super('The frame changed while it was being read, so rows could be missed or repeated. Try again.')
  }
}

/** Changes are merged in while they are at most one in this many rows. With more it is quicker to begin again. */
const MERGED_SHARE = 16

/** The rows that a sorted or filtered view has yet to look at again. */
export class ChangedRows {
  /** When each changed last. */
  private readonly times = new Map<number, number>()
  private now = 0

  get count(): number {
    return this.times.size
  }

  /** Gives false where the rows are not known, or too many among `numRows`. */
  add({ rows }: Change, numRows: number): boolean {
    if (!rows || !isWorthMerging(this.count + rows.length, numRows)) return false
    this.now++
    for (let at = 0; at < rows.length; at++) this.times.set(rows[at], this.now)
    return true
  }

  /** Gives each row its new position, or drops it where that is none. No round may be under way. */
  move(positionOf: (row: number) => number | undefined): void {
    const before = [...this.times]
    this.times.clear()
    for (const [row, time] of before) {
      const position = positionOf(row)
      if (position !== undefined) this.times.set(position, time)
    }
  }

  clear(): void {
    this.times.clear()
  }

  /** The rows so far, ascending. `done` forgets those that have not changed again since. */
  begin(): { rows: Uint32Array, hasChangedSince: (row: number) => boolean, done: () => void } {
    const { times, now } = this
    const rows = Uint32Array.from(times.keys()).sort()
    const hasChangedSince = (row: number): boolean => (times.get(row) ?? 0) > now
    return { rows, hasChangedSince, done() { for (const row of rows) if (!hasChangedSince(row)) times.delete(row) } }
  }
}

export function isWorthMerging(changed: number, numRows: number): boolean {
  // The cap keeps a merge's own bookkeeping within one task.
  return changed <= Math.min(Math.max(numRows / MERGED_SHARE, MERGED_SHARE), 16_384)
}
