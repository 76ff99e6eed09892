import { pause } from '../../async/pause.js'
import { batchValue } from '../../columns/batchValue.js'
import { resultOf } from '../../jobs/job.js'
import { keysJob } from '../../jobs/keys.js'
import { ChangedError, type Renumbering } from '../../table/change.js'
import type { Key } from '../../table/contract.js'
import { movedRow } from '../../table/renumbering.js'
import { countBefore, NOWHERE, type RowList } from '../../table/rowList.js'
import type { LiveRecords, Table } from '../../table/table.js'
import { View } from '../../table/view.js'
import { recordKey } from '../../values/recordKey.js'
import { isKey } from '../records.js'
import type { EditedRow, Ledger } from './ledger.js'

/** The source has no such record now. Its changes wait for it. */
export const ABSENT = -1

/** The table that has the same rows, under any that only add an order or columns. */
function keeperOf(table: Table): Table {
  const under = table instanceof View && table.isWhole ? table.table : table.columnLayer?.source
  return under ? keeperOf(under) : table
}

const asKey = (value: unknown): Key | undefined => value === null || value === undefined ? undefined : isKey(value) ? value : recordKey(value)
const orAbsent = (position: number): number => position === NOWHERE ? ABSENT : position

/** `locate` for row numbers of which some may be absent. */
async function locateEach(source: Table, numbers: number[], signal: AbortSignal | undefined): Promise<number[]> {
  try {
    return numbers.length > 0 ? Array.from(await source.locate(numbers, signal)) : []
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
    if (numbers.length === 1) return [ABSENT]
    await pause(signal)
    const half = numbers.length >>> 1
    return [...await locateEach(source, numbers.slice(0, half), signal), ...await locateEach(source, numbers.slice(half), signal)]
  }
}

/** Where the changed records lie in the source. A position is found when it is first needed, and holds until the source moves its rows. */
export class Placement {
  /** Grows whenever a position may have changed. */
  version = 0
  private epoch = 0
  /** Some record was looked for, and not found. */
  hasAbsent = false
  /** Of a filtered source, whose changes name rows by their positions in the table under it. */
  readonly list: RowList | undefined
  readonly liveRecords: LiveRecords | undefined

  constructor(private readonly source: Table, private readonly ledger: Ledger) {
    const keeper = keeperOf(source)
    this.list = keeper instanceof View ? keeper.list : undefined
    this.liveRecords = keeper.liveRecords
  }

  /** A position or `ABSENT`, where that takes no more than a look at loaded cells. */
  positionOf(row: EditedRow): number | undefined {
    if (row.epoch === this.epoch) return row.position
    const { liveRecords } = this
    let position = liveRecords && row.key !== undefined ? orAbsent(liveRecords.find(recordKey(row.key))) : this.positionOfNumber(row.rowNumber)
    if (!liveRecords && row.key !== undefined && !this.hasKeyAt(position, row.key)) position = this.hasKeyAt(row.position, row.key) ? row.position : undefined
    if (position !== undefined) this.put(row, position)
    return position
  }

  /** The same for a row number. It is the position, unless the source is filtered. */
  positionOfNumber(rowNumber: number): number | undefined {
    if (this.hasNumberAt(rowNumber, rowNumber)) return rowNumber
    const listed = this.list?.rows
    const place = listed && countBefore(listed, rowNumber)
    return place !== undefined && this.hasNumberAt(place, rowNumber) ? place : undefined
  }

  keyAt(position: number | undefined): Key | undefined {
    const { source } = this
    if (source.keyColumn === undefined || position === undefined || position < 0 || position >= source.numRows) return undefined
    return asKey(source.peek(position, source.keyColumn)?.value)
  }

