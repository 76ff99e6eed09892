// The table that every grid shows. Its cells are computed, so that the data costs each grid the same.

export const ROW_HEIGHT = 33
export const COLUMN_WIDTH = 120

export interface Shape { numRows: number, numColumns: number }

export function columnNames({ numColumns }: Shape): string[] {
  return Array.from({ length: numColumns }, (_, index) => `c${index}`)
}

export function cellText(row: number, column: string): string {
  return `r${row} ${column}`
}

/** The row and the column's index that a cell's text names. Both are NaN for any other text. */
export function placeOf(text: string | undefined): { row: number, column: number } {
  const [, row, column] = /^r(\d+) c(\d+)$/.exec(text ?? '') ?? []
  return { row: Number(row), column: Number(column) }
}
