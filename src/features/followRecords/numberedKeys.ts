import type { TableSource } from '../../grid/tableSource.js'
import type { DataFrame, Key, ReadableFrame } from '../../table/contract.js'
import { findRecords, findsAnywhere, idAt, idColumns } from './findRecords.js'

/** Above any row, so that a number is never taken for its row's position. */
const FIRST_NUMBER = 2 ** 44

export interface NumberedIds extends ReadableFrame {
  /** As `locateRows`, but with -1 for a record that has left. */
  findRows: (want: Parameters<NonNullable<DataFrame['locateRows']>>[0]) => Promise<number[]>
}

/** A `Selection` follows its records by ranges of numbers. This numbers the keys of those that it asks about, for all the frames of one table. */
export class NumberedKeys {
  readonly #numbers = new Map<Key, number>()
  /** By number: its key, and where it was last seen, from the first row and from the last. */
  readonly #known: { key: Key, row: number, fromEnd: number }[] = []
  readonly #frames = new WeakMap<ReadableFrame, NumberedIds>()

  derive(source: TableSource): TableSource {
    const { frame } = source
    if (frame.keyColumn === undefined) return source
    const ids = this.#frames.get(frame) ?? this.#idsOf(frame)
    this.#frames.set(frame, ids)
    return { ...source, ids, idOf: this.#idOf }
  }

  /** A key that was never asked about gets a number that no record has. */
  readonly #idOf = (key: Key, isKept = false): number => this.#numbers.get(key) ?? (isKept ? this.#numberOf(key, 0, 0) : -1)

  #numberOf(key: Key, row: number, numRows: number): number {
    const number = this.#numbers.get(key) ?? FIRST_NUMBER + this.#known.length
    this.#numbers.set(key, number)
    this.#known[number - FIRST_NUMBER] = { key, row, fromEnd: numRows - row }
    return number
  }

  #idsOf(frame: ReadableFrame): NumberedIds {
    const findRows: NumberedIds['findRows'] = ({ rowNumbers, orderBy, signal = new AbortController().signal }) => {
      const known = Array.from(rowNumbers, number => this.#known[number - FIRST_NUMBER])
      return findRecords({ frame, orderBy, signal }, known.map(({ key }) => key), known.flatMap(({ row, fromEnd }) => [row, frame.numRows - fromEnd]))
    }
    return {
      header: [],
      get numRows() { return frame.numRows },
      get complete() { return frame.complete },
      // Without one, a selection is not looked up ahead of need, which could take all of a server's pages.
      eventTarget: findsAnywhere(frame) ? frame.eventTarget ?? new EventTarget() : undefined,
      getCell: () => undefined,
      getRowNumber: ({ row, orderBy }) => {
        const key = idAt({ frame, orderBy }, row)
        return key === undefined ? undefined : { value: this.#numberOf(key, row, frame.numRows) }
      },
      fetch: async want => frame.fetch?.({ ...want, columns: idColumns(frame) }),
      locateRows: findRows,
      findRows,
    }
  }
}
