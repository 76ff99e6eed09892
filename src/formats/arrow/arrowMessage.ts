import { toError } from '../../async/errors.js'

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

// The field numbers are those of Message.fbs and Schema.fbs in the Arrow format. flechette trusts every length that it reads, so they are checked here first.

const MAX_DEPTH = 100
/** A batch is decoded whole. */
export const MAX_BATCH_BYTES = 2 ** 30
const HEADERS = [undefined, 'schema', 'dictionary', 'batch'] as const
const UNION_TYPE = 14

export interface ArrowMessage {
  kind: 'schema' | 'dictionary' | 'batch'
  /** Offsets in the file, of its length prefix, its body and its end. */
  start: number
  bodyStart: number
  end: number
  rowCount: number
  /** Of a dictionary: which one, and whether it adds to the one before or replaces it. */
  id: number
  isDelta: boolean
  codec: 'lz4' | 'zstd' | undefined
}

export function damaged(reason: string): Error {
  return new Error(`This Arrow file is damaged or cut short: ${reason.replace(/\.$/, '')}.`)
}

/** Runs a decoder, whose own errors would not say what they are about. */
export function decoding<Result>(decode: () => Result): Result {
  try {
    return decode()
  } catch (cause) {
    const { message } = toError(cause)
    throw message.startsWith('This Arrow') ? cause : damaged(message)
  }
}

/** `room` is how many fields the metadata can hold. More means that they point at each other. */
export function checkSchema(schema: FlatTable, room: number): void {
  function checkFields(fields: FlatTable[], depth: number): void {
    if (depth > MAX_DEPTH && fields.length > 0) throw new Error(`This Arrow file is nested more than ${MAX_DEPTH} levels deep, which is the limit.`)
    for (const field of fields) {
      room -= 1 + field.items(6, 4).length
      if (room < 0) throw damaged('its fields refer to each other')
      if (field.byte(2) === UNION_TYPE) field.table(3)?.items(1, 4)
      checkFields(field.tables(5), depth + 1)
    }
  }
  if (schema.byte(0) !== 0) throw new Error('This Arrow file is big-endian, which is not supported.')
  schema.items(2, 4)
  checkFields(schema.tables(1), 0)
}

function checkBatch(batch: FlatTable, bodyLength: number): void {
  const buffers = batch.items(2, 16)
  const firstNode = batch.items(1, 16).at(0)
  if (firstNode !== undefined && batch.longAt(firstNode) !== batch.long(0)) throw damaged('a column does not have the rows of its batch')
  if (buffers.some(at => batch.longAt(at) + batch.longAt(at + 8) > bodyLength)) throw damaged('a buffer lies outside its batch')
  if (batch.items(4, 8).some(at => batch.longAt(at) > buffers.length)) throw damaged('a column claims more buffers than its batch has')
}

/** `metadata` is what follows the length prefix at `start`, and ends at `bodyStart`. */
export function parseMessage(metadata: Uint8Array, start: number, bodyStart: number): ArrowMessage {
  return decoding(() => {
    const message = FlatTable.root(metadata)
    const kind = HEADERS.at(message.byte(1))
    const header = message.table(2)
    if (!kind || !header) throw damaged('it has a message that is not part of a table')
    const bodyLength = message.long(3)
    const batch = kind === 'dictionary' ? header.table(1) : kind === 'batch' ? header : undefined
    message.items(4, 4)
    if (kind === 'schema') checkSchema(header, metadata.length)
    else if (batch) checkBatch(batch, bodyLength)
    else throw damaged('a dictionary has no values')
    const compression = batch?.table(3)
    const isDictionary = kind === 'dictionary'
    return {
      kind,
      start,
      bodyStart,
      end: bodyStart + bodyLength,
      rowCount: batch?.long(0) ?? 0,
      id: isDictionary ? header.long(0) : 0,
      isDelta: isDictionary && header.byte(2) !== 0,
      codec: compression && (compression.byte(0) === 0 ? 'lz4' : 'zstd'),
    }
  })
}

/** A schema message around the schema in a file's footer. Not every writer repeats it at the start in that form. */
export function schemaMessage(footer: Uint8Array, version: number, schema: FlatTable): Uint8Array {
  const message = new Uint8Array(40 + footer.length)
  const view = new DataView(message.buffer)
  // The marker and the length; then the offset of the table, and a vtable of version, header type and header.
  for (const [at, value] of [[0, -1], [4, 32 + footer.length], [8, 16], [24, 12], [28, 12 + schema.position]]) view.setInt32(at, value, true)
  for (const [index, value] of [10, 12, 8, 10, 4].entries()) view.setUint16(12 + 2 * index, value, true)
  view.setUint16(32, version, true)
  view.setUint8(34, HEADERS.indexOf('schema'))
  message.set(footer, 40)
  return message
}
