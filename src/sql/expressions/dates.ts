// squirreling reads a timestamp with no zone in the machine's zone, cuts it to milliseconds, and changes the Dates that it is given.
import { shown } from '../../table/checkFrame.js'
import type { ColumnType } from '../../values/columnType.js'
import { dateMoment, parseMoment, type Moment } from '../../values/moment.js'
import { timestampText } from '../../values/momentText.js'
import { queryError, type Span } from '../queryError.js'
import { mapped, type Expression } from './expression.js'
import { DOUBLE, familyOf, INTEGER, TIMESTAMP } from './types.js'

/** A Date of the whole seconds, and the rest. */
interface Instant { date: Date, nanos: number }

const DAY_MILLIS = 86_400_000
const UNIT_MILLIS = /* @__PURE__ */ new Map([['SECOND', 1000], ['MINUTE', 60_000], ['HOUR', 3_600_000], ['DAY', DAY_MILLIS]])
const UNIT_MONTHS = /* @__PURE__ */ new Map([['MONTH', 1], ['QUARTER', 3], ['YEAR', 12]])

const FIELDS = /* @__PURE__ */ new Map<string, (instant: Instant) => number>([
  ['YEAR', ({ date }) => date.getUTCFullYear()],
  ['QUARTER', ({ date }) => Math.floor(date.getUTCMonth() / 3) + 1],
  ['MONTH', ({ date }) => date.getUTCMonth() + 1],
  ['DAY', ({ date }) => date.getUTCDate()],
  ['DOW', ({ date }) => date.getUTCDay()],
  ['HOUR', ({ date }) => date.getUTCHours()],
  ['MINUTE', ({ date }) => date.getUTCMinutes()],
  ['SECOND', ({ date }) => date.getUTCSeconds()],
  ['EPOCH', ({ date, nanos }) => date.getTime() / 1000 + nanos / 1e9],
])

function checkedDate(date: Date, value: unknown, span: Span): Date {
  if (Number.isNaN(date.getTime())) throw queryError(`${shown(value)} is not a date or a timestamp within 275,000 years of now.`, span)
  return date
}

function instantOf(value: unknown, { type, node }: Expression): Instant {
  const moment: Moment | undefined = value instanceof Date
    ? dateMoment(value)
    : typeof value === 'string' ? parseMoment(value, type?.kind === 'time' ? 'time' : 'timestamp') : undefined
  const { days, nanos } = moment ?? { days: NaN, nanos: 0 }
  return { date: checkedDate(new Date(days * DAY_MILLIS + Math.floor(nanos / 1e9) * 1000), value, node), nanos: nanos % 1e9 }
}

function expectMoment({ type, node }: Expression, user: string): void {
  if (!['moment', 'text', undefined].includes(familyOf(type))) throw queryError(`${user} needs a date or a timestamp.`, node)
}

/** A Date gives a Date, and all else the text of a timestamp. */
function moved(label: string, operand: Expression, move: (instant: Instant) => Instant): Expression {
  const given = operand.type
  const type: ColumnType | undefined = given?.kind === 'timestamp' ? given : familyOf(given) ? TIMESTAMP : undefined
  return mapped(label, (value: unknown) => {
    const { date, nanos } = move(instantOf(value, operand))
    const millis = checkedDate(date, value, operand.node).getTime()
    if (value instanceof Date) return new Date(millis + nanos / 1e6)
    return timestampText(BigInt(millis) * 1_000_000n + BigInt(nanos), 'ns', type?.utc ?? String(value).endsWith('Z'))
  }, operand, type)
}

export function plusInterval(operand: Expression, count: number, unit: string, span: Span): Expression {
  expectMoment(operand, 'INTERVAL')
  if (!Number.isInteger(count)) throw queryError('An INTERVAL has to be a whole number of its unit.', span)
  const months = UNIT_MONTHS.get(unit)
  return moved(`plus ${count} ${unit}`, operand, ({ date, nanos }) => {
    if (!months) return { date: new Date(date.getTime() + count * (UNIT_MILLIS.get(unit) ?? NaN)), nanos }
    const day = date.getUTCDate()
    // Day 0 of the month after is the last day of the month that is wanted.
    date.setUTCMonth(date.getUTCMonth() + count * months + 1, 0)
    date.setUTCDate(Math.min(day, date.getUTCDate()))
    return { date, nanos }
  })
}

function unitOf(unit: Expression, known: string[]): string {
  const name = unit.isLiteral ? String(unit.constant?.()).toUpperCase() : ''
  if (!known.includes(name)) throw queryError(`This has to be one of ${known.map(word => `'${word.toLowerCase()}'`).join(', ')}.`, unit.node)
  return name
}

export function truncated(unit: Expression, operand: Expression): Expression {
  expectMoment(operand, 'DATE_TRUNC')
  const name = unitOf(unit, [...UNIT_MILLIS.keys(), 'WEEK', ...UNIT_MONTHS.keys()])
  const millis = UNIT_MILLIS.get(name) ?? DAY_MILLIS
  const months = UNIT_MONTHS.get(name)
  return moved(`trunc ${name}`, operand, instant => {
    const date = new Date(Math.floor(instant.date.getTime() / millis) * millis)
    if (months) date.setUTCMonth(date.getUTCMonth() - date.getUTCMonth() % months, 1)
    if (name === 'WEEK') date.setUTCDate(date.getUTCDate() - (date.getUTCDay() + 6) % 7)
    return { date, nanos: 0 }
  })
}

export function datePart(field: Expression, operand: Expression): Expression {
  const isTime = operand.type?.kind === 'time'
  if (!isTime) expectMoment(operand, 'EXTRACT')
  const name = unitOf(field, isTime ? ['HOUR', 'MINUTE', 'SECOND', 'EPOCH'] : [...FIELDS.keys()])
  const read = FIELDS.get(name)
  return mapped(`part ${name}`, value => read?.(instantOf(value, operand)), operand, name === 'EPOCH' ? DOUBLE : INTEGER)
}
