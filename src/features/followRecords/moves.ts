// Where the drawn records lie after a change, and how the screen goes along.
import type { GridModel } from '../../grid/gridModel.js'
import type { RowView } from '../../grid/rows/rowView.js'

/** A record's row before a change, and after it. */
export interface Move { from: number, to: number }

/**
 * How far the screen has to move so that its rows stay where they are. `moves` are of those rows, from the top. It goes by the first
 * that has moved with the others, and not because its own values changed.
 */
export function shiftOf(moves: Move[], screenRows: number): number {
  const shifts = moves.map(({ from, to }) => to - from)
  const median = shifts.toSorted((a, b) => a - b).at(shifts.length >> 1) ?? 0
  const along = moves.filter((_, at) => Math.abs(shifts[at] - median) <= screenRows)
  const first = along.find(({ to }, at) => along.slice(at).filter(later => later.to < to).length === 0)
  return first ? first.to - first.from : median
}

/**
 * Whether a range may follow the records at its two ends. It may take in new rows. But an end that has moved past others would bring
 * in records that the reader never chose, for the next Delete to clear.
 */
export function keepsRange(anchor: Move, cursor: Move, newRows: number): boolean {
  const [before, after] = [cursor.from - anchor.from, cursor.to - anchor.to]
  return before * after >= 0 && Math.abs(after) <= Math.abs(before) + Math.max(newRows, 0)
}

/** Puts the drawn rows, with their nodes, at the rows that `rowOf` gives. The others go. */
export function moveDrawnRows({ view, pool, ordered, plugins }: GridModel, rowOf: (view: RowView) => number | undefined, outdated: Iterable<RowView>): void {
  plugins.forEach(plugin => plugin.move?.(rowOf))
  const rows = new Map(view.rows.map(drawn => [drawn.row, rowOf(drawn)]))
  const taken = new Set<number>()
  pool.slots = pool.slots.flatMap(({ key, row }) => {
    const to = rows.get(row)
    // A frame that breaks its promise may have two rows with one key.
    return to === undefined || taken.has(to) ? [] : { key, row: (taken.add(to), to) }
  })
  ordered.outdated = new Map([...outdated].flatMap(old => {
    const row = rowOf(old)
    return row === undefined ? [] : [[row, row === old.row ? old : { ...old, row }]]
  }))
}
