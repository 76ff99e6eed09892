/** A table of FlatBuffers, in which Arrow keeps its metadata. Whatever lies outside the bytes throws a RangeError. */
export class FlatTable {
  private constructor(private readonly view: DataView, readonly position: number) {}

  static root(bytes: Uint8Array): FlatTable {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    return new FlatTable(view, view.getUint32(0, true))
  }

  byte(field: number): number {
    const at = this.locate(field)
    return at === undefined ? 0 : this.view.getUint8(at)
  }

  long(field: number): number {
    const at = this.locate(field)
    return at === undefined ? 0 : this.longAt(at)
  }

  /** A count, a length or an offset. */
  longAt(at: number): number {
    const value = Number(this.view.getBigInt64(at, true))
    if (value < 0 || !Number.isSafeInteger(value)) throw new RangeError(`${value} is not a size`)
    return value
  }

  intAt(at: number): number {
    return this.view.getInt32(at, true)
  }

  table(field: number): FlatTable | undefined {
    const at = this.locate(field)
    return at === undefined ? undefined : new FlatTable(this.view, this.follow(at))
  }

  /** The position of each item of a vector. */
  items(field: number, itemBytes: number): number[] {
    const at = this.locate(field)
    if (at === undefined) return []
    const start = this.follow(at) + 4
    const length = this.view.getUint32(start - 4, true)
    if (start + length * itemBytes > this.view.byteLength) throw new RangeError('a list is longer than the metadata that holds it')
    return Array.from({ length }, (_, index) => start + index * itemBytes)
  }

  tables(field: number): FlatTable[] {
    return this.items(field, 4).map(at => new FlatTable(this.view, this.follow(at)))
  }

  private follow(at: number): number {
    return at + this.view.getUint32(at, true)
  }

  private locate(field: number): number | undefined {
    const { view, position } = this
    const vtable = position - view.getInt32(position, true)
    const slot = 4 + 2 * field
    const offset = slot < view.getInt16(vtable, true) ? view.getInt16(vtable + slot, true) : 0
    return offset === 0 ? undefined : position + offset
  }
}
