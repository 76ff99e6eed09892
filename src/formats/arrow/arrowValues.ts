// flechette finds the buffers. Its own values round times, replace invalid UTF-8 and read past a damaged buffer, so they are made here.
import { DateUnit, IntervalUnit, Type, type Batch, type Column, type Field } from '@uwdata/flechette'
import type { ColumnBatch, NumberArray, Vector } from '../../columns/batch.js'
import { batchValue } from '../../columns/batchValue.js'
import { lastAtMost } from '../../columns/lastAtMost.js'
import { concatBytes } from '../../io/byteSource.js'
import type { ColumnType } from '../../values/columnType.js'
import { decimalText } from '../../values/decimal.js'
import { exactText } from '../../values/formatValue.js'
import { MILLIS_PER_DAY, NANOS_PER_UNIT } from '../../values/moment.js'
import { durationText } from '../../values/momentText.js'
import { damaged, MAX_BATCH_BYTES } from './arrowMessage.js'
import { arrowType, UNITS } from './arrowType.js'

/** With the members that only some of flechette's batches have. */
export interface ArrowArray extends Pick<Batch<unknown>, 'length' | 'nullCount' | 'type' | 'validity' | 'at'> {
  values: NumberArray
  offsets?: Int32Array | BigInt64Array | null
  sizes?: Int32Array | BigInt64Array
  children: ArrowArray[]
  dictionary: Column<unknown>
  data: Uint8Array[]
  typeIds: Int8Array
}

/** Values inside the lists of one read. Nulls and runs take no room in a file, so its size is no bound. */
const MAX_ITEMS = 2 ** 25

function itemAt<Item>(items: ArrayLike<Item> | null | undefined, index: number): Item {
  const item = items?.[index]
  if (item === undefined) throw damaged('a value lies outside its buffer')
  return item
}

function bitAt(bits: ArrayLike<number>, index: number): number {
  return itemAt(bits, Math.floor(index / 8)) >> index % 8 & 1
}

function bytesIn(array: ArrayBufferView, start: number, length: number): Uint8Array {
  if (start < 0 || length < 0 || start + length > array.byteLength) throw damaged('a value lies outside its buffer')
  return new Uint8Array(array.buffer, array.byteOffset + start, length)
}

function viewIn(array: ArrayBufferView, start: number, length: number): DataView {
  return new DataView(array.buffer, bytesIn(array, start, length).byteOffset, length)
}

/** The start and the length of the bytes or items of a row. */
function extentOf({ type, offsets, sizes }: ArrowArray, row: number): [number, number] {
  if ('stride' in type) return [row * type.stride, type.stride]
  const start = Number(itemAt<number | bigint>(offsets, row))
  return [start, sizes ? Number(itemAt<number | bigint>(sizes, row)) : Number(itemAt<number | bigint>(offsets, row + 1)) - start]
}

function bytesAt(array: ArrowArray, row: number): Uint8Array {
  if (array.type.typeId !== Type.Utf8View && array.type.typeId !== Type.BinaryView) return bytesIn(array.values, ...extentOf(array, row))
  const view = viewIn(array.values, row * 16, 16)
  const length = view.getInt32(0, true)
  return length <= 12 ? bytesIn(array.values, row * 16 + 4, length) : bytesIn(itemAt(array.data, view.getInt32(8, true)), view.getInt32(12, true), length)
}

function bytesVector(slots: (Uint8Array | null)[]): Vector {
  const offsets = new Uint32Array(slots.length + 1)
  slots.forEach((slot, index) => { offsets[index + 1] = offsets[index] + (slot?.length ?? 0) })
  // With the empty part, even one slot is copied, so that the batch owns its buffer.
  return { layout: 'bytes', data: concatBytes([new Uint8Array(), new Uint8Array(), ...slots.filter(slot => slot !== null)]), offsets }
}

function unscaledAt(values: ArrayBufferView, row: number, bits: number): bigint {
  return BigInt.asIntN(bits, bytesIn(values, row * bits / 8, bits / 8).reduceRight((value, byte) => value << 8n | BigInt(byte), 0n))
}

function intervalAt({ type, values }: ArrowArray, row: number): string {
  if (type.typeId === Type.Duration) return durationText(0, 0, viewIn(values, row * 8, 8).getBigInt64(0, true) * NANOS_PER_UNIT[UNITS[type.unit]])
  const unit = 'unit' in type ? type.unit : undefined
  if (unit === IntervalUnit.YEAR_MONTH) return durationText(viewIn(values, row * 4, 4).getInt32(0, true), 0, 0n)
  const view = unit === IntervalUnit.DAY_TIME ? viewIn(values, row * 8, 8) : viewIn(values, row * 16, 16)
  const [first, second] = [view.getInt32(0, true), view.getInt32(4, true)]
  return unit === IntervalUnit.DAY_TIME ? durationText(0, first, BigInt(second) * NANOS_PER_UNIT.ms) : durationText(first, second, view.getBigInt64(8, true))
}

/** One row of one array. Encodings may lead the rows of a column into different arrays. */
interface Slot { array: ArrowArray, row: number }

