// From what a control shows to the parts of a filter, and back.
import type { FilterCondition } from '../../react/filterLabels.js'
import type { Filter } from '../../table/contract.js'
import { exactText } from '../../values/formatValue.js'
import { compareKeys } from '../../values/keyWriter.js'
import { Misfit, type Problem } from '../../values/misfit.js'
import { keyOf } from '../../values/order.js'
import type { Span } from './days.js'
import { plainValue, type Notation } from './notation.js'
import { partsId, testsOf, type Test } from './parts.js'

/** A condition, with the text of each of its fields. */
export interface Draft { condition: FilterCondition, texts: string[] }

/** Why a field cannot be used. */
export interface Refusal { field: number, problem: Problem | { kind: 'reversed' } }

/** Where several say the same, the first is shown. */
const BY_PREFERENCE: FilterCondition[] = ['is null', 'is not null', 'contains', 'not contains', '=', '!=', '>=', '<=', '>', '<', 'between', 'range']

export function fieldCount(condition: FilterCondition): number {
  return condition === 'between' || condition === 'range' ? 2 : condition.endsWith('null') ? 0 : 1
}

function comparison(column: string, condition: FilterCondition, { start, end }: Span): Filter[] {
  const test = (op: Test['op'], value: unknown): Filter => ({ column, op, value })
  if (end === undefined || condition === '>=' || condition === '<') return [test(condition as Test['op'], start)]
  if (condition === '<=' || condition === '>') return [test(condition === '>' ? '>=' : '<', end)]
  const within = [test('>=', start), test('<', end)]
  return condition === '=' ? within : [{ not: { and: within } }]
}

/** A blank field asks for nothing, so a range may have one end. */
export function draftParts(column: string, { condition, texts }: Draft, { read, type, conditions }: Notation): Filter[] | Refusal {
  const [text = ''] = texts
  if (condition === 'is null' || condition === 'is not null') return [{ column, op: condition }]
  if (condition === 'contains' || condition === 'not contains') {
    const contains: Filter = { column, op: 'contains', value: text }
    return text === '' ? [] : [condition === 'contains' ? contains : { not: contains }]
  }
  const isBlank = (typed: string): boolean => (conditions.includes('contains') ? typed : typed.trim()) === ''
  const spans = texts.slice(0, fieldCount(condition)).map(typed => isBlank(typed) ? undefined : read(typed))
  const field = spans.findIndex(span => span instanceof Misfit)
  if (field >= 0) return { field, problem: (spans[field] as Misfit).problem }
  const [from, to] = spans as (Span | undefined)[]
  if (fieldCount(condition) === 1) return from ? comparison(column, condition, from) : []
  const order = from && to ? compareKeys(keyOf(from.start, type), keyOf(to.end ?? to.start, type)) : -1
  if (order > 0 || order === 0 && to?.end !== undefined) return { field: 1, problem: { kind: 'reversed' } }
  return [...from ? comparison(column, '>=', from) : [], ...to ? comparison(column, condition === 'range' ? '<' : '<=', to) : []]
}

/** Tries what may have been typed, so that the fields never show anything but what the parts mean. */
export function draftOf(column: string, parts: Filter[], notation: Notation): Draft | undefined {
  const tests = parts.flatMap(part => testsOf(part))
  if (tests.length === 0 || tests.length > 2 || tests.some(({ op }) => op === 'in')) return undefined
  const wanted = partsId(parts, notation.type)
  const texts = [...new Set(tests.flatMap(({ op, value }) => op === 'contains' ? [exactText(value)] : notation.textsOf(value)))]
  const fillings = [[[]], texts.map(text => [text]), texts.flatMap(from => texts.map(to => [from, to]))]
  return BY_PREFERENCE.flatMap(condition => fillings[fieldCount(condition)].map(texts => ({ condition, texts }))).find(draft => {
    const made = draftParts(column, draft, notation)
    return Array.isArray(made) && partsId(made, notation.type) === wanted
  })
}

/** The values that these parts keep, null included, if they name them all. */
export function tickedIn(parts: Filter[]): unknown[] | undefined {
  const [part] = parts
  if (parts.length !== 1) return undefined
  const { or = [part] } = part as { or?: Filter[] }
  const lists = or.map(child => {
    const { op, value } = Object(child) as Partial<Test>
    const values: unknown = op === '=' ? [value] : op === 'in' ? value : undefined
    // A comparison with null keeps no row.
    return op === 'is null' ? [null] : Array.isArray(values) ? (values as unknown[]).filter(item => item !== null && item !== undefined) : undefined
  })
  return lists.includes(undefined) ? undefined : lists.flatMap(list => list ?? [])
}

export function tickedParts(column: string, ticked: unknown[], { type }: Pick<Notation, 'type'>): Filter[] {
  const value = ticked.flatMap(item => item === null ? [] : [plainValue(item, type)])
  const tests: Filter[] = []
  if (value.length > 0) tests.push({ column, op: 'in', value })
  if (value.length < ticked.length) tests.push({ column, op: 'is null' })
  return tests.length > 1 ? [{ or: tests }] : tests
}
