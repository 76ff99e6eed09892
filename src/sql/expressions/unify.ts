import type { ColumnType } from '../../values/columnType.js'
import { momentNanos, NANOS_PER_DAY, parseMoment } from '../../values/moment.js'
import { dateText, timestampText } from '../../values/momentText.js'
import type { Span } from '../queryError.js'
import { adopt, cast, expectAlike, isTextLiteral } from './conversion.js'
import { mapped, type Expression } from './expression.js'
import { rescaled, scaleOf } from './numbers.js'
import { BIGINT, COUNT, decimalType, DOUBLE, familyOf, INTEGER, isSpelled } from './types.js'

interface Unified { parts: Expression[], type: ColumnType | undefined }

function commonNumberType(parts: Expression[]): ColumnType {
  const own = parts.flatMap(({ type, isLiteral }) => type && !isLiteral ? [type] : [])
  if (own.length > 0 && own.every(({ kind, bits }) => kind === 'float' && bits === 32)) return own[0]
  const hasDecimal = parts.some(({ type }) => type?.kind === 'decimal')
  if (parts.some(({ type, isLiteral }) => type?.kind === 'float' && !(hasDecimal && isLiteral))) return DOUBLE
  if (parts.some(({ type }) => type?.kind === 'decimal' && type.scale === undefined)) return decimalType(undefined)
  if (hasDecimal) return decimalType(Math.max(...parts.map(({ type, isLiteral, constant }) => isLiteral ? scaleOf(constant?.()) : type?.scale ?? 0)))
  // In whole bits of a signed integer.
  const bits = Math.max(...parts.map(({ type }) => type === COUNT ? 64 : (type?.bits ?? 32) + Number(type?.signed === false)))
  return bits <= 32 ? INTEGER : bits <= 64 ? BIGINT : decimalType(0)
}

function asNumberOf(operand: Expression, type: ColumnType): Expression {
  const { scale } = type
  if (type.kind === 'decimal') return mapped(`decimal ${scale}`, value => rescaled(value, scale, operand.node), operand, type)
  if (type.kind === 'float' && type.bits === 32) return operand.isLiteral ? mapped('single', value => Math.fround(Number(value)), operand, type) : operand
  return type === INTEGER ? operand : cast(operand, type === BIGINT ? 'BIGINT' : 'DOUBLE')
}

/** Each value is spelled as a column of the common type would have it. */
function unifyMoments(parts: Expression[], typed: Expression[]): Unified {
  const nanosOf = (text: unknown): bigint | undefined => {
    const moment = parseMoment(String(text), 'timestamp')
    return moment && Number.isFinite(moment.days) ? momentNanos(moment) : undefined
  }
  const units = typed.map(({ type, isLiteral, constant }) => {
    const nanos = isLiteral ? nanosOf(constant?.()) ?? 0n : 0n
    return nanos % 1000n !== 0n ? 'ns' : nanos % BigInt(NANOS_PER_DAY) !== 0n ? 'us' : type?.kind === 'date' ? 'day' : type?.unit ?? 'ns'
  })
  const unit = (['ns', 'us', 'ms', 's'] as const).find(finest => units.includes(finest))
  const utc = typed.some(({ type }) => type?.utc)
  const type: ColumnType = unit ? { kind: 'timestamp', unit, utc } : { kind: 'date' }
  function spell(text: unknown): unknown {
    const nanos = nanosOf(text)
    return nanos === undefined ? text : unit ? timestampText(nanos, 'ns', utc) : dateText(Number(nanos / BigInt(NANOS_PER_DAY)))
  }
  const isSpelledSo = (part: Expression): boolean => !part.isLiteral && part.type?.kind === type.kind && Boolean(part.type.utc) === utc
  return { type, parts: parts.map(part => isSpelledSo(part) ? part : mapped(`moment ${JSON.stringify(type)}`, spell, part, type)) }
}

/** Brings alternatives, such as the results of a CASE, to one type. */
export function unify(given: Expression[], span: Span): Unified {
  const isNull = (part: Expression): boolean => part.isLiteral === true && part.constant?.() === null
  const leader = given.find(part => familyOf(part.type) && !isTextLiteral(part))
  const parts = given.map(part => isTextLiteral(part) ? adopt(part, leader?.type) : part)
  const present = parts.filter(part => !isNull(part))
  const typed = present.filter(({ type }) => familyOf(type))
  for (const part of typed) expectAlike(typed[0], part, span)
  const family = familyOf(typed.at(0)?.type)
  if (family === 'moment' && typed.length === present.length) return unifyMoments(parts, typed)
  if (present.every(({ type }) => JSON.stringify(type) === JSON.stringify(present[0].type))) return { parts, type: present.at(0)?.type }
  if (typed.length < present.length) return { parts, type: typed.find(({ type }) => isSpelled(type))?.type }
  if (family === 'number') {
    const type = commonNumberType(typed)
    return { parts: parts.map(part => asNumberOf(part, type)), type }
  }
  return { parts, type: family === 'time' ? { kind: 'time', unit: 'ns' } : undefined }
}
