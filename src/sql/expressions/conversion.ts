// Literals, casts, and how a constant takes the type of what it is compared with.
import { shown } from '../../table/checkFrame.js'
import type { ColumnType } from '../../values/columnType.js'
import { DECIMAL_SYNTAX, decimalText } from '../../values/decimal.js'
import { floatShownAs } from '../../values/floatWidth.js'
import { exactText } from '../../values/formatValue.js'
import { keyOf, RANK } from '../../values/order.js'
import { queryError, type Span } from '../queryError.js'
import { literal, mapped, type Expression } from './expression.js'
import { scaleOf, toDouble, unscaled, withinBits } from './numbers.js'
import { BIGINT, BOOLEAN, decimalType, DOUBLE, familyOf, INTEGER, TEXT } from './types.js'
import { compareValues } from './valueKeys.js'

function narrowed(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(narrowed)
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value
}

/** `text` is how the query writes it. A number that no double stands for keeps its digits. */
export function parsedLiteral(value: unknown, text: string, span: Span): Expression {
  if (typeof value === 'bigint') {
    if (BigInt.asIntN(32, value) === value) return literal(Number(value), INTEGER, span)
    return BigInt.asIntN(64, value) === value ? literal(value, BIGINT, span) : literal(String(value), decimalType(0), span)
  }
  if (typeof value === 'number') {
    const scale = text.length - 1 - text.indexOf('.')
    const isDouble = /e/i.test(text) || compareValues(value, DOUBLE, text, decimalType(scale)) === 0
    return isDouble ? literal(value, DOUBLE, span) : literal(decimalText(unscaled(text, scale, span), scale), decimalType(scale), span)
  }
  return literal(narrowed(value), typeof value === 'string' ? TEXT : typeof value === 'boolean' ? BOOLEAN : undefined, span)
}

function toBoolean(value: unknown, span: Span): boolean {
  if (typeof value === 'string' && /^(true|t|false|f)$/i.test(value)) return /^t/i.test(value)
  if (typeof value === 'object' || typeof value === 'string' && !DECIMAL_SYNTAX.test(value)) throw queryError(`${shown(value)} is neither true nor false.`, span)
  return Number(value) !== 0
}

/** As in DuckDB and PostgreSQL, a float's half goes to the even neighbour, and any other away from zero. */
function toInteger(value: unknown, { isLiteral, node }: Expression): bigint {
  if (typeof value === 'boolean' || Number.isInteger(value)) return BigInt(value as number)
  return typeof value === 'number' && !isLiteral && Math.abs(value % 1) === 0.5 ? 2n * BigInt(Math.round(value / 2)) : unscaled(value, 0, node)
}

/** squirreling's own casts give null for what they cannot read, true for 'false', and the local time for a Date. */
export function cast(operand: Expression, typeName: string): Expression {
  const { type, node } = operand
  switch (typeName) {
    case 'INT': case 'INTEGER': return mapped('int', value => Number(withinBits(toInteger(value, operand), 32, node)), operand, INTEGER)
    case 'BIGINT': return mapped('bigint', value => withinBits(toInteger(value, operand), 64, node), operand, BIGINT)
    case 'FLOAT': case 'REAL': case 'DOUBLE': return mapped('double', value => toDouble(value, node), operand, DOUBLE)
    case 'BOOL': case 'BOOLEAN': return type?.kind === 'boolean' ? operand : mapped('boolean', value => toBoolean(value, node), operand, BOOLEAN)
    default: return type?.kind === 'string' ? operand : mapped('text', value => exactText(value, type), operand, TEXT)
  }
}

export function isTextLiteral({ isLiteral, type }: Expression): boolean {
  return isLiteral === true && type?.kind === 'string'
}

/** A constant as a value to compare with those of `type`. Any other expression stays as it is. */
export function adopt(operand: Expression, type: ColumnType | undefined): Expression {
  const family = familyOf(type)
  if (!operand.constant || !type || !family || family === 'text') return operand
  if (type.kind === 'float' && (isTextLiteral(operand) || familyOf(operand.type) === 'number')) {
    return mapped('float', (value: unknown) => typeof value === 'bigint' ? value : floatShownAs(toDouble(value, operand.node), type.bits), operand, type)
  }
  if (!isTextLiteral(operand)) return operand
  if (family === 'boolean') return cast(operand, 'BOOLEAN')
  const text = operand.constant()
  if (keyOf(text, type)[0] === RANK.text) throw queryError(`${shown(text)} cannot be read as a value of type ${type.kind}.`, operand.node)
  return literal(text, family === 'number' ? decimalType(scaleOf(text)) : type, operand.node)
}

export function expectAlike(left: Expression, right: Expression, span: Span): void {
  const [a, b] = [left, right].map(({ type }) => familyOf(type))
  if (a && b && a !== b) throw queryError(`A value of type ${left.type?.kind ?? a} does not go with one of type ${right.type?.kind ?? b}. Use CAST on one of them.`, span)
}
