import { applyBinaryOp } from 'squirreling/src/expression/binary.js'
import { decimalText } from '../../values/decimal.js'
import type { Span } from '../queryError.js'
import { call, literal, mapped, type Expression } from './expression.js'
import { expectNumber, isNonFinite, rescaled, scaleOf, toDouble, unscaled, withinBits } from './numbers.js'
import { BIGINT, decimalType, DOUBLE, familyOf, INTEGER, isWideInteger } from './types.js'

const EXACT: Partial<Record<string, (a: bigint, b: bigint) => bigint | null>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '%': (a, b) => b === 0n ? null : a % b,
}

function isInteger(value: unknown): value is number | bigint {
  return typeof value === 'bigint' || Number.isInteger(value)
}

/** squirreling's arithmetic in doubles, except that a 64-bit integer with another integer keeps its digits. */
export function arithmetic(op: string, left: Expression, right: Expression, span: Span): Expression {
  const operands = [left, right]
  for (const operand of operands) expectNumber(operand, op)
  const exact = operands.every(({ type, isWhole }) => isWhole ?? (type?.kind === 'integer' || !familyOf(type))) ? EXACT[op] : undefined
  const isTyped = operands.every(({ type }) => familyOf(type))
  const isWide = isTyped && operands.some(({ type }) => isWideInteger(type))
  const hasSignedZero = operands.some(({ type, isLiteral, isWhole }) => type?.kind === 'float' && !isLiteral && !isWhole)
  const expression = call(op, (a: unknown, b: unknown) => {
    if (a === null || b === null) return null
    if (exact && (isWide || typeof a === 'bigint' || typeof b === 'bigint') && isInteger(a) && isInteger(b)) {
      const result = exact(BigInt(a), BigInt(b))
      return result !== null && isWide ? withinBits(result, 64, span) : result
    }
    const result = applyBinaryOp(op, toDouble(a, left.node), toDouble(b, right.node))
    return result === 0 && !hasSignedZero ? 0 : result
  }, operands, !exact ? DOUBLE : isWide ? BIGINT : isTyped ? DOUBLE : undefined, span)
  return exact && isTyped ? { ...expression, isWhole: true } : expression
}

/** `-x`, or with `onlyNegatives` `ABS(x)`. Both keep every digit. */
export function negated(operand: Expression, onlyNegatives: boolean): Expression {
  const { type, node } = operand
  expectNumber(operand, onlyNegatives ? 'ABS' : '-')
  const flip = (value: bigint): bigint => onlyNegatives && value > 0n ? value : -value
  const label = onlyNegatives ? 'abs' : 'minus'
  if (type?.kind === 'decimal') {
    return mapped(label, (value: unknown) => {
      if (isNonFinite(value)) return String(onlyNegatives ? Math.abs(Number(value)) : -Number(value))
      const scale = type.scale ?? scaleOf(value)
      return decimalText(flip(unscaled(value, scale, node)), scale)
    }, operand, type)
  }
  if (isWideInteger(type)) return mapped(label, (value: number | bigint) => withinBits(flip(BigInt(value)), 64, node), operand, BIGINT)
  const isWhole = operand.isWhole ?? type?.kind === 'integer'
  const expression = mapped(label, (value: unknown) => {
    if (typeof value === 'bigint') return flip(value)
    const number = toDouble(value, node)
    return onlyNegatives ? Math.abs(number) : type?.kind === 'float' && !isWhole ? -number : 0 - number
  }, operand, isWhole ? DOUBLE : familyOf(type) ? type : undefined)
  return isWhole ? { ...expression, isWhole } : expression
}

/** Halves go away from zero, where squirreling sends them up. */
export function rounded(operand: Expression, span: Span, digits = literal(0, INTEGER, span)): Expression {
  for (const part of [operand, digits]) expectNumber(part, 'ROUND')
  const places = digits.isLiteral ? digits.constant?.() : undefined
  if (typeof places === 'number' && Number.isInteger(places) && places >= 0) {
    if (operand.type?.kind === 'integer') return operand
    if (operand.type?.kind === 'decimal') {
      const scale = operand.type.scale === undefined ? undefined : Math.min(places, operand.type.scale)
      return mapped(`round ${scale ?? places}`, value => rescaled(value, scale ?? Math.min(places, scaleOf(value)), span), operand, decimalType(scale))
    }
  }
  const isTyped = familyOf(operand.type) !== undefined
  return call('round', (value: unknown, count: unknown) => {
    if (value === null || count === null) return null
    const power = toDouble(count, digits.node)
    if (typeof value === 'bigint' && power >= 0 && !isTyped) return value
    const number = toDouble(value, operand.node)
    const unit = 10 ** Math.abs(power)
    const magnitude = power < 0 ? Math.round(Math.abs(number) / unit) * unit : Math.round(Math.abs(number) * unit) / unit
    return Number.isFinite(magnitude) ? Math.sign(number) * magnitude : number
  }, [operand, digits], isTyped ? DOUBLE : undefined, span)
}
