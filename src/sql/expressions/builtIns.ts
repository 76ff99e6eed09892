// squirreling's functions: the types of their results, and what stands in for those that would give a wrong value.
import type { ExprNode } from 'squirreling'
import type { ColumnType } from '../../values/columnType.js'
import { timestampText } from '../../values/momentText.js'
import { parseJson } from '../../values/parseJson.js'
import { queryError, type Span } from '../queryError.js'
import { arithmetic, negated, rounded } from './arithmetic.js'
import { comparison } from './comparison.js'
import { adopt, cast } from './conversion.js'
import { datePart, truncated } from './dates.js'
import { call, compose, literal, mapped, shared, type Expression } from './expression.js'
import { choice, coalesce, nullTest } from './logic.js'
import { expectNumber, toDouble } from './numbers.js'
import { BOOLEAN, DOUBLE, familyOf, INTEGER, TEXT } from './types.js'
import { unify } from './unify.js'
import { compareValues } from './valueKeys.js'

export type FunctionNode = Extract<ExprNode, { type: 'function' }>

const OF_NUMBERS = /^(FLOOR|CEIL|CEILING|SIGN|EXP|LN|LOG10|POW|POWER|SQRT|A?SIN|A?COS|A?TAN|COT|ATAN2|DEGREES|RADIANS|PI|RAND|RANDOM)$/
const OF_TEXT = /^(UPPER|LOWER|SUBSTR|SUBSTRING|TRIM|LEFT|RIGHT|INSTR|POSITION|STRPOS|REGEXP_\w+)$/
const RESULT_TYPES: [names: RegExp, type: ColumnType][] = [
  [/^(LENGTH|INSTR|POSITION|STRPOS|ARRAY_LENGTH|CARDINALITY|JSON_ARRAY_LENGTH)$/, INTEGER],
  [/^(REGEXP_MATCHES|JSON_VALID)$/, BOOLEAN],
  [/^(CONCAT|JSON_TYPE|ST_ASTEXT)$/, TEXT],
  [OF_TEXT, TEXT],
  [OF_NUMBERS, DOUBLE],
]

export function elementType({ type }: Expression): ColumnType | undefined {
  return type?.kind === 'list' ? type.children?.at(0)?.type : undefined
}

/** Text becomes a value here, since squirreling's parser would round its long numbers. */
export function parsedJson(operand: Expression): Expression {
  return mapped('json', (value: unknown) => {
    try {
      return typeof value === 'string' ? parseJson(value) : value
    } catch {
      throw queryError('This is not valid JSON.', operand.node)
    }
  }, operand, undefined)
}

function extreme(name: string, args: Expression[], span: Span): Expression {
  const { parts, type } = unify(args, span)
  const sign = name === 'GREATEST' ? 1 : -1
  const better = (best: unknown, value: unknown): unknown =>
    value !== null && (best === null || sign * compareValues(value, type, best, type) > 0) ? value : best
  return call(name, (...values: unknown[]) => values.reduce(better), parts, type, span)
}

function clockReading(name: string, now: number, span: Span): Expression {
  const text = timestampText(BigInt(now), 'ms', true)
  if (name === 'CURRENT_DATE') return literal(text.slice(0, 10), { kind: 'date' }, span)
  return name === 'CURRENT_TIME' ? literal(text.slice(11, -1), { kind: 'time', unit: 'ms' }, span) : literal(text, { kind: 'timestamp', unit: 'ms', utc: true }, span)
}

/** squirreling's own reads `$&` in the replacement as a pattern, and finds an empty text everywhere. */
function replaced(text: string | null, search: string | null, replacement: string | null): string | null {
  if (text === null || search === null || replacement === null) return null
  return search === '' ? text : text.split(search).join(replacement)
}

function standIn(name: string, args: Expression[], span: Span): Expression | undefined {
  const [first, second] = args
  switch (name) {
    case 'COALESCE': return coalesce(args, span)
    case 'NULLIF': return choice([comparison('=', shared(first), second, span)], [literal(null, undefined, span), shared(first)], span)
    case 'GREATEST': case 'LEAST': return extreme(name, args, span)
    case 'MOD': return arithmetic('%', first, second, span)
    case 'ABS': return negated(first, true)
    case 'ROUND': return rounded(first, span, second)
    case 'FLOOR': case 'CEIL': case 'CEILING': return first.type?.kind === 'integer' ? first : undefined
    case 'REPLACE': return call(name, replaced, args.map(arg => cast(arg, 'TEXT')), TEXT, span)
    case 'DATE_TRUNC': return truncated(first, second)
    case 'DATE_PART': case 'EXTRACT': return datePart(first, second)
    case 'ARRAY_SORT': {
      const type = elementType(first)
      return mapped(name, (list: unknown) => Array.isArray(list) ? list.toSorted((a, b) => compareValues(a, type, b, type)) : null, first, first.type)
    }
    case 'ARRAY_POSITION': {
      const type = elementType(first)
      const item = adopt(second, type)
      const position = (list: unknown, wanted: unknown): number | null =>
        Array.isArray(list) && list.findIndex(value => compareValues(value, type, wanted, item.type) === 0) + 1 || null
      return call(name, position, [first, item], INTEGER, span)
    }
    default: return undefined
  }
}

function preparedArgument(name: string, arg: Expression, index: number): Expression {
  if (OF_NUMBERS.test(name)) {
    expectNumber(arg, name)
    return familyOf(arg.type) ? arg : mapped('double', value => toDouble(value, arg.node), arg, DOUBLE)
  }
  if (name === 'CONCAT' || index === 0 && OF_TEXT.test(name)) return cast(arg, 'TEXT')
  return index === 0 && /^JSON_(VALUE|QUERY|EXTRACT)$/.test(name) ? parsedJson(arg) : arg
}

/** `now` is when the query began, in milliseconds since 1970. */
export function builtIn(node: FunctionNode, given: Expression[], now: number): Expression {
  const name = node.funcName.toUpperCase()
  if (name.startsWith('CURRENT_')) return clockReading(name, now, node)
  const own = standIn(name, given, node)
  if (own) return own
  // squirreling's SUBSTRING takes a null length for 0, and refuses a null start.
  const nullable = name.startsWith('SUBSTR') ? given.slice(1).filter(arg => (arg.constant?.() ?? null) === null) : []
  const args = given.map((arg, index) => preparedArgument(name, nullable.includes(arg) ? shared(arg) : arg, index))
  const type = RESULT_TYPES.find(([names]) => names.test(name))?.[1]
  const rewritten = { ...node, args: args.map(arg => arg.node) }
  // A random number has to be the same wherever its alias is used, and another than the next one written.
  if (name.startsWith('RAND')) return shared(compose(`${name} ${node.positionStart}`, rewritten, args, type))
  const isNull = nullable.map(arg => nullTest(shared(arg), 'IS NULL', node))
  const result = compose(name, rewritten, args, type)
  return isNull.length > 0 ? choice(isNull, [...isNull.map(() => literal(null, undefined, node)), result], node) : result
}
