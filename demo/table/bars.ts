import { formatValue, type ColumnProfile, type ColumnType } from 'hightable'
import { hasExactText, type ColumnFilter } from '../workspace/filters.js'

const DAY_MILLIS = 86_400_000

/** Some rows of a column, and the filter that keeps just those. */
export interface Bar { count: number, text: string, filter: ColumnFilter | undefined }

/** The gap between neighbouring values on the histogram's axis, where values have one. */
function stepOf(type: ColumnType | undefined): number | undefined {
  if (type?.kind === 'decimal' && type.scale !== undefined) return 10 ** -type.scale
  return type?.kind === 'integer' ? 1 : type?.kind === 'date' ? DAY_MILLIS : undefined
}

/** A position on the axis as a value of the column. Times are in milliseconds there. */
function edgeText(edge: number, type: ColumnType | undefined): string {
  const moment = (): string => new Date(Math.ceil(edge)).toISOString().replace('.000', '')
  switch (type?.kind) {
    case 'integer': return String(BigInt(edge))
    case 'decimal': return Math.abs(edge) < 1e21 ? edge.toFixed(Math.min(Math.max(type.scale ?? 20, 0), 100)) : String(BigInt(edge))
    case 'date': return moment().split('T')[0]
    case 'time': return moment().slice(11, -1)
    case 'timestamp': return type.utc ? moment() : moment().slice(0, -1)
    case 'interval': return `PT${(edge / 1000).toFixed(3)}S`
    default: return String(edge)
  }
}

/** Bins that no value can fall in are left out, so that the ratings 1 to 5 get five bars. */
export function histogramBars(column: string, type: ColumnType | undefined, { histogram = [], min, max }: ColumnProfile): Bar[] {
  const step = stepOf(type)
  const snapped = (edge: number): number => step ? Math.ceil(edge / step - 1e-9) * step + 0 : edge
  // The ends are taken from the values themselves, which a double may not hold.
  const endText = (value: unknown, edge: number): string => /^(NaN|-?Infinity)$/i.test(String(value)) ? edgeText(edge, type) : formatValue(value, type)
  return histogram.flatMap(({ start, end, count }, index): Bar[] => {
    const isLast = index === histogram.length - 1
    if (!isLast && snapped(start) === snapped(end) && count === 0) return []
    try {
      const from = index === 0 ? endText(min, start) : edgeText(snapped(start), type)
      const to = isLast ? endText(max, end) : edgeText(snapped(end), type)
      const isOneValue = isLast ? from === to : step !== undefined && Math.round((snapped(end) - snapped(start)) / step) === 1
      const filter: ColumnFilter = isOneValue ? { column, op: '=', values: [from] } : { column, op: isLast ? 'between' : 'range', values: [from, to] }
      return [{ count, filter, text: isOneValue ? from : `${from} ${isLast ? 'to' : 'up to'} ${to}` }]
    } catch {
      // A moment beyond the years that a Date holds has no text to filter by.
      return [{ count, filter: undefined, text: `Part ${index + 1}` }]
    }
  })
}

export function valueBars(column: string, type: ColumnType | undefined, { topValues = [] }: ColumnProfile): Bar[] {
  return topValues.map(({ value, count }) => {
    const text = formatValue(value, type)
    return { count, text: text === '' ? '""' : text.slice(0, 200), filter: hasExactText(value, type) ? { column, op: '=', values: [text] } : undefined }
  })
}
