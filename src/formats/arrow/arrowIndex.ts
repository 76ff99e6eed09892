import { pause } from '../../async/pause.js'
import type { ByteSource } from '../../io/byteSource.js'
import { byteString } from '../text/encoding.js'
import { checkSchema, damaged, decoding, FlatTable, MAX_BATCH_BYTES, parseMessage, schemaMessage, type ArrowMessage } from './arrowMessage.js'

const MAGIC = 'ARROW1'
const MAX_METADATA_BYTES = 64 * 2 ** 20
/** Holds the metadata of most messages, or many whole messages where they are small. */
const WINDOW_BYTES = 64 * 1024
const CONCURRENT_READS = 16

export interface IndexedBatch extends ArrowMessage {
  /** The dictionary messages that its indices refer to, in order. */
  dictionaries: ArrowMessage[]
}

export interface ArrowIndex {
  /** A whole message. */
  schema: Uint8Array
  batches: IndexedBatch[]
  warnings: string[]
}

class CutShort extends Error {}

/** Reads the metadata of messages, and skips their bodies. */
class MessageReader {
  private window: Uint8Array = new Uint8Array()
  private windowStart = 0

  constructor(private readonly source: ByteSource, private readonly signal: AbortSignal | undefined) {}

  /** `undefined` at the marker that ends a stream. */
  async messageAt(start: number): Promise<ArrowMessage | undefined> {
    const hasMarker = await this.intAt(start) === -1
    const length = await this.intAt(hasMarker ? start + 4 : start)
    if (length === 0) return undefined
    if (length < 0 || length > MAX_METADATA_BYTES) throw damaged('a message claims more than the 64 MiB of metadata that are read')
    const bodyStart = start + (hasMarker ? 8 : 4) + length
    const message = parseMessage(await this.bytes(bodyStart - length, bodyStart), start, bodyStart)
    if (message.end > this.source.byteLength) throw new CutShort()
    if (message.end - bodyStart > MAX_BATCH_BYTES) throw new Error('This Arrow file has a batch of more than 1 GiB, which is the limit. Write smaller batches.')
    return message
  }

  async bytes(start: number, end: number): Promise<Uint8Array> {
    const { source } = this
    if (end > source.byteLength) throw new CutShort()
    if (start < this.windowStart || end > this.windowStart + this.window.length) {
      this.window = await source.read(start, Math.min(Math.max(end, start + WINDOW_BYTES), source.byteLength), this.signal)
      this.windowStart = start
    }
    return this.window.subarray(start - this.windowStart, end - this.windowStart)
  }

  async intAt(start: number): Promise<number> {
    const bytes = await this.bytes(start, start + 4)
    return new DataView(bytes.buffer, bytes.byteOffset).getInt32(0, true)
  }
}

function withDictionaries(messages: ArrowMessage[]): IndexedBatch[] {
  let dictionaries: ArrowMessage[] = []
  return messages.flatMap(message => {
    if (message.kind === 'dictionary') dictionaries = [...dictionaries.filter(({ id }) => message.isDelta || id !== message.id), message]
    return message.kind === 'batch' && message.rowCount > 0 ? [{ ...message, dictionaries }] : []
  })
}

async function indexStream(source: ByteSource, signal: AbortSignal | undefined): Promise<ArrowIndex> {
  const reader = new MessageReader(source, signal)
  const first = await reader.messageAt(0)
  if (first?.kind !== 'schema') throw damaged('it does not start with a schema')
  const schema = (await reader.bytes(0, first.end)).slice()
  const messages: ArrowMessage[] = []
  const warnings: string[] = []
  try {
    for (let at = first.end; at < source.byteLength;) {
      await pause(signal)
      const message = await reader.messageAt(at)
      if (message?.kind === 'schema') throw damaged('it has a second schema')
      if (!message) {
        if (at + 8 < source.byteLength) warnings.push('More bytes follow the end of the Arrow stream. They are left out.')
        break
      }
      messages.push(message)
      at = message.end
    }
  } catch (error) {
    if (!(error instanceof CutShort) || !messages.some(({ kind }) => kind === 'batch')) throw error
    warnings.push('The Arrow stream is cut short. Only its whole batches are shown.')
  }
  return { schema, batches: withDictionaries(messages), warnings }
}

async function indexFile(source: ByteSource, signal: AbortSignal | undefined): Promise<ArrowIndex> {
  const reader = new MessageReader(source, signal)
  const footerEnd = source.byteLength - MAGIC.length - 4
  if (footerEnd < 8) throw new CutShort()
  const footerLength = await reader.intAt(footerEnd)
  if (byteString(await reader.bytes(footerEnd + 4, source.byteLength)) !== MAGIC) throw damaged('its footer is missing')
  if (footerLength < 0 || footerLength > Math.min(footerEnd, MAX_METADATA_BYTES)) throw damaged('its footer claims more than the file, or than 64 MiB')
  const bytes = await reader.bytes(footerEnd - footerLength, footerEnd)
  const { schema, blocks } = decoding(() => {
    const footer = FlatTable.root(bytes)
    const table = footer.table(1)
    if (!table) throw damaged('its footer has no schema')
    checkSchema(table, bytes.length)
    // Every dictionary of a file holds for every batch, wherever it is stored.
    const blocksOf = (field: number, kind: string): { start: number, kind: string }[] => footer.items(field, 24).map(at => ({ start: footer.longAt(at), kind }))
    return { schema: schemaMessage(bytes, footer.byte(0), table), blocks: [...blocksOf(2, 'dictionary'), ...blocksOf(3, 'batch')] }
  })
  const share = Math.ceil(blocks.length / CONCURRENT_READS)
  const messages = await Promise.all(Array.from({ length: CONCURRENT_READS }, async (_, lane) => {
    const laneReader = new MessageReader(source, signal)
    const found: ArrowMessage[] = []
    for (const { start, kind } of blocks.slice(lane * share, (lane + 1) * share)) {
      await pause(signal)
      const message = await laneReader.messageAt(start)
      if (message?.kind !== kind) throw damaged(`its footer lists a ${kind} that is not there`)
      found.push(message)
    }
    return found
  }))
  return { schema, batches: withDictionaries(messages.flat()), warnings: [] }
}

/** Finds the batches of an Arrow file or stream, and reads none of their values. */
export async function arrowIndex(source: ByteSource, signal: AbortSignal | undefined): Promise<ArrowIndex> {
  const head = byteString(await source.read(0, Math.min(8, source.byteLength), signal))
  if (!head.startsWith(MAGIC) && !/^\xff{4}|^[^]{3}\0/.test(head)) throw new Error('This is not an Arrow file.')
  try {
    return await (head.startsWith(MAGIC) ? indexFile : indexStream)(source, signal)
  } catch (error) {
    throw error instanceof CutShort ? damaged('a message runs past its end') : error
  }
}