/** Follows dictionaries and runs to where a value is stored. */
function slotOf(array: ArrowArray, row: number): Slot | null {
  const { type, nullCount, validity, length } = array
  if (!(row >= 0 && row < length)) throw damaged('a value lies outside its column')
  if (type.typeId === Type.Null) return null
  if (type.typeId === Type.RunEndEncoded) {
    const ends = array.children[0].values as ArrayLike<number>
    return slotOf(array.children[1], row < ends[0] ? 0 : lastAtMost(ends, row) + 1)
  }
  if (type.typeId !== Type.Union && nullCount > 0 && bitAt(validity, row) === 0) return null
  if (type.typeId !== Type.Dictionary) return { array, row }
  const { data, offsets } = array.dictionary
  const index = Number(itemAt<number | bigint>(array.values, row))
  const part = Math.min(lastAtMost(offsets, index), data.length - 1)
  return slotOf(data[part] as unknown as ArrowArray, index - offsets[part])
}

/** Makes the batches of one read. */
export class ArrowReader {
  private itemsLeft = MAX_ITEMS
  private bytesLeft = MAX_BATCH_BYTES

  batch(array: ArrowArray, start: number, length: number, type: ColumnType): ColumnBatch {
    this.itemsLeft -= length
    if (length < 0) throw damaged('a list has a negative length')
    if (length > 0 && start + length > array.length) throw damaged('a list lies outside its column')
    if (this.itemsLeft < 0) throw new Error('This Arrow file has more than 33 million list items in a few rows, which is the limit.')
    const slots = Array.from({ length }, (_, index) => slotOf(array, start + index))
    const batch = { length, type, vector: this.vector(slots, type) }
    return slots.includes(null) ? { ...batch, validity: Uint8Array.from(slots, slot => Number(slot !== null)) } : batch
  }

  /** Many rows may refer to one long value, and each gets a copy. */
  private spend(bytes: Uint8Array): Uint8Array {
    this.bytesLeft -= bytes.length
    if (this.bytesLeft < 0) throw new Error('This Arrow file has more than 1 GiB of text or bytes in a few rows, which is the limit.')
    return bytes
  }

  private values(array: ArrowArray, start: number, length: number, type: ColumnType): unknown[] {
    const batch = this.batch(array, start, length, type)
    return Array.from({ length }, (_, index) => batchValue(batch, index))
  }

  private vector(slots: (Slot | null)[], type: ColumnType): Vector {
    const each = <Value>(read: (array: ArrowArray, row: number) => Value): (Value | null)[] => slots.map(slot => slot && read(slot.array, slot.row))
    const stored = ({ values }: ArrowArray, row: number): number | bigint => itemAt<number | bigint>(values, row)
    function numbers(data: NumberArray, read: (array: ArrowArray, row: number) => number | bigint): Vector {
      slots.forEach((slot, index) => {
        if (slot) data[index] = read(slot.array, slot.row)
      })
      return { layout: 'numbers', data }
    }
    const { length } = slots
    const { bits, signed, scale = 0, children = [] } = type
    switch (type.kind) {
      case 'boolean': return numbers(new Uint8Array(length), (array, row) => array.type.typeId === Type.Bool ? bitAt(array.values as Uint8Array, row) : stored(array, row))
      case 'integer': return numbers(new (bits === 64 ? signed ? BigInt64Array : BigUint64Array : signed ? Int32Array : Uint32Array)(length), stored)
      case 'float':
        if (bits !== 16) return numbers(new (bits === 32 ? Float32Array : Float64Array)(length), stored)
        return numbers(new Float32Array(length), (array, row) => stored(array, row) === 0 ? 0 : Number(array.at(row)))
      case 'date': return numbers(new Int32Array(length), (array, row) => {
        const isMillis = array.type.typeId === Type.Date && array.type.unit === DateUnit.MILLISECOND
        return isMillis ? Math.floor(Number(stored(array, row)) / MILLIS_PER_DAY) : stored(array, row)
      })
      case 'time': case 'timestamp': return numbers(new BigInt64Array(length), (array, row) => BigInt(stored(array, row)))
      case 'decimal': return { layout: 'values', data: each((array, row) => decimalText(unscaledAt(array.values, row, (array.type as { bitWidth: number }).bitWidth), scale)) }
      case 'interval': return { layout: 'values', data: each(intervalAt) }
      case 'list': return { layout: 'values', data: each((array, row) => this.values(array.children[0], ...extentOf(array, row), children[0].type)) }
      case 'struct': return { layout: 'values', data: each((array, row) => this.struct(array, row, type)) }
      case 'map': return { layout: 'values', data: each((array, row) => this.map(array, row, type)) }
      default:
        if (!slots.some(slot => slot?.array.type.typeId === Type.Union)) return bytesVector(each((array, row) => this.spend(bytesAt(array, row))))
        return { layout: 'values', data: each((array, row) => this.member(array, row)) }
    }
  }

  private struct(array: ArrowArray, row: number, { children = [] }: ColumnType): unknown {
    return Object.fromEntries(children.map(({ name, type }, index) => [name, this.values(array.children[index], row, 1, type)[0]]))
  }

  private map(array: ArrowArray, row: number, { children = [] }: ColumnType): unknown {
    const [keys, values] = children.map(({ type }, index) => this.values(array.children[0].children[index], ...extentOf(array, row), type))
    return Object.fromEntries(keys.map((key, index) => [exactText(key, children[0].type), values[index]]))
  }

  private member({ type, typeIds, offsets, children }: ArrowArray, row: number): unknown {
    const { typeMap, children: fields } = type as { typeMap: Record<number, number>, children: Field[] }
    const index = typeMap[itemAt(typeIds, row)]
    return this.values(itemAt(children, index), offsets ? Number(itemAt<number | bigint>(offsets, row)) : row, 1, arrowType(fields[index]))[0]
  }
}
