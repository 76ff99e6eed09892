import { textOrBytes, uuidText, viewOf } from '../../../values/bytes.js'
import { decimalText } from '../../../values/decimal.js'
import { dateText, timestampText, timeText } from '../../../values/momentText.js'
import { ByteReader, littleEndianInteger } from '../format/byteReader.js'
import { decoding, LimitError, MAX_DEPTH } from '../refusals.js'
import type { Field } from '../schema/fields.js'

// The variant binary encoding: a value, and metadata that holds the names of its objects' fields.

const BASIC = { primitive: 0, shortString: 1, object: 2, array: 3 }

const signed = (reader: ByteReader, length: number): bigint => littleEndianInteger(reader.take(length))
const sized = (reader: ByteReader): Uint8Array => reader.take(reader.unsigned(4))

function decimal(reader: ByteReader, length: number): string {
  const scale = reader.byte()
  return decimalText(signed(reader, length), scale)
}

/** By type id. Each gives what a column of that type gives. */
const PRIMITIVES: ((reader: ByteReader) => unknown)[] = [
  () => null,
  () => true,
  () => false,
  reader => Number(signed(reader, 1)),
  reader => Number(signed(reader, 2)),
  reader => Number(signed(reader, 4)),
  reader => signed(reader, 8),
  reader => viewOf(reader.take(8)).getFloat64(0, true),
  reader => decimal(reader, 4),
  reader => decimal(reader, 8),
  reader => decimal(reader, 16),
  reader => dateText(Number(signed(reader, 4))),
  reader => timestampText(signed(reader, 8), 'us', true),
  reader => timestampText(signed(reader, 8), 'us', false),
  reader => viewOf(reader.take(4)).getFloat32(0, true),
  reader => sized(reader).slice(),
  reader => textOrBytes(sized(reader)),
  reader => timeText(signed(reader, 8), 'us'),
  reader => timestampText(signed(reader, 8), 'ns', true),
  reader => timestampText(signed(reader, 8), 'ns', false),
  reader => uuidText(reader.take(16)),
]

function unsignedList(reader: ByteReader, count: number, width: number): number[] {
  reader.expect(count * width)
  return Array.from({ length: count }, () => reader.unsigned(width))
}

/** Gives the name of each field id. */
function fieldNames(metadata: Uint8Array): (id: number) => string {
  const reader = new ByteReader(metadata)
  const header = reader.byte()
  if ((header & 15) !== 1) throw new Error(`its version is ${header & 15}, and only 1 is known`)
  const width = (header >>> 6) + 1
  const count = reader.unsigned(width)
  const known = new Map<number, string>()
  return id => {
    let name = known.get(id)
    if (name !== undefined) return name
    if (id >= count) throw new Error('a field has no name')
    const [start, end] = unsignedList(new ByteReader(metadata, reader.offset + id * width), 2, width)
    const text = textOrBytes(new ByteReader(metadata, reader.offset + (count + 1) * width + start).take(end - start))
    if (typeof text !== 'string') throw new Error('the name of a field is not UTF-8')
    known.set(id, name = text)
    return name
  }
}

function decodeVariant(metadata: Uint8Array, bytes: Uint8Array): unknown {
  const nameOf = fieldNames(metadata)
  // Offsets may point anywhere. Were items to share their bytes, a few could unfold into billions of values.
  let bytesLeft = bytes.length

  function read(offset: number, depth: number): unknown {
    if (depth > MAX_DEPTH) throw new LimitError('The nesting of a variant', MAX_DEPTH, 'levels')
    const reader = new ByteReader(bytes, offset)
    const first = reader.byte()
    const [basic, header] = [first & 3, first >>> 2]
    const spend = <T>(value: T): T => {
      if ((bytesLeft -= reader.offset - offset) < 0) throw new Error('its items overlap')
      return value
    }
    if (basic === BASIC.shortString) return spend(textOrBytes(reader.take(header)))
    if (basic === BASIC.primitive) {
      if (header >= PRIMITIVES.length) throw new Error(`it holds the unknown type ${header}`)
      return spend(PRIMITIVES[header](reader))
    }
    const isLarge = header >>> (basic === BASIC.object ? 4 : 2) & 1
    const count = reader.unsigned(isLarge ? 4 : 1)
    const ids = basic === BASIC.object ? unsignedList(reader, count, (header >>> 2 & 3) + 1) : undefined
    const starts = spend(unsignedList(reader, count + 1, (header & 3) + 1)).slice(0, count)
    const items = starts.map(start => read(reader.offset + start, depth + 1))
    return ids ? Object.fromEntries(ids.map((id, index) => [nameOf(id), items[index]])) : items
  }

  return read(0, 1)
}

/** A variant, or one field or item of it, as it is stored: encoded in `value`, in ordinary columns under `typed_value`, or some of each. */
type Stored = { value?: unknown, typed_value?: unknown } | null

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Uint8Array)
}

/** Gives `undefined` where nothing is stored, which for the field of an object differs from null. */
function rebuild(stored: Stored, field: Field, metadata: Uint8Array): unknown {
  if (field.shape !== 'struct' && field.shape !== 'variant') throw new Error('a shredded part is not a group')
  const { value = null, typed_value: typed = null } = stored ?? {}
  if (value !== null && !(value instanceof Uint8Array)) throw new Error('its value is not binary')
  const encoded = value ? decodeVariant(metadata, value) : undefined
  const typedField = field.children.find(({ name }) => name === 'typed_value')
  if (typed === null || !typedField) return encoded

  if (typedField.shape !== 'struct') {
    if (value) throw new Error('it has two values')
    return typedField.shape === 'list' ? (typed as Stored[]).map(item => rebuild(item, typedField.children[0], metadata) ?? null) : typed
  }
  if (value && !isObject(encoded)) throw new Error('it is both an object and something else')
  const entries = new Map(Object.entries(encoded ?? {}))
  for (const child of typedField.children) {
    const item = rebuild((typed as Record<string, Stored>)[child.name], child, metadata)
    if (item === undefined) entries.delete(child.name)
    else entries.set(child.name, item)
  }
  // Encoded objects list their fields by name. A value has to read the same however it was shredded.
  return Object.fromEntries([...entries].sort(([a], [b]) => a < b ? -1 : 1))
}

/** The value of a variant field, from the struct that it is stored as. */
export function unshred(stored: Record<string, unknown>, field: Field): unknown {
  return decoding('a variant', () => {
    if (stored.metadata === null && (stored.value ?? stored.typed_value ?? null) === null) return null
    if (!(stored.metadata instanceof Uint8Array)) throw new Error('it has no metadata')
    return rebuild(stored, field, stored.metadata) ?? null
  })
}
