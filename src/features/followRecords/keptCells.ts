import { reuse, sameItems } from '../../grid/compare.js'
import type { CellView, RowView } from '../../grid/rows/rowView.js'
import type { Change } from '../../table/change.js'
import type { Key } from '../../table/contract.js'
import { sameValue } from '../../values/sameValue.js'

function isAlike(a: CellView, b: CellView): boolean {
  return a === b || a.state === 'loaded' && b.state === 'loaded' && a.text === b.text && sameValue(a.value, b.value) && sameValue(a.record, b.record)
}

/** Gives each record the very cells that it was drawn with, wherever their values are alike, so that React passes over them. */
export class KeptCells {
  #drawn = new Map<Key | undefined, RowView>()
  readonly #kept = new WeakMap<RowView, RowView>()
  /** By record, the columns that an `update` has named since it was drawn. */
  readonly #named = new Map<Key | undefined, Set<string>>()
  #revision = 0

  /** An `update` that names a cell has it drawn again, since its value may have changed within. */
  hear(event: Event): void {
    const { detail, change } = event as { detail?: unknown, change?: Change }
    const { rowNumbers = change?.rows, columns = change?.columns } = Object(detail) as { rowNumbers?: ArrayLike<number>, columns?: readonly string[] }
    if (!rowNumbers && !columns) return
    const rows = rowNumbers && new Set(Array.from(rowNumbers))
    for (const [id, view] of this.#drawn) {
      if (rows?.has(view.rowNumber ?? -1) === false) continue
      const named = view.columns.filter(({ name, from = [] }) => columns?.some(other => other === name || from.includes(other)) ?? true)
      this.#named.set(id, new Set([...this.#named.get(id) ?? [], ...named.map(({ name }) => name)]))
    }
  }

  keep(rows: RowView[]): RowView[] {
    const kept = rows.map(view => this.#kept.get(view) ?? this.#keptRow(view))
    this.#drawn = new Map(kept.map(view => [view.id, view]))
    this.#drawn.delete(undefined)
    for (const id of this.#named.keys()) if (!this.#drawn.has(id)) this.#named.delete(id)
    return kept
  }

  #keptRow(view: RowView): RowView {
    const before = this.#drawn.get(view.id)
    if (!before) return view
    const named = view.isOutdated ? undefined : this.#named.get(view.id)
    const cells = view.cells.map((cell, slot) => {
      const { name } = view.columns[slot]
      const old = before.cells[before.columns === view.columns ? slot : before.columns.findIndex(column => column.name === name)] as CellView | undefined
      if (cell.state === 'loaded' && named?.delete(name)) return { ...cell, revision: ++this.#revision }
      return old && isAlike(old, cell) ? old : cell
    })
    const kept = reuse(before, { ...view, cells: sameItems(cells, before.cells) ? before.cells : cells })
    this.#kept.set(view, kept)
    return kept
  }
}
