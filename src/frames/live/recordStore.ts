import type { Key } from '../../table/contract.js'
import { cutAt, NOWHERE } from '../../table/rowList.js'

/** What a free slot holds. */
export const NO_RECORD = {}
/** Once positions may be this far off, all are noted anew. */
const MAX_DRIFT = 2048

/** Records in an order, and by their keys. Each stays in its slot, so that a removal moves only numbers. */
export class RecordStore {
  /** By slot. */
  readonly records: object[]
  /** The slot of each position, with room for more. */
  slots: Uint32Array
  length: number
  private readonly freeSlots: number[] = []
  /** By slot. A record lies at most `drift` before the position that is noted here. */
  private positions: Uint32Array
  private drift = 0

  constructor(rows: readonly object[], private readonly slotByKey: Map<Key, number>) {
    this.records = [...rows]
    this.length = rows.length
    this.slots = new Uint32Array(rows.length)
    for (let row = 0; row < rows.length; row++) this.slots[row] = row
    this.positions = this.slots.slice()
  }

  at(row: number): object {
    return this.records[this.slots[row]]
  }

  set(row: number, record: object): void {
    this.records[this.slots[row]] = record
  }

  /** The position of a key, or `NOWHERE`. */
  find(key: Key): number {
    const slot = this.slotByKey.get(key)
    if (slot === undefined) return NOWHERE
    if (this.drift > MAX_DRIFT) this.notePositions()
    const { slots, positions } = this
    let row = Math.min(positions[slot], this.length - 1)
    while (slots[row] !== slot) row--
    return positions[slot] = row
  }

  append(key: Key, record: object): void {
    if (this.length === this.slots.length) this.slots = withRoom(this.slots, this.length + 1)
    const slot = this.occupy(key, record)
    this.positions[slot] = this.length
    this.slots[this.length++] = slot
  }

  /** Takes the keys, and their positions in ascending order. */
  remove(keys: Iterable<Key>, rows: Uint32Array): void {
    for (const key of keys) this.free(key)
    this.length = cutAt(this.slots.subarray(0, this.length), rows).length
    this.drift += rows.length
  }

  /** Takes these rows in place of all. Each comes from its position in `origins`, or is new, and the records of `goneKeys` are left over. */
  rearrange(rows: readonly object[], origins: Uint32Array, goneKeys: Key[], keyOf: (row: number) => Key): void {
    for (const key of goneKeys) this.free(key)
    const { records, slots: before } = this
    const slots = new Uint32Array(rows.length)
    for (let row = 0; row < rows.length; row++) {
      slots[row] = origins[row] === NOWHERE ? this.occupy(keyOf(row), rows[row]) : before[origins[row]]
      records[slots[row]] = rows[row]
    }
    this.slots = slots
    this.length = rows.length
    this.notePositions()
  }

  private free(key: Key): void {
    const slot = this.slotByKey.get(key)
    if (slot === undefined) return
    this.slotByKey.delete(key)
    this.records[slot] = NO_RECORD
    this.freeSlots.push(slot)
  }

  /** Gives a record a slot, which has yet to be put in the order. */
  private occupy(key: Key, record: object): number {
    const slot = this.freeSlots.pop() ?? this.records.length
    this.records[slot] = record
    this.slotByKey.set(key, slot)
    if (slot >= this.positions.length) this.positions = withRoom(this.positions, slot + 1)
    return slot
  }

  private notePositions(): void {
    const { slots, positions, length } = this
    for (let row = 0; row < length; row++) positions[slots[row]] = row
    this.drift = 0
  }
}

function withRoom(numbers: Uint32Array, length: number): Uint32Array {
  const larger = new Uint32Array(Math.ceil(length * 1.5))
  larger.set(numbers)
  return larger
}
