import type { Filter } from '../../table/contract.js'
import { queryError, type Span } from '../queryError.js'
import { cast } from './conversion.js'
import { call, type Expression, type FilterTarget } from './expression.js'
import { BOOLEAN, familyOf } from './types.js'

/** As a filter's `contains` folds case. */
function folded(text: string): string {
  return text.toLowerCase().replaceAll('ς', 'σ')
}

/** Finds the parts between the % signs one after another, so no pattern makes it backtrack. squirreling's own fails on a line break. */
function likeMatcher(pattern: string): (text: string) => boolean {
  const parts = folded(pattern).split('%').map((part, index, { length }) => {
    const source = part.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&').replaceAll('_', '.')
    return new RegExp(source + (index === length - 1 ? '$' : ''), index === 0 ? 'suy' : 'sug')
  })
  return given => {
    const text = folded(given)
    let at = 0
    return parts.every(part => {
      part.lastIndex = at
      const isFound = part.test(text)
      at = part.lastIndex
      return isFound
    })
  }
}

export function like(subject: Expression, pattern: Expression, span: Span): Expression {
  for (const { type, node } of [subject, pattern]) {
    if (familyOf(type) && type?.kind !== 'string') throw queryError('LIKE needs text. Use CAST(… AS TEXT).', node)
  }
  let latest: { pattern: string, matches: (text: string) => boolean } | undefined
  const test = call('like', (text: unknown, wanted: string | null) => {
    if (text === null || wanted === null) return null
    if (latest?.pattern !== wanted) latest = { pattern: wanted, matches: likeMatcher(wanted) }
    return typeof text === 'string' && latest.matches(text)
  }, [cast(subject, 'TEXT'), cast(pattern, 'TEXT')], BOOLEAN, span)
  const text = pattern.isLiteral ? pattern.constant?.() : undefined
  if (!subject.isColumn || typeof text !== 'string') return test
  const longest = text.split(/[%_]/).reduce((best, part) => part.length > best.length ? part : best)
  const contains = (target: FilterTarget): Filter => ({ column: target.nameOf(subject.signature), op: 'contains', value: longest })
  return text === `%${longest}%` ? { ...test, filter: contains } : { ...test, roughFilter: contains }
}
