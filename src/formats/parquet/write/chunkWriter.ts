import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js'
import { writePageHeader } from 'hyparquet-writer/src/datapage.js'
import { writeRleBitPackedHybrid } from 'hyparquet-writer/src/encoding.js'
import { writePlain } from 'hyparquet-writer/src/plain.js'
import { snappyCompress } from 'hyparquet-writer/src/snappy.js'
import type { PageIndexes } from 'hyparquet-writer/src/types.js'
import { textOrBytes } from '../../../values/bytes.js'
import type { Form, Stored } from './form.js'
import { PlainEncoder } from './plainEncoder.js'

/** A page is compressed in one step, so it is small. It ends with the row that reaches either. */
const PAGE_BYTES = 128 * 2 ** 10
const PAGE_ENTRIES = 8192
/** Later pages are PLAIN once the dictionary has this size, or holds this share of the values. */
const DICTIONARY_BYTES = 256 * 2 ** 10
const DICTIONARY_SHARE = 0.75
/** A frame may have many thousands of columns, so each buffer starts small. */
const FIRST_BYTES = 16
/** What an entry costs besides its value, in its levels and its place in a dictionary. */
const ENTRY_BYTES = 8

/** A stored column, with its highest levels. */
export interface Leaf {
  path: string[]
  element: Form['element']
  definition: number
  repetition: number
}

/** What all the chunks of a row group have taken in and done, in bytes before compression. */
export interface Load { held: number, work: number }

type PageHeader = Parameters<typeof writePageHeader>[1]
type Encoding = 'PLAIN' | 'RLE_DICTIONARY'

function bitWidth(max: number): number {
  return 32 - Math.clz32(max)
}

function appendLevels(body: ByteWriter, levels: number[], max: number): void {
  if (max === 0) return
  const start = body.index
  body.appendUint32(0)
  const length = writeRleBitPackedHybrid(body, levels, bitWidth(max))
  body.view.setUint32(start, length, true)
}

/** Collects one leaf of one row group as compressed pages. */
export class ChunkWriter {
  private readonly encoder: PlainEncoder
  private readonly isText: boolean
  private readonly pages: { bytes: Uint8Array, firstRow: number }[] = []
  private readonly encodings = new Set<Encoding>()
  private readonly dictionary = new ByteWriter(FIRST_BYTES)
  private dictionarySize = 0
  /** Absent once the dictionary takes no more values. */
  private known: Map<Stored, number> | undefined
  private plain = new ByteWriter(FIRST_BYTES)
  private indexes: number[] = []
  private definitions: number[] = []
  private repetitions: number[] = []
  private pageFirstRow = 0
  private pageFirstByte = 0
  private rows = 0
  private entries = 0
  private values = 0
  private uncompressedBytes = 0

  constructor(private readonly leaf: Leaf, private readonly load: Load) {
    this.encoder = new PlainEncoder(leaf.element)
    this.isText = leaf.element.converted_type === 'UTF8'
    if (leaf.element.type !== 'BOOLEAN') this.known = new Map()
  }

  /** With no `value`, the entry stands for a null or an empty list at the level `definition`. */
  add(repetition: number, definition: number, value?: Stored): void {
    if (repetition === 0) {
      if (this.definitions.length >= PAGE_ENTRIES || this.valueBytes - this.pageFirstByte >= PAGE_BYTES) this.endPage()
      this.rows++
    }
    this.entries++
    this.definitions.push(definition)
    if (this.leaf.repetition > 0) this.repetitions.push(repetition)
    const before = this.valueBytes
    if (value !== undefined) this.addValue(value)
    const bytes = ENTRY_BYTES + this.valueBytes - before
    this.load.held += bytes
    this.load.work += typeof value === 'string' || typeof value === 'object' ? bytes + value.length : bytes
  }

