// Builds files byte by byte, for the layouts and faults that no writer at hand produces.
import { parquetDataFrame } from 'hightable/parquet'
import { ByteWriter } from 'hyparquet-writer'
import { serializeTCompactProtocol } from 'hyparquet-writer/src/thrift.js'
import { CompressionCodecs, ConvertedTypes, Encodings, FieldRepetitionTypes, ParquetTypes } from 'hyparquet/src/constants.js'
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js'
import { readColumn } from '../../support/readRows.ts'

/** Numbers are bytes, and strings UTF-8. */
export function bytes(...parts) {
  return new Uint8Array(Buffer.concat(parts.flat().map(part =>
    ArrayBuffer.isView(part) ? Buffer.from(part.buffer, part.byteOffset, part.byteLength) : Buffer.from(typeof part === 'number' ? [part] : part))))
}
export const int32s = (...values) => bytes(Int32Array.from(values))
export const int64s = (...values) => bytes(BigInt64Array.from(values, BigInt))
export const doubles = (...values) => bytes(Float64Array.from(values))
export const sized = content => bytes(int32s(bytes(content).length), content)
export const varint = value => value < 0x80 ? [value] : [value % 0x80 + 0x80, ...varint(Math.floor(value / 0x80))]
/** The levels of a version 1 page, from pairs of a count and a level. */
export const runs = (...pairs) => sized(pairs.flatMap(([count, level]) => [...varint(count * 2), level]))

function withFieldKeys(value) {
  if (Array.isArray(value)) return value.map(withFieldKeys)
  if (typeof value !== 'object' || value instanceof Uint8Array) return value
  return Object.fromEntries(Object.entries(value).map(([id, item]) => [id.startsWith('field_') ? id : `field_${id}`, withFieldKeys(item)]))
}

/** A struct, given by the field ids of parquet.thrift. */
export function thrift(struct) {
  const writer = new ByteWriter()
  serializeTCompactProtocol(writer, withFieldKeys(struct))
  return new Uint8Array(writer.getBuffer())
}

const code = (names, name) => typeof name === 'string' ? names.indexOf(name) : name

export function element(name, { type, length, repetition = 'REQUIRED', children, converted, scale, precision, logical }) {
  const stored = { 1: code(ParquetTypes, type), 2: length, 3: code(FieldRepetitionTypes, repetition), 4: name, 5: children }
  return { ...stored, 6: code(ConvertedTypes, converted), 7: scale, 8: precision, 10: logical }
}

/** A version 1 data page. `header` replaces fields of its header. */
export function page(entries, body, { encoding = 'PLAIN', levels = 'RLE', header } = {}) {
  const own = { 1: entries, 2: code(Encodings, encoding), 3: code(Encodings, levels), 4: code(Encodings, levels) }
  return bytes(thrift({ 1: 0, 2: body.length, 3: body.length, 5: own, ...header }), body)
}

export function dictionaryPage(entries, body, header) {
  return bytes(thrift({ 1: 2, 2: body.length, 3: body.length, 7: { 1: entries, 2: 0 }, ...header }), body)
}

const withFooter = (start, footer) => bytes(start, footer, int32s(footer.length), 'PAR1')

/**
 * A file of one row group. A column is the options of its one `element` or a `schema` of several, and its `pages`.
 * `meta`, `chunk` and `footer` replace fields. `firstRows` adds an offset index, and `columnIndex` the other.
 */
export function craft(rows, columns, footer) {
  let file = bytes('PAR1')
  function append(part) {
    if (!part) return []
    file = bytes(file, part)
    return [BigInt(file.length - part.length), part.length]
  }
  const chunks = columns.map(({ pages, codec = 'UNCOMPRESSED', entries = rows, statistics, firstRows, columnIndex, meta, chunk }) => {
    const places = pages.map(append)
    const size = BigInt(file.length) - places[0][0]
    const locations = firstRows?.map((row, index) => ({ 1: places[index][0], 2: places[index][1], 3: BigInt(row) }))
    const indexes = [append(locations && thrift({ 1: locations })), append(columnIndex && thrift(columnIndex))]
    const stored = { 2: [0], 4: code(CompressionCodecs, codec), 5: BigInt(entries), 6: size, 7: size, 9: places[0][0], 12: statistics, ...meta }
    return { 2: 0n, 3: stored, 4: indexes[0][0], 5: indexes[0][1], 6: indexes[1][0], 7: indexes[1][1], ...chunk }
  })
  const schema = [{ 4: 'root', 5: columns.length }, ...columns.flatMap((column, index) => column.schema ?? element(column.name ?? 'xyz'[index], column))]
  const orders = columns.map(() => ({ 1: {} }))
  return withFooter(file, thrift({ 1: 1, 2: schema, 3: BigInt(rows), 4: [{ 1: chunks, 2: 0n, 3: BigInt(rows) }], 7: orders, ...footer }))
}

/** The values of a file of one column. */
export async function readCrafted(rows, column, footer) {
  return readColumn(await parquetDataFrame(craft(rows, [column], footer)), 'x')
}

export function footerStart(file) {
  return file.length - 8 - new DataView(file.buffer, file.byteOffset).getUint32(file.length - 8, true)
}

/** A copy of a file whose footer `edit` has changed. It gets the fields as `field_1` and so on. */
export function editFooter(file, edit) {
  const start = footerStart(file)
  const footer = deserializeTCompactProtocol({ view: new DataView(file.buffer, file.byteOffset, file.length), offset: start })
  edit(footer)
  return withFooter(file.subarray(0, start), thrift(footer))
}
