import type { Vector } from '../../../columns/batch.js'
import type { Codec } from '../../../io/codecs/codec.js'
import { damaged } from '../refusals.js'
import type { Leaf } from '../schema/fields.js'
import { PageBody, type ReadContext } from './pageBody.js'
import type { LocatedHeader } from './pageHeader.js'
import { PlainValues } from './plainValues.js'

/** A chunk's dictionary, read only as far as the highest entry that was asked for. */
export class DictionaryPage {
  private readonly body: PageBody
  private readonly values: PlainValues

  constructor(header: LocatedHeader, private readonly leaf: Leaf, codec: Codec) {
    const { dictionary } = header
    if (!dictionary) throw damaged('a page needs a dictionary, and there is none')
    if (!dictionary.encoding.startsWith('PLAIN')) throw new Error(`The encoding ${dictionary.encoding} is not supported for a dictionary.`)
    this.body = new PageBody(codec, header.bodyStart, header.compressedBytes, header.uncompressedBytes)
    this.values = new PlainValues(leaf, this.body, 0, dictionary.numValues)
  }

  get heldBytes(): number {
    return this.body.heldBytes + this.values.heldBytes
  }

  /** Byte arrays stay dictionary-encoded, over just the entries in use: a long value is never copied for each row. */
  async lookup(keys: Int32Array, context: ReadContext): Promise<Vector> {
    if (this.leaf.element.type !== 'BYTE_ARRAY') return this.values.gather(keys, context)
    const used = new Map<number, number>()
    const indices = new Uint32Array(keys.length)
    keys.forEach((key, slot) => {
      let index = used.get(key)
      if (index === undefined) used.set(key, index = used.size)
      indices[slot] = index
    })
    const dictionary = await this.values.gather(Int32Array.from(used.keys()), context)
    if (dictionary.layout !== 'bytes') throw new TypeError('Byte arrays gather into a bytes vector.')
    return { layout: 'dictionary', indices, dictionary }
  }
}
