import type { Filter } from '../../table/contract.js'
import type { ColumnType } from '../../values/columnType.js'
import { DECIMAL_SYNTAX } from '../../values/decimal.js'
import { parseMoment } from '../../values/moment.js'
import type { Span } from '../queryError.js'
import { adopt, expectAlike } from './conversion.js'
import { call, constant, shared, type Expression, type FilterTarget } from './expression.js'
import { junction } from './logic.js'
import { BOOLEAN, decimalType, familyOf, isSpelled, TIMESTAMP, typeBeside } from './types.js'
import { compareValues, hashKey, type HashKey } from './valueKeys.js'

export type Comparator = '=' | '!=' | '<' | '<=' | '>' | '>='

/** The signs of a comparison for which each holds, and what it becomes when the sides change places. */
const COMPARATORS: Record<Comparator, { signs: number[], mirrored: Comparator }> = {
  '=': { signs: [0], mirrored: '=' },
  '!=': { signs: [-2, -1, 1, 2], mirrored: '!=' },
  '<': { signs: [-1], mirrored: '>' },
  '<=': { signs: [-1, 0], mirrored: '>=' },
  '>': { signs: [1], mirrored: '<' },
  '>=': { signs: [0, 1], mirrored: '<=' },
}

/** A filter sorts its list in one go, so a longer one is looked up row by row. */
const MAX_FILTER_VALUES = 4096

/** What a text literal stands for beside a value that is no string, such as a Date in an array. */
function impliedType({ isLiteral, type, constant }: Expression): ColumnType | undefined {
  if (!isLiteral || type?.kind !== 'string') return undefined
  const text = String(constant?.())
  return DECIMAL_SYNTAX.test(text) ? decimalType(0) : parseMoment(text, 'timestamp') && TIMESTAMP
}

/** A filter reads its value by the column's type. With none, it would take a decimal or a date for text. */
function suitsFilter(subject: Expression, valueType: ColumnType | undefined, target: FilterTarget): boolean {
  return subject.isColumn === true && (target.convertsText || familyOf(subject.type) !== undefined || !isSpelled(valueType))
}

export function comparison(op: Comparator, givenLeft: Expression, givenRight: Expression, span: Span): Expression {
  const rank = (side: Expression): number => side.isLiteral ? side.type?.kind === 'string' ? 3 : 2 : side.constant ? 1 : 0
  if (rank(givenLeft) > rank(givenRight)) return comparison(COMPARATORS[op].mirrored, givenRight, givenLeft, span)
  const left = givenLeft
  const right = adopt(givenRight, left.type)
  expectAlike(left, right, span)
  const leftType = typeBeside(left.type, right.type)
  const rightType = typeBeside(right.type, left.type)
  const implied = familyOf(left.type) ? undefined : impliedType(right)
  const { signs } = COMPARATORS[op]
  function test(a: unknown, b: unknown): boolean | null {
    if (a === null || b === null) return null
    const sign = compareValues(a, leftType, b, implied && typeof a !== 'string' ? implied : rightType)
    // As in a filter: a number and a text are unequal, but neither is the greater.
    return Math.abs(sign) === 2 && op !== '=' && op !== '!=' ? null : signs.includes(sign)
  }
  const filter = (target: FilterTarget): Filter | undefined =>
    right.constant && suitsFilter(left, implied ?? right.type, target) ? { column: target.nameOf(left.signature), op, value: right.constant() } : undefined
  return { ...call(op, test, [left, right], BOOLEAN, span), filter }
}

/** What stands to the right of IN. */
export class ValueSet {
  readonly values: unknown[] = []
  private readonly keys = new Set<HashKey>()
  private hasNull = false

  /** Says whether the value is new. */
  add(value: unknown, type: ColumnType | undefined): boolean {
    const { size } = this.keys
    this.hasNull ||= value === null
    if (this.keys.add(hashKey(value, type)).size === size) return false
    this.values.push(value)
    return true
  }

  /** Has a value that was added match when it is read by another type, too. */
  addReading(value: unknown, type: ColumnType): void {
    this.keys.add(hashKey(value, type))
  }

  has(value: unknown, type: ColumnType | undefined): boolean | null {
    if (value === null) return this.values.length === 0 ? false : null
    return this.keys.has(hashKey(value, type)) || (this.hasNull ? null : false)
  }
}

/** The values of `set` are ValueSets of values of `itemType`. */
export function membership(subject: Expression, set: Expression, itemType: ColumnType | undefined, span: Span): Expression {
  const type = typeBeside(subject.type, itemType)
  return {
    ...call('in', (value: unknown, values: ValueSet) => values.has(value, type), [subject, set], BOOLEAN, span),
    filter(target) {
      const values = (set.constant?.() as ValueSet | undefined)?.values
      const fits = values && values.length <= MAX_FILTER_VALUES && suitsFilter(subject, itemType, target)
      return fits ? { column: target.nameOf(subject.signature), op: 'in', value: values } : undefined
    },
  }
}

export function inList(subject: Expression, given: Expression[], span: Span): Expression {
  const items = given.map(item => adopt(item, subject.type))
  const isTyped = familyOf(subject.type) !== undefined
  if (!items.every(item => item.isLiteral && (isTyped || !isSpelled(item.type)))) {
    const once = shared(subject)
    return given.map(item => comparison('=', once, item, span)).reduce((some, next) => junction('or', some, next, span))
  }
  const set = new ValueSet()
  for (const item of items) {
    expectAlike(subject, item, item.node)
    set.add(item.constant?.(), item.type)
  }
  const implied = isTyped ? [] : items.map(impliedType)
  for (const [index, type] of implied.entries()) if (type) set.addReading(items[index].constant?.(), type)
  const test = membership(subject, constant(`[${items.map(item => item.signature).join()}]`, () => set, undefined, span), undefined, span)
  return { ...test, filter: target => suitsFilter(subject, implied.find(Boolean), target) ? test.filter?.(target) : undefined }
}
