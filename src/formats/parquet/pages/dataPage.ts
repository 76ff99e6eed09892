import type { Vector } from '../../../columns/batch.js'
import type { Codec } from '../../../io/codecs/codec.js'
import { uncompressed } from '../../../io/codecs/loadCodec.js'
import type { Encoding } from '../format/structures.js'
import { damaged } from '../refusals.js'
import type { Leaf } from '../schema/fields.js'
import { readHybrid } from './hybrid.js'
import { Levels, levelWidth, type StoredLevels } from './levels.js'
import { PageBody, type ReadContext } from './pageBody.js'
import type { LocatedHeader } from './pageHeader.js'
import { LENGTH_BYTES, PlainValues, readLength } from './plainValues.js'
import { toPlain } from './toPlain.js'

/** Picks values out of the chunk's dictionary. */
export type Lookup = (indexes: Int32Array) => Promise<Vector>

function replaceByKeys(indexes: Int32Array, keys: Int32Array, first: number): void {
  for (let slot = 0; slot < indexes.length; slot++) if (indexes[slot] >= 0) indexes[slot] = keys[indexes[slot] - first]
}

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

  get isWhole(): boolean {
    return this.body.isWhole
  }

  /** As `PageBody.release`. */
  release(): boolean {
    return this.body.release()
  }

  /** The values from `start` up to `end`, with no list of their indexes. Gives nothing for the types that need one. */
  async run(start: number, end: number, lookup: Lookup, context: ReadContext): Promise<Vector | undefined> {
    if (this.hasDictionary) return lookup(await this.dictionaryKeys(start, end, context))
    return (this.plain ??= await this.plainValues(context)).run(start, end, context)
  }

  /** A vector with one slot for each index of a value. They ascend, but for -1 where there is none, and may be overwritten. */
  async values(indexes: Int32Array, lookup: Lookup, context: ReadContext): Promise<Vector> {
    const first = indexes.find(index => index >= 0)
    // A page of only nulls may have no dictionary, and no bytes of values at all.
    if (first === undefined) return new PlainValues(this.leaf, this.body, 0, 0).gather(indexes, context)
    if (!this.hasDictionary) return (this.plain ??= await this.plainValues(context)).gather(indexes, context)
    let last = indexes.length - 1
    while (indexes[last] < 0) last--
    replaceByKeys(indexes, await this.dictionaryKeys(first, indexes[last] + 1, context), first)
    return lookup(indexes)
  }

  private get hasDictionary(): boolean {
    return this.encoding === 'RLE_DICTIONARY' || this.encoding === 'PLAIN_DICTIONARY'
  }

  private async plainValues(context: ReadContext): Promise<PlainValues> {
    const { leaf, body, offset, levels } = this
    if (this.encoding === 'PLAIN') return new PlainValues(leaf, body, offset, levels.values)
    const encoded = (await body.prefix(body.length, context)).subarray(offset)
    const bytes = toPlain(encoded, this.encoding, levels.values, leaf)
    this.transcodedBytes = bytes.length
    return new PlainValues(leaf, PageBody.of(bytes), 0, levels.values)
  }

  private async dictionaryKeys(start: number, end: number, context: ReadContext): Promise<Int32Array> {
    const { body, offset } = this
    const keys = new Uint32Array(end - start)
    let needed = Math.max(offset + 1, offset + Math.floor((body.length - offset) * end / this.levels.values))
    for (;;) {
      const bytes = await body.prefix(needed, context)
      const bitWidth = bytes[offset]
      if (bitWidth > 32) throw damaged('a dictionary index is wider than 32 bits')
      if (readHybrid(bytes.subarray(offset + 1), bitWidth, start, keys)) {
        // No dictionary has 2^31 entries, and a key past that must not pass for the -1 of a null.
        return new Int32Array((bitWidth > 24 ? keys.map(key => Math.min(key, 2 ** 31 - 1)) : keys).buffer)
      }
      needed = bytes.length + 1
    }
  }
}

/** Version 1 compresses the levels with the values, each after its length. Version 2 keeps them in front, uncompressed. */
export async function openDataPage(header: LocatedHeader, leaf: Leaf, codec: Codec, context: ReadContext): Promise<DataPage> {
  const { v1, v2, entries, bodyStart, compressedBytes, uncompressedBytes } = header
  if (v2) {
    const { repetitionBytes, definitionBytes } = v2
    const levelBytes = repetitionBytes + definitionBytes
    if (Math.min(repetitionBytes, definitionBytes) < 0 || levelBytes > Math.min(uncompressedBytes, compressedBytes)) {
      throw damaged('a page is shorter than its levels')
    }
    const bytes = await context.region.read(bodyStart, bodyStart + levelBytes, context.signal)
    const levels = new Levels(leaf, entries, { bytes: bytes.subarray(0, repetitionBytes) }, { bytes: bytes.subarray(repetitionBytes) })
    // Arrow before 3.0 marks as not compressed the pages that it did compress.
    const isStored = v2.isCompressed === false && compressedBytes === uncompressedBytes
    const body = new PageBody(isStored ? uncompressed : codec, bodyStart + levelBytes, compressedBytes - levelBytes, uncompressedBytes - levelBytes)
    return new DataPage(leaf, levels, v2.encoding, body, 0)
  }
  if (!v1) throw damaged('a data page has no header of its own')

  const body = new PageBody(codec, bodyStart, compressedBytes, uncompressedBytes)
  let offset = 0
  async function nextLevels(maxLevel: number, encoding: Encoding = 'RLE'): Promise<StoredLevels> {
    if (maxLevel === 0) return { bytes: new Uint8Array() }
    const isBitPacked = encoding === 'BIT_PACKED'
    if (!isBitPacked && encoding !== 'RLE') throw new Error(`The encoding ${encoding} is not supported for levels.`)
    const start = isBitPacked ? offset : offset + LENGTH_BYTES
    offset = start + (isBitPacked ? Math.ceil(entries * levelWidth(maxLevel) / 8) : readLength(await body.prefix(start, context), offset))
    return { bytes: (await body.prefix(offset, context)).subarray(start, offset), isBitPacked }
  }
  const repetition = await nextLevels(leaf.repetition, v1.repetitionEncoding)
  const definition = await nextLevels(leaf.definition, v1.definitionEncoding)
  return new DataPage(leaf, new Levels(leaf, entries, repetition, definition), v1.encoding, body, offset)
}
