// The table that every grid shows. Its cells are computed, so that the data costs each grid the same.

export const NUM_ROWS = 1_000_000
export const ROW_HEIGHT = 33
export const COLUMN_WIDTH = 120
export const header = Array.from({ length: 20 }, (_, index) => `c${index}`)

export function cellText(row: number, column: string): string {
  return `r${row} ${column}`
}