  /** Gives the pages, and what the footer says of them if they lie at `offset`. */
  finish(offset: number): PageIndexes & { pages: Uint8Array[] } {
    this.endPage()
    const { leaf: { path, element: { type = 'BYTE_ARRAY' } }, dictionarySize } = this
    const dictionaryPages = dictionarySize > 0
      ? [this.page(this.dictionary, { type: 'DICTIONARY_PAGE', dictionary_page_header: { num_values: dictionarySize, encoding: 'PLAIN' } })]
      : []
    if (dictionarySize > 0) this.encodings.add('PLAIN')
    let end = offset + (dictionaryPages.at(0)?.length ?? 0)
    const locations = this.pages.map(({ bytes: { length }, firstRow }) => {
      end += length
      return { offset: BigInt(end - length), compressed_page_size: length, first_row_index: BigInt(firstRow) }
    })
    return {
      pages: [...dictionaryPages, ...this.pages.map(({ bytes }) => bytes)],
      offsetIndex: { page_locations: locations },
      chunk: {
        file_offset: 0n,
        meta_data: {
          type,
          path_in_schema: path,
          encodings: ['RLE', ...this.encodings],
          codec: 'SNAPPY',
          num_values: BigInt(this.entries),
          total_uncompressed_size: BigInt(this.uncompressedBytes),
          total_compressed_size: BigInt(end - offset),
          data_page_offset: locations[0].offset,
          dictionary_page_offset: dictionarySize > 0 ? BigInt(offset) : undefined,
          statistics: { ...this.encoder.bounds(), null_count: BigInt(this.entries - this.values) },
        },
      },
    }
  }

  private get valueBytes(): number {
    return this.plain.index + this.dictionary.index
  }

  private addValue(value: Stored): void {
    const { known } = this
    this.values++
    if (!known) {
      this.encoder.append(this.plain, value)
      return
    }
    // A Map takes -0 for 0. It knows bytes only by their identity, so those that are no text leave the dictionary after one page.
    const key = Object.is(value, -0) ? '-0' : typeof value === 'object' && this.isText ? textOrBytes(value) : value
    let index = known.get(key)
    if (index === undefined) {
      index = this.dictionarySize++
      known.set(key, index)
      this.encoder.append(this.dictionary, value)
    }
    this.indexes.push(index)
  }

  private endPage(): void {
    const { leaf, indexes, plain, definitions } = this
    const body = new ByteWriter(plain.index + FIRST_BYTES)
    appendLevels(body, this.repetitions, leaf.repetition)
    appendLevels(body, definitions, leaf.definition)
    const encoding = indexes.length > 0 ? 'RLE_DICTIONARY' : 'PLAIN'
    if (indexes.length > 0) {
      const width = Math.max(1, bitWidth(this.dictionarySize - 1))
      body.appendUint8(width)
      writeRleBitPackedHybrid(body, indexes, width)
    } else if (leaf.element.type === 'BOOLEAN') writePlain(body, Array.from(plain.getBytes(), Boolean), 'BOOLEAN', undefined)
    else body.appendBytes(plain.getBytes())
    const header = { num_values: definitions.length, encoding, definition_level_encoding: 'RLE', repetition_level_encoding: 'RLE' } as const
    this.pages.push({ bytes: this.page(body, { type: 'DATA_PAGE', data_page_header: header }), firstRow: this.pageFirstRow })
    this.encodings.add(encoding)
    this.load.work += ENTRY_BYTES * definitions.length

    if (this.dictionary.index > DICTIONARY_BYTES || this.dictionarySize > DICTIONARY_SHARE * this.values) this.known = undefined
    // The next page is likely to be as long, and growing to that would copy it many times.
    this.plain = new ByteWriter(Math.min(plain.index, PAGE_BYTES) + FIRST_BYTES)
    this.indexes = []
    this.definitions = []
    this.repetitions = []
    this.pageFirstRow = this.rows
    this.pageFirstByte = this.valueBytes
  }

  private page(body: ByteWriter, header: Omit<PageHeader, 'compressed_page_size' | 'uncompressed_page_size'>): Uint8Array {
    const compressed = snappyCompress(body.getBytes())
    const page = new ByteWriter(compressed.length + 64)
    writePageHeader(page, { ...header, uncompressed_page_size: body.index, compressed_page_size: compressed.length })
    this.uncompressedBytes += page.index + body.index
    this.load.work += body.index
    page.appendBytes(compressed)
    return page.getBytes()
  }
}
