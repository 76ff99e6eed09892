// Thrift's compact protocol, read by a description of what is wanted. All else is stepped over without being built.
import { LimitError, MAX_FOOTER_ENTRIES } from '../refusals.js'
import { ByteReader } from './byteReader.js'

const WIRE = { stop: 0, true: 1, false: 2, i8: 3, i16: 4, i32: 5, i64: 6, double: 7, binary: 8, list: 9, set: 10, map: 11, struct: 12, uuid: 13 } as const
/** Parquet's own structures are eight deep. */
const MAX_SKIP_DEPTH = 64

export class ThriftReader extends ByteReader {
  /** List items built so far. */
  items = 0
}

/** How one value is read. */
export interface Shape<T> {
  wireTypes: number[]
  read(reader: ThriftReader, wireType: number): T
}
export type Decoded<S> = S extends Shape<infer T> ? T : never

export function decodeThrift<T>(shape: Shape<T>, bytes: Uint8Array, offset = 0): T {
  return shape.read(new ThriftReader(bytes, offset), shape.wireTypes[0])
}

function isBoolean(wireType: number): boolean {
  return wireType === WIRE.true || wireType === WIRE.false
}

/** Every item takes a byte at least, which bounds what a damaged length can allocate. */
function listLength(reader: ByteReader, header: number): number {
  const length = header >>> 4 === 15 ? reader.varint() : header >>> 4
  reader.expect(length)
  return length
}

/** A boolean field is all in its header, while a boolean item takes a byte. */
function skipItem(reader: ByteReader, wireType: number, depth: number): void {
  skip(reader, isBoolean(wireType) ? WIRE.i8 : wireType, depth)
}

function skip(reader: ByteReader, wireType: number, depth: number): void {
  if (depth > MAX_SKIP_DEPTH) throw new Error('its structures nest without end')
  if (wireType === WIRE.i16 || wireType === WIRE.i32 || wireType === WIRE.i64) {
    reader.varint()
  } else if (wireType === WIRE.binary) {
    reader.skip(reader.varint())
  } else if (wireType === WIRE.struct) {
    for (let header = reader.byte(); header !== WIRE.stop; header = reader.byte()) {
      if (header >>> 4 === 0) reader.varint()
      skip(reader, header & 15, depth + 1)
    }
  } else if (wireType === WIRE.list || wireType === WIRE.set) {
    const header = reader.byte()
    for (let left = listLength(reader, header); left > 0; left--) skipItem(reader, header & 15, depth + 1)
  } else if (wireType === WIRE.map) {
    const length = reader.varint()
    const types = length > 0 ? reader.byte() : 0
    for (let index = 0; index < 2 * length; index++) skipItem(reader, index % 2 === 0 ? types >>> 4 : types & 15, depth + 1)
  } else if (wireType === WIRE.i8 || wireType === WIRE.double || wireType === WIRE.uuid) {
    reader.skip(wireType === WIRE.i8 ? 1 : wireType === WIRE.double ? 8 : 16)
  } else if (!isBoolean(wireType)) {
    throw new Error(`it holds a value of the unknown type ${wireType}`)
  }
}

export const boolean: Shape<boolean> = { wireTypes: [WIRE.true, WIRE.false], read: (_, wireType) => wireType === WIRE.true }

/** Of any width. Counts and offsets stay far below 2^53. */
export const integer: Shape<number> = {
  wireTypes: [WIRE.i8, WIRE.i16, WIRE.i32, WIRE.i64],
  read: (reader, wireType) => wireType === WIRE.i8 ? reader.byte() << 24 >> 24 : reader.zigzag(),
}

/** A view, not a copy. */
export const binary: Shape<Uint8Array> = { wireTypes: [WIRE.binary], read: reader => reader.take(reader.varint()) }

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true })
export const text: Shape<string> = { wireTypes: [WIRE.binary], read: reader => utf8.decode(reader.take(reader.varint())) }

/** A number that the format had not named when this was written keeps that number as its name. */
export function enumeration<Name extends string>(names: readonly Name[]): Shape<Name | `#${number}`> {
  return {
    wireTypes: integer.wireTypes,
    read(reader, wireType) {
      const code = integer.read(reader, wireType)
      return code in names ? names[code] : `#${code}`
    },
  }
}

export function list<T>(item: Shape<T>): Shape<T[]> {
  return {
    wireTypes: [WIRE.list, WIRE.set],
    read(reader) {
      const header = reader.byte()
      const wireType = header & 15
      const length = listLength(reader, header)
      if (length > 0 && !item.wireTypes.includes(wireType)) throw new Error('a list holds the wrong type')
      if ((reader.items += length) > MAX_FOOTER_ENTRIES) throw new LimitError('The footer', MAX_FOOTER_ENTRIES, 'entries')
      const items: T[] = []
      while (items.length < length) items.push(item.read(reader, isBoolean(wireType) ? reader.byte() : wireType))
      return items
    },
  }
}

/** Steps over a value and gives its offset, for `decodeThrift` to read if it is ever needed. */
export function offsetOf({ wireTypes }: Shape<unknown>): Shape<number> {
  return {
    wireTypes,
    read(reader, wireType) {
      const { offset } = reader
      skip(reader, wireType, 0)
      return offset
    },
  }
}

/** By name: the field's id and its shape. */
type Fields = Record<string, [number, Shape<unknown>]>
type Values<F extends Fields> = { [Name in keyof F]: Decoded<F[Name][1]> }
type Struct<Required extends Fields, Optional extends Fields> = Values<Required> & Partial<Values<Optional>>

/** A union is a struct with no required field. A field of an unexpected type counts as absent, as in Thrift itself. */
export function struct<Required extends Fields, Optional extends Fields>(required: Required, optional: Optional): Shape<Struct<Required, Optional>> {
  const byId: ({ name: string, shape: Shape<unknown> } | undefined)[] = []
  for (const [name, [id, shape]] of [...Object.entries(required), ...Object.entries(optional)]) byId[id] = { name, shape }
  const requiredNames = Object.keys(required)
  return {
    wireTypes: [WIRE.struct],
    read(reader) {
      const value: Record<string, unknown> = {}
      for (let id = 0, header = reader.byte(); header !== WIRE.stop; header = reader.byte()) {
        id = header >>> 4 === 0 ? reader.zigzag() : id + (header >>> 4)
        const field = byId[id]
        if (field?.shape.wireTypes.includes(header & 15)) value[field.name] = field.shape.read(reader, header & 15)
        else skip(reader, header & 15, 0)
      }
      for (const name of requiredNames) if (value[name] === undefined) throw new Error(`its field ${name} is missing`)
      return value as Struct<Required, Optional>
    },
  }
}

/** A struct whose presence is all that it says. */
export const marker = struct({}, {})
