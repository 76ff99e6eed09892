import { formatValue, type ColumnProfile, type ColumnType } from 'hightable'
import { hasExactText, type ColumnFilter } from '../workspace/filters.js'

const DAY_MILLIS = 86_400_000
const UNIT_MILLIS = { s: 1000, ms: 1, us: 1e-3, ns: 1e-6 }

/** Some rows of a column, and the filter that keeps just those. */
export interface Bar {
  count: number
  /** A histogram counts by doubles. Where values are finer than those, a few near an edge may be counted next door. */
  isEstimate?: boolean
  text: string
  filter: ColumnFilter | undefined
}

/** The gap between neighbouring values on the histogram's axis, where values have one. Times are in milliseconds there. */
function stepOf(type: ColumnType | undefined): number | undefined {
  switch (type?.kind) {
    case 'integer': return 1
    case 'decimal': return 10 ** -(type.scale ?? 20)
    case 'date': return DAY_MILLIS
    case 'time': case 'timestamp': case 'interval': return UNIT_MILLIS[type.unit ?? 'ns']
    default: return undefined
  }
}

/** The least value of the column that is at or above a position on the axis. */
function snapped(edge: number, type: ColumnType | undefined): number {
  const step = stepOf(type)
  if (!step) return type?.kind === 'float' && type.bits === 32 ? Math.fround(edge) : edge
  const perUnit = step < 1 ? Math.round(1 / step) : 1 / step
  const at = (steps: number): number => (step < 1 ? steps / perUnit : steps * step) + 0
  const nearest = Math.round(edge * perUnit)
  return at(nearest) >= edge ? at(nearest) : at(nearest + 1)
}

function momentText(edge: number, type: ColumnType): string {
  const millis = Math.floor(edge)
  const finer = (edge - millis).toFixed(type.unit === 'us' ? 3 : 6).slice(2)
  return new Date(millis).toISOString().replace('Z', finer).replace(/\.?0*$/, '')
}

function edgeText(edge: number, type: ColumnType | undefined): string {
  switch (type?.kind) {
    case 'integer': return String(BigInt(edge))
    case 'decimal': return Math.abs(edge) < 1e21 ? edge.toFixed(Math.min(Math.max(type.scale ?? 20, 0), 100)) : String(BigInt(edge))
    case 'date': return momentText(edge, type).split('T')[0]
    case 'time': return momentText(edge, type).slice(11)
    case 'timestamp': return momentText(edge, type) + (type.utc ? 'Z' : '')
    case 'interval': return `PT${(edge / 1000).toFixed(6)}S`
    default: return formatValue(edge, type)
  }
}

/** The least and the greatest value, which a double may not hold. Beside a histogram, NaN and the infinities are left out. */
export function rangeTexts(type: ColumnType | undefined, { extent, min, max }: ColumnProfile): string[] {
  return [min, max].map((value, end) => formatValue(/^(NaN|-?Infinity)$/i.test(String(value)) ? extent?.[end] ?? value : value, type))
}

/** Bins that no value can fall in are left out, so that the ratings 1 to 5 get five bars. */
export function histogramBars(column: string, type: ColumnType | undefined, profile: ColumnProfile): Bar[] {
  const { histogram = [] } = profile
  const step = stepOf(type)
  const [least, greatest] = rangeTexts(type, profile)
  return histogram.flatMap((bin, index): Bar[] => {
    const { count } = bin
    const [start, end] = [snapped(bin.start, type), snapped(bin.end, type)]
    const isLast = index === histogram.length - 1
    if (!isLast && start === end && count === 0) return []
    const isEstimate = step !== undefined && Math.max(Math.abs(start), Math.abs(end)) / step > 2 ** 53
    try {
      const from = index === 0 ? least : edgeText(start, type)
      const to = isLast ? greatest : edgeText(end, type)
      const isOneValue = isLast ? from === to : step !== undefined && Math.round((end - start) / step) === 1
      const filter: ColumnFilter = isOneValue ? { column, op: '=', values: [from] } : { column, op: isLast ? 'between' : 'range', values: [from, to] }
      return [{ count, isEstimate, filter, text: isOneValue ? from : `${from} ${isLast ? 'to' : 'up to'} ${to}` }]
    } catch {
      // A moment beyond the years that a Date holds has no text to filter by.
      return [{ count, filter: undefined, text: `Part ${index + 1}` }]
    }
  })
}

export function valueBars(column: string, type: ColumnType | undefined, { topValues = [] }: ColumnProfile): Bar[] {
  const texts = topValues.map(({ value }) => formatValue(value, type))
  return topValues.map(({ value, count }, index) => {
    const text = texts[index]
    // The number 1 and the text "1" look alike, and a filter would keep both.
    const isAmbiguous = texts.indexOf(text) !== texts.lastIndexOf(text)
    const isQuoted = typeof value === 'string' && (isAmbiguous || text === '' || text.trim() !== text)
    return {
      count,
      text: isQuoted ? JSON.stringify(text.slice(0, 200)) : text.slice(0, 200),
      filter: !isAmbiguous && hasExactText(value, type) ? { column, op: '=', values: [text] } : undefined,
    }
  })
}
