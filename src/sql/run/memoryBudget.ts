import { valueBytes } from '../../columns/batch.js'
import { LazyCell, type Row } from '../expressions/evaluate.js'

export const DEFAULT_MEMORY_BYTES = 512 * 2 ** 20

/** Rough costs in bytes: a row's object with its place in a list, and a lazy cell with its closure and a small value. */
const ROW_BYTES = 80
export const LAZY_BYTES = 200
/** An entry of a Map or a Set. */
export const ENTRY_BYTES = 48

export function rowsBytes(rows: readonly Row[]): number {
  let bytes = rows.length * ROW_BYTES
  for (const row of rows) {
    for (const id in row) bytes += row[id] instanceof LazyCell ? LAZY_BYTES : valueBytes(row[id])
  }
  return bytes
}

/** What one step of a query holds. */
export interface Holding {
  /** Throws, and adds nothing, if the query would hold too much. */
  add(bytes: number): void
  /** Gives back all that was added. */
  release(): void
}

/** An estimate of what a query keeps: its result, and the rows and keys of its sorts, groups and joins. */
export class MemoryBudget {
  private bytes = 0

  constructor(private readonly maxBytes: number) {}

  holding(): Holding {
    let held = 0
    return {
      add: bytes => {
        if (this.bytes + bytes > this.maxBytes) {
          const limit = (this.maxBytes / 2 ** 20).toLocaleString('en-US')
          throw new RangeError(`This query needs more than its limit of ${limit} MiB of memory. Ask for fewer rows or columns, or run it on DuckDB.`)
        }
        held += bytes
        this.bytes += bytes
      },
      release: () => {
        this.bytes -= held
        held = 0
      },
    }
  }
}
