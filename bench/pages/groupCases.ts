import type { AggregateOptions } from 'hightable/dataframe'

const aggregates = { rows: { op: 'count' }, total: { op: 'sum', column: 'amount' }, mean: { op: 'avg', column: 'quantity' } } as const

export const CASES = {
  '8 groups': { groupBy: ['zone'], aggregates },
  '8,000 groups': { groupBy: ['customer'], aggregates },
  'Pivot, 1,000 by 8': { groupBy: ['product'], pivot: 'zone', aggregates: { total: aggregates.total } },
} satisfies Record<string, AggregateOptions>

export type Case = keyof typeof CASES

/** What shows that all have done the same work: the rows of the result, and the sum of its totals, rounded. */
export type Outcome = [rows: number, total: number]
