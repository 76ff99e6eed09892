// squirreling sorts in one call that cannot pause, and by JavaScript's `<`. The kernels give the one order, in steps.
import { pause } from '../../async/pause.js'
import { sortRows } from '../../jobs/sort.js'
import { ObjectTable } from '../../table/sources/objectTable.js'
import { evaluateAll, type Row } from '../expressions/evaluate.js'
import { columnIds, type Expression } from '../expressions/expression.js'
import { nullTest } from '../expressions/logic.js'
import { hashKey } from '../expressions/valueKeys.js'
import { rowsBytes } from './memoryBudget.js'
import { CHUNK_ROWS, chunksOf, type Relation, type SortTerm } from './relation.js'

/** With a LIMIT, the rows that cannot make it are dropped whenever this many more have come. */
const SPARE_ROWS = 32_768

/** The terms as the kernels take them: each expression once, and nulls last. */
function plainTerms(order: SortTerm[]): SortTerm[] {
  const terms = order.flatMap(term => term.nullsFirst
    ? [{ expression: nullTest(term.expression, 'IS NOT NULL', term.expression.node), isDescending: false, nullsFirst: false }, term]
    : [term])
  return terms.filter((term, index) => terms.findIndex(({ expression }) => expression.signature === term.expression.signature) === index)
}

/** Puts the value of each term into the rows, under its signature. */
async function addKeys(rows: Row[], terms: SortTerm[], signal: AbortSignal): Promise<void> {
  for (const { expression } of terms) {
    const values = await evaluateAll(expression, rows, signal)
    for (const [index, row] of rows.entries()) row[expression.signature] = values[index]
  }
}

/** The first `limit` of rows that have their keys, in order. */
async function* inOrder(rows: Row[], terms: SortTerm[], limit: number, signal: AbortSignal): AsyncGenerator<Row[]> {
  const columnTypes = Object.fromEntries(terms.flatMap(({ expression: { signature, type } }) => type ? [[signature, type] as const] : []))
  const table = new ObjectTable(rows, terms.map(({ expression }) => expression.signature), columnTypes)
  const keys = terms.map(({ expression, isDescending }) => ({ column: expression.signature, direction: isDescending ? 'descending' : 'ascending' } as const))
  const positions = (await sortRows(table, { keys }, { signal })).subarray(0, limit)
  for (let start = 0; start < positions.length; start += CHUNK_ROWS) {
    await pause(signal)
    yield Array.from(positions.subarray(start, start + CHUNK_ROWS), position => rows[position])
  }
}

/** At least the first `limit` rows in that order. */
export function sorted(source: Relation, order: SortTerm[], limit: number): Relation {
  if (order.length === 0) return source
  const terms = plainTerms(order)
  return {
    async* rows(ids, run, onLength) {
      const holding = run.memory.holding()
      let rows: Row[] = []
      function keep(chunk: Row[]): void {
        holding.add(rowsBytes(chunk))
        rows.push(...chunk)
      }
      try {
        for await (const chunk of source.rows([...ids, ...columnIds(terms.map(term => term.expression))], run)) {
          await addKeys(chunk, terms, run.signal)
          keep(chunk)
          if (rows.length < 2 * limit + SPARE_ROWS) continue
          const best = inOrder(rows, terms, limit, run.signal)
          rows = []
          holding.release()
          for await (const part of best) keep(part)
        }
        onLength?.(Math.min(rows.length, limit), true)
        for await (const chunk of inOrder(rows, terms, limit, run.signal)) {
          // Whoever keeps these rows counts them from here on.
          holding.add(-rowsBytes(chunk))
          yield chunk
        }
      } finally {
        holding.release()
      }
    },
  }
}

/** `ROW_NUMBER() OVER (PARTITION BY … ORDER BY …)`, to be kept under `id`. */
export interface Numbering { id: string, partition: Expression[], order: SortTerm[] }

/** The rows keep their order. With nothing to sort by, they stream. */
export function numbered(source: Relation, { id, partition, order }: Numbering): Relation {
  const terms = plainTerms([...partition.map(expression => ({ expression, isDescending: false, nullsFirst: false })), ...order])
  return {
    async* rows(ids, run, onLength) {
      const holding = run.memory.holding()
      const rows: Row[] = []
      let count = 0
      let lastKeys: unknown[] = []
      function number(chunk: Row[]): Row[] {
        for (const row of chunk) {
          const keys = partition.map(({ signature, type }) => hashKey(row[signature], type))
          row[id] = count = keys.every((key, index) => key === lastKeys[index] || Object.is(key, lastKeys[index])) ? count + 1 : 1
          lastKeys = keys
        }
        return chunk
      }
      try {
        for await (const chunk of source.rows([...ids, ...columnIds(terms.map(term => term.expression))], run, onLength)) {
          if (terms.length === 0) {
            yield number(chunk)
            continue
          }
          await addKeys(chunk, terms, run.signal)
          holding.add(rowsBytes(chunk))
          rows.push(...chunk)
        }
        if (terms.length > 0) onLength?.(rows.length, true)
        if (rows.length > 0) for await (const chunk of inOrder(rows, terms, Infinity, run.signal)) number(chunk)
        for (const chunk of chunksOf(rows)) {
          await pause(run.signal)
          holding.add(-rowsBytes(chunk))
          yield chunk
        }
      } finally {
        holding.release()
      }
    },
  }
}
