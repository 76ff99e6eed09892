import { shown } from '../../dataframe/checkFrame.js'
import { previewValue } from '../../values/formatValue.js'
import { compareKeys } from '../../values/keyWriter.js'
import { keyOf } from '../../values/order.js'
import type { Database, SqlColumn } from '../dialect/database.js'
import { numberPairs } from './clauses.js'
import { compared, type Comparison } from './conditions.js'

/** The columns that tell the rows of a result apart. A key is their values in one row. */
export class RowKey {
  constructor(private readonly database: Database, readonly columns: SqlColumn[]) {}

  /** Holds for the rows whose key compares so with this one, column by column. */
  compared(op: '<' | '>=', key: unknown[], from = 0): string {
    const test = (op: Comparison): string => compared(this.database, this.columns[from], op, key[from]) ?? this.refuse(`the engine cannot look up ${this.text(key)}`)
    if (from === key.length - 1) return test(op)
    // In this form an index on the first column serves.
    return `(${test(op === '<' ? '<=' : '>=')} AND (${test(op === '<' ? '<' : '>')} OR ${this.compared(op, key, from + 1)}))`
  }

  /** Refuses a null or a repeat, either of which could lose a row between two pages. Gives the indexes of the keys in ascending order. */
  check(keys: unknown[][]): number[] {
    if (keys.some(key => key.includes(null))) this.refuse('a row has null there')
    const type = { kind: 'struct' as const, children: this.columns.map(({ type }, index) => ({ name: String(index), type })) }
    const bytes = keys.map(key => keyOf(Object.fromEntries(key.entries()), type))
    const ascending = [...keys.keys()].sort((a, b) => compareKeys(bytes[a], bytes[b]))
    const repeat = ascending.find((index, at) => at > 0 && compareKeys(bytes[ascending[at - 1]], bytes[index]) === 0)
    if (repeat !== undefined) this.refuse(`several rows have ${this.text(keys[repeat])}`)
    return ascending
  }

  /**
   * The row number of each key: how many rows have a lesser one. One pass counts the rows in each gap between the keys.
   * That needs no sort, and each shard of a cluster counts its own.
   */
  async ranks(keys: unknown[][], from: string, run: (sql: string) => Promise<unknown[][]>): Promise<number[]> {
    const ascending = this.check(keys)
    const below = (at: number): string => this.compared('<', keys[ascending[at]])
    function gap(low: number, high: number): string {
      const middle = low + high >> 1
      return low === high ? String(low) : `CASE WHEN ${below(middle)} THEN ${gap(low, middle)} ELSE ${gap(middle + 1, high)} END`
    }
    const last = keys.length - 1
    const counts = numberPairs(await run(last === 0
      ? `SELECT 0, count(*) FROM ${from} WHERE ${below(last)}`
      : `SELECT ${gap(0, last)} AS hightable_gap, count(*) FROM ${from} WHERE ${below(last)} GROUP BY hightable_gap`))
    const ranks = new Array<number>(keys.length)
    let total = 0
    ascending.forEach((index, at) => { ranks[index] = total += counts.get(at) ?? 0 })
    return ranks
  }

  private text(key: unknown[]): string {
    return key.map((value, index) => previewValue(value, this.columns[index].type, 100)).join(', ')
  }

  private refuse(reason: string): never {
    throw new Error(`${this.columns.map(({ name }) => shown(name)).join(', ')} cannot be the key of this result: ${reason}.`)
  }
}
