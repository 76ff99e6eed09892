import type { ColumnKind, ColumnType } from './columnType.js'

/** Why a value or a text does not fit a column. It is plain data, for whoever words it. */
export type Problem = {
  /** Where in a nested value: names of fields, and positions in lists. */
  path?: (string | number)[]
} & (
  | { kind: 'syntax', expected: ColumnKind, example: string }
  /** It has two readings, and no locale chooses. `example` has one. */
  | { kind: 'ambiguous', example: string }
  | { kind: 'range', min: string, max: string }
  /** The column keeps only this many digits after the point: of the number, or of the seconds. */
  | { kind: 'fraction', digits: number }
  /** A float cannot hold it. */
  | { kind: 'inexact', nearest: string }
  /** It has a time zone, and the column has none. */
  | { kind: 'zone' }
  /** The struct has no such field. */
  | { kind: 'field', name: string }
)

/** Given in place of a value. Nothing is thrown or wrapped, since a paste checks 100,000 values in one task. */
export class Misfit {
  constructor(readonly problem: Problem) {}
}

export const EXAMPLES: Record<ColumnKind, string> = {
  boolean: 'true',
  integer: '1234',
  float: '1234.5',
  decimal: '1234.5',
  string: 'text',
  date: '2025-01-31',
  time: '12:30:00',
  timestamp: '2025-01-31T12:30:00',
  interval: 'P1DT12H',
  uuid: '123e4567-e89b-12d3-a456-426614174000',
  binary: '00ff',
  list: '[1, 2]',
  struct: '{"name": 1}',
  map: '{"key": 1}',
  json: '{"name": 1}',
  geometry: '{"type": "Point", "coordinates": [0, 0]}',
}

export function notOfKind({ kind }: ColumnType): Misfit {
  return new Misfit({ kind: 'syntax', expected: kind, example: EXAMPLES[kind] })
}

function reason(problem: Problem): string {
  switch (problem.kind) {
    case 'syntax': return `it is not a valid ${problem.expected}, such as ${problem.example}`
    case 'ambiguous': return `it has two readings, unlike ${problem.example}`
    case 'range': return `it is not between ${problem.min} and ${problem.max}`
    case 'fraction': return `the column keeps ${problem.digits} digits after the point`
    case 'inexact': return `the nearest value that the column holds is ${problem.nearest}`
    case 'zone': return 'the column has no time zone'
    case 'field': return `there is no field named ${JSON.stringify(problem.name)}`
  }
}

/** The end of a sentence in English, for an error. */
export function problemText(problem: Problem): string {
  return problem.path ? `at ${problem.path.join('.')}, ${reason(problem)}` : reason(problem)
}
