/** A DOM node, by its React key, and the row that it draws. */
export interface Slot { key: number, row: number }

/**
 * Hands the slots of rows that left to rows that came. A slot keeps its place in the list, since moving a node in
 * the DOM costs as much as making one.
 */
export function assignSlots(previous: readonly Slot[], rowStart: number, rowEnd: number): Slot[] {
  const kept = new Set(previous.map(({ row }) => row))
  const arrivals: number[] = []
  for (let row = rowEnd - 1; row >= rowStart; row--) if (!kept.has(row)) arrivals.push(row)
  const slots: Slot[] = []
  let nextKey = 0
  for (const slot of previous) {
    nextKey = Math.max(nextKey, slot.key + 1)
    const row = slot.row >= rowStart && slot.row < rowEnd ? slot.row : arrivals.pop()
    if (row !== undefined) slots.push(row === slot.row ? slot : { key: slot.key, row })
  }
  for (const row of arrivals.reverse()) slots.push({ key: nextKey++, row })
  return slots
}
