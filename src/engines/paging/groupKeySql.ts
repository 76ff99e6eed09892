// The keys of a GROUP BY. The engine works out a number for each bucket, and the kernel's own code makes the key of that.
import { Bins, MAX_BIN } from '../../columns/aggregate/bins.js'
import { bucketsOf, type Bucket } from '../../columns/aggregate/buckets.js'
import { isCyclic, PART_OF_HOURS, type DatePart } from '../../columns/aggregate/dateParts.js'
import { decimalText } from '../../values/decimal.js'
import { decodeValue, type Grouping, type Selected, type SqlColumn } from '../dialect/database.js'

export interface SelectedKey extends Selected { groupBy: string }

/** A double as SQL. */
export function doubleSql({ double }: Grouping, value: number): string {
  return double.literal?.(value)?.sql ?? String(value)
}

function byDouble({ double }: Grouping, groupBy: string, keyOf: (double: number) => unknown): SelectedKey {
  return { groupBy, terms: [double.output(groupBy, 0)], read: ([raw]) => raw === null ? null : keyOf(Number(double.decode(raw))) }
}

function byValue(grouping: Grouping, column: SqlColumn): SelectedKey {
  const { sql, ordered, output, type } = column
  if (type.kind === 'float') return byDouble(grouping, grouping.asDouble(column), value => value + 0)
  const isPlain = ordered === sql && !type.children
  return { groupBy: ordered, terms: [isPlain ? output : grouping.any(output)], read: ([raw]) => decodeValue(column, raw) }
}

/** `Bins.edgeBelow`, step for step. */
function byFloatBin(grouping: Grouping, column: SqlColumn, bins: Bins): SelectedKey {
  const value = grouping.asDouble(column)
  const [width, digits, divisor, most] = [bins.width, Number(bins.digits), Number(`1e${bins.scale}`), MAX_BIN * bins.width].map(number => doubleSql(grouping, number))
  const edge = (step: number): string => `((floor(${value} / ${width}) + ${step}) * ${digits} / ${divisor})`
  const isShownAs = (step: number): string => `${grouping.asSingle(edge(step))} = ${value}`
  const [unlessOnEdge, orOnEdge] = column.type.bits === 32 ? [` AND NOT ${isShownAs(0)}`, ` OR ${isShownAs(1)} AND NOT ${isShownAs(0)}`] : ['', '']
  const below = `CASE WHEN ${value} < ${edge(0)}${unlessOnEdge} THEN ${edge(-1)} WHEN ${value} >= ${edge(1)}${orOnEdge} THEN ${edge(1)} ELSE ${edge(0)} END`
  return byDouble(grouping, `CASE WHEN abs(${value}) < ${most} THEN ${below} ELSE ${value} END`, edge => edge + 0)
}

function byExactBin(grouping: Grouping, column: SqlColumn, bins: Bins): SelectedKey | undefined {
  const exact = grouping.exactBin?.(column, decimalText(bins.digits, bins.scale))
  if (exact) return { groupBy: exact, terms: [`CAST(${exact} AS text)`], read: ([raw]) => raw === null ? null : bins.label(bins.edgeOf(raw) ?? NaN) }
  const scale = Math.max(column.type.scale ?? 0, bins.scale)
  const width = Number(bins.digits * 10n ** BigInt(scale - bins.scale))
  if (scale > 22 || !Number.isSafeInteger(width)) return undefined
  const steps = `round(${grouping.asDouble(column)} * ${doubleSql(grouping, Number(`1e${scale}`))})`
  return byDouble(grouping, `floor(${steps} / ${doubleSql(grouping, width)})`, bin => {
    const isExact = (Math.abs(bin) + 1) * width < (scale === 0 ? 2 ** 52 : 1e14)
    return isExact ? bins.label(decimalText(BigInt(bin) * bins.digits, bins.scale)) : undefined
  })
}

/** SQL for a number that is the same for all hours of a part, and the hours that one of it comes to. */
const HOURS_OF_PART: Record<DatePart, [(hours: string) => string, (number: number) => number]> = {
  year: [hours => hours, hours => hours],
  quarter: [hours => hours, hours => hours],
  month: [hours => hours, hours => hours],
  week: [hours => `floor((${hours} + 72) / 168)`, weeks => weeks * 168],
  day: [hours => `floor(${hours} / 24)`, days => days * 24],
  hour: [hours => hours, hours => hours],
  weekday: [hours => `(floor(${hours} / 24) - floor(${hours} / 168) * 7)`, days => days * 24],
  'hour of day': [hours => `(${hours} - floor(${hours} / 24) * 24)`, hours => hours],
}

function byDatePart(grouping: Grouping, column: SqlColumn, part: DatePart): SelectedKey {
  const buckets = bucketsOf(part, { column: column.name, type: column.type })
  const [numberOf, hoursOf] = HOURS_OF_PART[part]
  const hours = grouping.hours(column, part === 'year' || part === 'quarter' || part === 'month' ? part : undefined)
  return byDouble(grouping, numberOf(hours), number => {
    if (Number.isFinite(number)) return buckets.label(PART_OF_HOURS[part](hoursOf(number)))
    return isCyclic(part) ? null : buckets.label(number)
  })
}

/** Nothing where the engine could make other groups than the kernel does. */
export function groupKeySql(grouping: Grouping, column: SqlColumn, by: Bucket | undefined): SelectedKey | undefined {
  if (by === undefined) return byValue(grouping, column)
  if (column.type.kind === 'json') return undefined
  if (typeof by !== 'number') return byDatePart(grouping, column, by)
  const bins = new Bins(by, column.type)
  return bins.isExact ? byExactBin(grouping, column, bins) : byFloatBin(grouping, column, bins)
}
