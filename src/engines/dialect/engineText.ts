// Reads what engines write: the names of types, hex, and times. No Date is involved, so no digit or zone is lost.
import { momentNanos, parseMoment } from '../../values/moment.js'
import { durationText, timestampText } from '../../values/momentText.js'

/** Splits what stands between the brackets of a type, at the commas that are in no further bracket and in nothing that `quoted` matches. */
export function typeArguments(list: string, quoted: RegExp): string[] {
  const found = ['']
  let depth = 0
  for (const [token] of list.matchAll(new RegExp(`${quoted.source}|.`, 'gs'))) {
    depth += token === '(' ? 1 : token === ')' ? -1 : 0
    if (token === ',' && depth === 0) found.push('')
    else found[found.length - 1] += token
  }
  return list ? found.map(item => item.trim()) : []
}

export function bytesOfHex(hex: string): Uint8Array {
  const bytes = new Uint8Array(hex.length / 2)
  // The low four bits of a letter, in either case, are 9 less than its worth.
  const digit = (at: number): number => (hex.charCodeAt(at) & 15) + (hex.charCodeAt(at) > 57 ? 9 : 0)
  for (let index = 0; index < bytes.length; index++) bytes[index] = digit(2 * index) << 4 | digit(2 * index + 1)
  return bytes
}

/** The era follows the date in DuckDB, and ends the text in PostgreSQL. */
const STAMP = /^(\d{4,})(-\d\d-\d\d)( \(BC\))?(?:[ T](\d\d:\d\d:\d\d(?:\.\d+)?))?(?:([+-])(\d\d)(?::(\d\d))?(?::(\d\d))?)?( BC)?$/
const INTERVAL = /^(?:([+-]?\d+) years? ?)?(?:([+-]?\d+) months? ?)?(?:([+-]?\d+) days? ?)?(?:([+-]?)(\d+):(\d\d):(\d\d)(?:\.(\d+))?)?$/

function unreadable(text: string, what: string): Error {
  return new Error(`The engine gave ${JSON.stringify(text)}, which is not ${what} in a known form.`)
}

/** The fewest of 0, 3, 6 or 9 digits of a second that are exact. */
export function isoClock(text: string): string {
  return text.replace(/\.(\d+)$/, (_, digits: string) => `.${digits.padEnd(9, '0')}`.replace(/(000)+$/, '').replace(/\.$/, ''))
}

/** A date or a timestamp. One with an offset becomes UTC. */
export function isoStamp(text: string): string {
  if (/^-?infinity$/.test(text)) return text
  const match = STAMP.exec(text)
  if (!match) throw unreadable(text, 'a date')
  const [, digits, monthDay, era = '', clock = '', sign = '', hours, minutes = '0', seconds = '0', lateEra = ''] = match
  const year = era || lateEra ? 1 - Number(digits) : Number(digits)
  const yearText = year >= 0 && year <= 9999 ? String(year).padStart(4, '0') : (year < 0 ? '-' : '+') + String(Math.abs(year)).padStart(6, '0')
  const local = yearText + monthDay + (clock && `T${isoClock(clock)}`)
  if (!sign) return local
  const moment = parseMoment(local, 'timestamp')
  if (!moment) throw unreadable(text, 'a date')
  const offset = BigInt(sign + String(Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds))) * 1_000_000_000n
  return timestampText(momentNanos(moment) - offset, 'ns', true)
}

/** From DuckDB's text. */
export function isoInterval(text: string): string {
  const match = INTERVAL.exec(text)
  if (!match) throw unreadable(text, 'an interval')
  const [, years = '0', months = '0', days = '0', sign, hours = '0', minutes = '0', seconds = '0', fraction = ''] = match
  const nanos = (BigInt(hours) * 3600n + BigInt(minutes) * 60n + BigInt(seconds)) * 1_000_000_000n + BigInt(fraction.padEnd(9, '0'))
  return durationText(Number(years) * 12 + Number(months), Number(days), sign === '-' ? -nanos : nanos)
}
