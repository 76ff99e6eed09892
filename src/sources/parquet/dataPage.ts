import type { Encoding } from 'hyparquet'
import type { Vector } from '../../columns/batch.js'
import type { Codec } from '../codecs/codec.js'
import { damaged } from './damage.js'
import type { Leaf } from './fields.js'
import { readHybrid } from './hybrid.js'
import { Levels, type Position } from './levels.js'
import { uncompressed } from './loadCodec.js'
import { PageBody, type ReadContext } from './pageBody.js'
import type { LocatedHeader } from './pageHeader.js'
import { LENGTH_BYTES, PlainValues, readLength } from './plainValues.js'
import { toPlain } from './toPlain.js'

/** Picks values out of the chunk's dictionary. */
export type Lookup = (indexes: Int32Array) => Promise<Vector>

/** A data page whose levels are decoded, and whose values stay encoded until they are asked for. */
export class DataPage {
  private plain: PlainValues | undefined
  private transcodedBytes = 0

  constructor(
    private readonly leaf: Leaf,
    readonly levels: Levels,
    private readonly encoding: Encoding,
    private readonly body: PageBody,
    /** Where the values start in the body. */
    private readonly offset: number,
  ) {}

  get heldBytes(): number {
    return this.levels.heldBytes + this.body.heldBytes + (this.plain?.heldBytes ?? 0) + this.transcodedBytes
  }

  /** A vector with one slot for each entry from `start` up to `end`. */
  async values(start: Position, end: Position, lookup: Lookup, context: ReadContext): Promise<Vector> {
    const indexes = this.levels.valueIndexes(start, end)
    // A page of only nulls may have no dictionary, and no bytes of values at all.
    if (start.value === end.value) return new PlainValues(this.leaf, this.body, 0, 0).gather(indexes, context)
    if (this.encoding !== 'RLE_DICTIONARY' && this.encoding !== 'PLAIN_DICTIONARY') {
      this.plain ??= await this.plainValues(context)
      return this.plain.gather(indexes, context)
    }
    const keys = await this.dictionaryKeys(start.value, end.value, context)
    return lookup(indexes.map(index => index < 0 ? -1 : Math.min(keys[index - start.value], 2 ** 31 - 1)))
  }

  private async plainValues(context: ReadContext): Promise<PlainValues> {
    const { leaf, body, offset, levels } = this
    if (this.encoding === 'PLAIN') return new PlainValues(leaf, body, offset, levels.values)
    const encoded = (await body.prefix(body.length, context)).subarray(offset)
    const bytes = toPlain(encoded, this.encoding, levels.values, leaf)
    this.transcodedBytes = bytes.length
    return new PlainValues(leaf, PageBody.of(bytes), 0, levels.values)
  }

  private async dictionaryKeys(start: number, end: number, context: ReadContext): Promise<Uint32Array> {
    const { body, offset } = this
    const keys = new Uint32Array(end - start)
    let needed = Math.max(offset + 1, offset + Math.floor((body.length - offset) * end / this.levels.values))
    for (;;) {
      const bytes = await body.prefix(needed, context)
      const bitWidth = bytes[offset]
      if (bitWidth > 32) throw damaged('a dictionary index is wider than 32 bits')
      if (readHybrid(bytes.subarray(offset + 1), bitWidth, start, keys)) return keys
      needed = bytes.length + 1
    }
  }
}

/** Version 1 compresses the levels with the values, each after its length. Version 2 keeps them in front, uncompressed. */
export async function openDataPage(header: LocatedHeader, leaf: Leaf, codec: Codec, context: ReadContext): Promise<DataPage> {
  const { data_page_header: v1, data_page_header_v2: v2, bodyStart, bodyEnd, uncompressed_page_size: length } = header
  if (v2) {
    const levelBytes = v2.repetition_levels_byte_length + v2.definition_levels_byte_length
    if (!(levelBytes >= 0 && levelBytes <= Math.min(length, bodyEnd - bodyStart))) throw damaged('a page is shorter than its levels')
    const bytes = await context.region.read(bodyStart, bodyStart + levelBytes, context.signal)
    const levels = new Levels(leaf, v2.num_values, bytes.subarray(0, v2.repetition_levels_byte_length), bytes.subarray(v2.repetition_levels_byte_length))
    const body = new PageBody(v2.is_compressed === false ? uncompressed : codec, bodyStart + levelBytes, bodyEnd - bodyStart - levelBytes, length - levelBytes)
    return new DataPage(leaf, levels, v2.encoding, body, 0)
  }
  if (!v1) throw damaged('a data page has no header of its own')

  const body = new PageBody(codec, bodyStart, bodyEnd - bodyStart, length)
  let offset = 0
  async function nextLevels(maxLevel: number, encoding: Encoding): Promise<Uint8Array> {
    if (maxLevel === 0) return new Uint8Array()
    if (encoding !== 'RLE') throw new Error(`Levels in the ${encoding} encoding are not supported.`)
    const start = offset + LENGTH_BYTES
    offset = start + readLength(await body.prefix(start, context), offset)
    return (await body.prefix(offset, context)).subarray(start, offset)
  }
  const repetition = await nextLevels(leaf.repetition, v1.repetition_level_encoding)
  const definition = await nextLevels(leaf.definition, v1.definition_level_encoding)
  return new DataPage(leaf, new Levels(leaf, v1.num_values, repetition, definition), v1.encoding, body, offset)
}
