import type { BytesVector, Vector } from '../../../columns/batch.js'
import type { Codec } from '../../../io/codecs/codec.js'
import { damaged } from '../refusals.js'
import type { Leaf } from '../schema/fields.js'
import { PageBody, type ReadContext } from './pageBody.js'
import type { LocatedHeader } from './pageHeader.js'
import { PlainValues } from './plainValues.js'

const MAX_SHARED_BYTES = 2 ** 20

/** A null's -1 becomes 0. */
function checkedIndices(keys: Int32Array, count: number): Uint32Array {
  for (let slot = 0; slot < keys.length; slot++) {
    if (keys[slot] >= count) throw damaged('a page refers to a value that its dictionary does not have')
    if (keys[slot] < 0) keys[slot] = 0
  }
  return new Uint32Array(keys.buffer, keys.byteOffset, keys.length)
}

/** A chunk's dictionary, read only as far as the highest entry that was asked for. */
export class DictionaryPage {
  private readonly body: PageBody
  private readonly values: PlainValues
  private readonly count: number
  private whole: BytesVector | undefined

  constructor(header: LocatedHeader, private readonly leaf: Leaf, codec: Codec) {
    const { dictionary } = header
    if (!dictionary) throw damaged('a page needs a dictionary, and there is none')
    if (!dictionary.encoding.startsWith('PLAIN')) throw new Error(`The encoding ${dictionary.encoding} is not supported for a dictionary.`)
    this.body = new PageBody(codec, header.bodyStart, header.compressedBytes, header.uncompressedBytes)
    this.values = new PlainValues(leaf, this.body, 0, this.count = dictionary.numValues)
  }

  get heldBytes(): number {
    return this.body.heldBytes + this.values.heldBytes + (this.whole ? this.whole.data.byteLength + this.whole.offsets.byteLength : 0)
  }

  /**
   * Byte arrays stay dictionary-encoded, over just the entries in use: a long value is never copied for each row. The batches of a reader
   * that `borrows` are never handed to another thread, so they share all of a small dictionary, and what is learnt of it holds for each.
   */
  async lookup(keys: Int32Array, context: ReadContext, borrows = false): Promise<Vector> {
    if (this.leaf.element.type !== 'BYTE_ARRAY') return this.values.gather(keys, context)
    if (borrows && this.count <= keys.length && this.body.length <= MAX_SHARED_BYTES) {
      const dictionary = this.whole ??= await this.values.run(0, this.count, context) as BytesVector
      return { layout: 'dictionary', indices: checkedIndices(keys, this.count), dictionary }
    }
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
