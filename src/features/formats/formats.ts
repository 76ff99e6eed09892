import type { LocalText } from '../../grid/columns/columnStrip.js'
import type { FeatureCode } from '../../react/feature.js'
import { DECIMAL_SYNTAX } from '../../values/decimal.js'
import { exactText } from '../../values/formatValue.js'
import { MILLIS_PER_DAY, parseMoment } from '../../values/moment.js'

/** Formats that are kept. An app may make options from its data. */
const MAX_KEPT = 256
/** The most that every browser's `Intl` takes. */
const MAX_FRACTION_DIGITS = 20
/** The first millisecond of the year 1. `Intl` writes an earlier year as one of our era. */
const FIRST_MILLIS = -62_135_596_800_000
const LAST_MILLIS = 8.64e15

/** Makes each value once. */
function cached<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>()
  return key => {
    const value = made.get(key) ?? make(key)
    if (made.size === MAX_KEPT) made.clear()
    made.set(key, value)
    return value
  }
}

function numberText(options: Intl.NumberFormatOptions, locale: string | undefined): LocalText {
  const { style = 'decimal', notation = 'standard' } = options
  const saysDigits = style !== 'decimal' || notation !== 'standard' || Object.keys(options).some(name => /(Fraction|Significant)Digits$/.test(name))
  const formatWith = cached((digits: number | undefined) =>
    new Intl.NumberFormat(locale, digits === undefined ? options : { ...options, minimumFractionDigits: digits, maximumFractionDigits: digits }))
  return (value, type) => {
    if (typeof value === 'bigint') return formatWith(undefined).format(value)
    if (typeof value === 'number') return formatWith(undefined).format(type?.bits === 32 ? Number(exactText(value, type)) : value)
    const parts = typeof value === 'string' ? DECIMAL_SYNTAX.exec(value) : null
    // `Intl` would round a decimal to three places, though nobody asked for that.
    const digits = saysDigits ? undefined : parts?.at(3)?.length
    if (!parts || (digits ?? 0) > MAX_FRACTION_DIGITS) return undefined
    // As text it keeps the digits that a double would lose.
    return formatWith(digits).format(value as Intl.StringNumericLiteral)
  }
}

function dateText(options: Intl.DateTimeFormatOptions, locale: string | undefined): LocalText {
  const hasParts = Object.keys(options).some(name => /^(dateStyle|timeStyle|hour|minute|second)$/.test(name))
  const formatOf = cached((kind: 'instant' | 'clock' | 'time') => new Intl.DateTimeFormat(locale, {
    ...options,
    // A date or a reading of a wall clock is the same in every zone.
    ...kind !== 'instant' && { timeZone: 'UTC', timeZoneName: undefined },
    ...kind === 'time' && !hasParts && { timeStyle: 'medium' },
  }))
  const textAt = (millis: number, kind: Parameters<typeof formatOf>[0]): string | undefined =>
    millis >= FIRST_MILLIS + MILLIS_PER_DAY && millis <= LAST_MILLIS ? formatOf(kind).format(millis) : undefined
  return (value, type) => {
    if (value instanceof Date || typeof value === 'number') return textAt(Number(value), type?.kind === 'date' || type?.utc === false ? 'clock' : 'instant')
    if (typeof value !== 'string') return undefined
    const isTime = /^\d\d:/.test(value)
    const moment = parseMoment(value, isTime ? 'time' : 'timestamp')
    const hasZone = /:.*(Z|[+-]\d\d(:?\d\d)?)$/.test(value)
    return moment && textAt(moment.days * MILLIS_PER_DAY + Math.floor(moment.nanos / 1e6), isTime ? 'time' : hasZone ? 'instant' : 'clock')
  }
}

/** By the options' text, so that inline ones give the same function at each render. */
const localText = cached((settings: string): LocalText => {
  const { numberFormat, dateFormat, locale } = JSON.parse(settings) as { numberFormat?: object, dateFormat?: object, locale?: string }
  const [ofNumber, ofDate] = [numberFormat && numberText(numberFormat, locale), dateFormat && dateText(dateFormat, locale)]
  return (value, type) => ofNumber?.(value, type) ?? ofDate?.(value, type)
})

export const formats: FeatureCode = {
  settings: ({ numberFormat, dateFormat, format }, locale) =>
    !format && (numberFormat ?? dateFormat) ? { localText: localText(JSON.stringify({ numberFormat, dateFormat, locale })) } : undefined,
}
