/** A block of cells. It includes the row numbers of its rows. */
export interface Area { rowStart: number, rowEnd: number, columns: string[] }

/** With no column, asks for the row number. */
export function contains(area: Area, row: number, column?: string): boolean {
  return row >= area.rowStart && row < area.rowEnd && (column === undefined || area.columns.includes(column))
}

export function overlaps(a: Area, b: Area): boolean {
  if (a.rowStart >= b.rowEnd || b.rowStart >= a.rowEnd) return false
  return a.columns.length === 0 || a.columns.some(column => b.columns.includes(column))
}

/** What none of `covered` has of `wanted`. Columns that lack the same rows share an area. */
export function uncovered(wanted: Area, covered: Area[]): Area[] {
  const byStart = [...covered].sort((a, b) => a.rowStart - b.rowStart)
  const gaps = new Map<string, Area>()

  function addGap(rowStart: number, rowEnd: number, column: string | undefined): void {
    if (rowStart >= rowEnd) return
    const key = `${rowStart}:${rowEnd}`
    const gap = gaps.get(key) ?? { rowStart, rowEnd, columns: [] }
    if (column !== undefined) gap.columns.push(column)
    gaps.set(key, gap)
  }

  for (const column of wanted.columns.length > 0 ? wanted.columns : [undefined]) {
    let row = wanted.rowStart
    for (const area of byStart) {
      if (column !== undefined && !area.columns.includes(column)) continue
      addGap(row, Math.min(area.rowStart, wanted.rowEnd), column)
      row = Math.max(row, area.rowEnd)
    }
    addGap(row, wanted.rowEnd, column)
  }
  return [...gaps.values()]
}
