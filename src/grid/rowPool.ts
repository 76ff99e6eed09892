/** A DOM node, by its React key, and the row that it draws. */
export interface Slot { key: number, row: number }

/** Decides which node draws which row. */
export class RowPool {
  /** In the order of the DOM. */
  slots: Slot[] = []
  #nextKey = 0

  /**
   * With `recycles`, the nodes of rows that left go to rows that came, and keep their place in the list, since moving
   * a node in the DOM costs as much as making one. Without, the list is always in order and no node ever moves.
   */
  assign(rows: number[], recycles: boolean): void {
    const wanted = new Set(rows)
    const kept = new Set(this.slots.map(({ row }) => row))
    const arrivals = rows.filter(row => !kept.has(row))
    const slots: Slot[] = []
    for (const slot of this.slots) {
      const row = wanted.has(slot.row) ? slot.row : recycles ? arrivals.shift() : undefined
      if (row !== undefined) slots.push(row === slot.row ? slot : { key: slot.key, row })
    }
    for (const row of arrivals) slots.push({ key: this.#nextKey++, row })
    this.slots = recycles ? slots : slots.sort((a, b) => a.row - b.row)
  }

  /**
   * Screen readers follow the order of the DOM. React gets there by moving nodes down, and a node that moves loses
   * focus: so rows that `focusedRow` would have to pass get new nodes.
   */
  putInOrder(focusedRow: number): void {
    const focused = this.slots.findIndex(({ row }) => row === focusedRow)
    this.slots = this.slots
      .map((slot, index) => focused >= 0 && index > focused && slot.row < focusedRow ? { key: this.#nextKey++, row: slot.row } : slot)
      .sort((a, b) => a.row - b.row)
  }
}