  /** Finds each of these rows, and the key of one that was named by its number alone. */
  async place(rows: Iterable<EditedRow>, signal: AbortSignal | undefined): Promise<void> {
    const { source, version } = this
    const { keyColumn } = source
    const lost = [...rows].filter(row => this.positionOf(row) === undefined || keyColumn !== undefined && row.key === undefined && row.position !== ABSENT)
    if (lost.length === 0) return
    const numbered = lost.filter(({ key }) => key === undefined)
    const keyed = lost.filter(({ key }) => key !== undefined)
    const positions = [...await locateEach(source, numbered.map(({ rowNumber }) => rowNumber), signal), ...await this.findKeys(keyed, signal)]
    const keys = await this.takeKeys(positions.slice(0, numbered.length), signal)
    if (this.version !== version) throw new ChangedError()
    for (const [at, row] of [...numbered, ...keyed].entries()) this.put(row, positions[at])
    for (const [at, key] of keys.entries()) if (key !== undefined && numbered[at].key === undefined) this.ledger.learnKey(numbered[at], key)
  }

  /** Any row may lie elsewhere now. */
  forget(): void {
    this.epoch++
    this.version++
    this.hasAbsent = false
  }

  follow({ removed, inserted }: Pick<Renumbering, 'removed' | 'inserted'>): void {
    const { source, ledger, epoch } = this
    const isAppend = removed.length === 0 && (inserted.at(0) ?? Infinity) >= source.numRows - inserted.length
    if (this.liveRecords) {
      if (!isAppend || this.hasAbsent && inserted.length > 0) this.forget()
      return
    }
    if (!isAppend) this.version++
    for (const row of isAppend ? [] : ledger.sourceRows()) {
      if (row.epoch !== epoch || row.position === ABSENT) continue
      this.put(row, orAbsent(movedRow({ removed, inserted }, row.position)))
    }
    // A record may have come back, or only have moved.
    for (const position of this.hasAbsent ? inserted : []) {
      const [rowNumber, key] = [source.peek(position, null)?.value as number | undefined, this.keyAt(position)]
      if ((source.keyColumn === undefined ? rowNumber : key) === undefined) {
        this.forget()
        return
      }
      const row = ledger.find(rowNumber, key)
      if (row?.position !== ABSENT) continue
      this.put(row, position)
      this.version++
    }
  }

  private put(row: EditedRow, position: number): void {
    row.position = position
    row.epoch = this.epoch
    this.hasAbsent ||= position === ABSENT
  }

  private hasNumberAt(position: number, rowNumber: number): boolean {
    return position >= 0 && position < this.source.numRows && this.source.peek(position, null)?.value === rowNumber
  }

  private hasKeyAt(position: number | undefined, key: Key): boolean {
    const found = this.keyAt(position)
    return found === key || found !== undefined && recordKey(found) === recordKey(key)
  }

  private async takeKeys(positions: number[], signal: AbortSignal | undefined): Promise<(Key | undefined)[]> {
    const { keyColumn, numRows } = this.source
    const isRow = (position: number): boolean => position >= 0 && position < numRows
    if (keyColumn === undefined || !positions.some(isRow)) return []
    const [batch] = await this.source.take([keyColumn], Uint32Array.from(positions.filter(isRow)), signal)
    let index = 0
    return positions.map(position => isRow(position) ? asKey(batchValue(batch, index++)) : undefined)
  }

  private async findKeys(rows: EditedRow[], signal: AbortSignal | undefined): Promise<number[]> {
    const { source } = this
    const { keyColumn: column } = source
    if (column === undefined || rows.length === 0) return []
    const keys = rows.map(({ key }) => recordKey(key))
    // Most records are where they were, and a look there spares a pass over a server's pages.
    const positions = rows.map(({ position, rowNumber }) => position === ABSENT ? rowNumber : position)
    const there = await this.takeKeys(positions, signal)
    const moved = [...keys.keys()].filter(at => there[at] === undefined || recordKey(there[at]) !== keys[at])
    if (moved.length === 0) return positions
    const wanted = moved.map(at => keys[at])
    const found = await resultOf(keysJob, source, { column, keys: wanted }, { signal })
    for (const [index, at] of moved.entries()) positions[at] = orAbsent(found[index])
    return positions
  }
}
