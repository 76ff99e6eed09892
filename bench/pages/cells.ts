// The table that every grid shows. Its cells are computed, so that the data costs each grid the same.

export const ROW_HEIGHT = 33
export const COLUMN_WIDTH = 120

export interface Shape { numRows: number, numColumns: number }

export function columnNames({ numColumns }: Shape): string[] {
  return Array.from({ length: numColumns }, (_, index) => `c${index}`)
}

/** Rows past a million are in base 36, so that a longer table does not also have longer texts to lay out and cut short. */
export function cellText(row: number, column: string): string {
  return row < 1e6 ? `r${row} ${column}` : `R${row.toString(36)} ${column}`
}

/** The row and the column's index that a cell's text names. Both are NaN for any other text. */
export function placeOf(text: string | undefined): { row: number, column: number } {
  const [, mark, row, column] = /^([rR])(\w+) c(\d+)$/.exec(text ?? '') ?? []
  return { row: parseInt(row, mark === 'R' ? 36 : 10), column: Number(column) }
}
