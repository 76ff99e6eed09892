import { concatBytes, type ByteStream } from '../../io/byteSource.js'
import type { RecordReader, Records, RecordSegment } from '../records/recordReader.js'
import { decodeFlawed, decodeRoughly, decodeStrictly, guessCodePage, type MarkedEncoding } from './encoding.js'

/** The text that one entry of the index covers. Reaching any row costs the parsing of this much. */
const SEGMENT_BYTES = 256 * 1024
const MAX_RECORD_BYTES = 64 * 2 ** 20
const MAX_READ_AHEAD_BYTES = 4 * 2 ** 20

/** Whole records, as they are met for the first time. */
export interface Passage {
  text: string
  /** The number of its first line, from 1. */
  line: number
  isLast: boolean
}

/** How a text format divides into records. */
export interface TextSyntax {
  /** How much of the text, which begins at a record and may end anywhere, is whole records. The last of it is ASCII. */
  wholeLength(text: string): number
  /** Takes each passage once, in order. `again` gives the same records from the same text. */
  parse(passage: Passage): { records: Records, again: (text: string) => Records, isLast?: boolean }
  warnings(): string[]
  /** What else may be wrong when a record seems to have no end. */
  endlessHint: string
}

export function countLines(text: string): number {
  return countOf(text, '\n') || countOf(text, '\r')
}

function countOf(text: string, character: string): number {
  let count = 0
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++
  return count
}

/** The bytes that the first `length` characters came from. The last is ASCII, so it is found by counting its like. */
function byteLengthOf(bytes: Uint8Array, text: string, length: number, encoding: string): number {
  if (encoding.startsWith('utf-16')) return length * 2
  const last = text[length - 1]
  let at = bytes.length
  for (let count = countOf(text.slice(length - 1), last); count > 0; count--) at = bytes.lastIndexOf(last.charCodeAt(0), at - 1)
  return at + 1
}

/** Reads a text file from start to end, in passages that can each be read again alone. */
export class TextFile {
  private offset: number
  private line = 1
  private ended = false
  private encoding: string | undefined
  private ahead: Uint8Array = new Uint8Array()
  private aheadStart = 0
  private aheadIsLast = false
  private readonly notes = new Map<'guess' | 'flaw', string>()

  constructor(private readonly stream: ByteStream, { encoding, textStart }: MarkedEncoding) {
    this.encoding = encoding
    this.offset = textStart
  }

  /** The start of the text, for guesses: as much as `isEnough` asks for, up to the limit on a record. */
  async head(isEnough: (text: string) => boolean, signal: AbortSignal | undefined): Promise<{ text: string, isWhole: boolean }> {
    for (let size = SEGMENT_BYTES; ; size *= 4) {
      const bytes = await this.window(size, signal)
      const isWhole = bytes.length < size
      // Unless the window is cut at ASCII, valid UTF-8 may end inside a character.
      const { text } = this.decode(isWhole || this.encoding ? bytes : bytes.subarray(0, bytes.findLastIndex(byte => byte < 0x80) + 1))
      if (isWhole || size >= MAX_RECORD_BYTES || isEnough(text)) return { text, isWhole }
    }
  }

  reader(syntax: TextSyntax): RecordReader {
    return {
      next: signal => this.next(syntax, signal),
      progress: () => this.ended ? 1 : this.stream.shareBefore(this.offset),
      warnings: () => [...this.notes.values(), ...syntax.warnings()],
    }
  }

  private async window(size: number, signal: AbortSignal | undefined): Promise<Uint8Array> {
    const { offset } = this
    if (!this.aheadIsLast && offset + size > this.aheadStart + this.ahead.length) {
      // The further a file has been read, the likelier it is that the rest is wanted.
      const length = size + Math.min(offset, MAX_READ_AHEAD_BYTES)
      const known = this.ahead.subarray(offset - this.aheadStart)
      this.ahead = concatBytes([known, await this.stream.read(offset + known.length, offset + length, signal)])
      this.aheadStart = offset
      this.aheadIsLast = this.ahead.length < length
    }
    return this.ahead.subarray(offset - this.aheadStart, offset - this.aheadStart + size)
  }

  /** `encoding` stays open while all is ASCII. */
  private decode(bytes: Uint8Array): { text: string, encoding: string | undefined, isFlawed: boolean } {
    let { encoding } = this
    let text = decodeStrictly(bytes, encoding ?? 'utf-8')
    if (!encoding && text?.length !== bytes.length) {
      encoding = text === undefined ? guessCodePage(bytes) : 'utf-8'
      text ??= decodeStrictly(bytes, encoding)
    }
    return { text: text ?? decodeFlawed(bytes, encoding ?? 'utf-8'), encoding, isFlawed: text === undefined }
  }

  private async wholeRecords(syntax: TextSyntax, signal: AbortSignal | undefined): Promise<{ bytes: Uint8Array, isLast: boolean }> {
    const encoding = this.encoding ?? 'utf-8'
    for (let size = SEGMENT_BYTES; size <= MAX_RECORD_BYTES; size *= 2) {
      const bytes = await this.window(size, signal)
      if (bytes.length < size) return { bytes, isLast: true }
      const text = decodeRoughly(bytes, encoding)
      const length = syntax.wholeLength(text)
      if (length > 0) return { bytes: bytes.subarray(0, byteLengthOf(bytes, text, length, encoding)), isLast: false }
    }
    throw new Error(`The record that starts in line ${this.line} is longer than 64 MiB, which is the limit. ${syntax.endlessHint}`)
  }

  private async next(syntax: TextSyntax, signal: AbortSignal | undefined): Promise<RecordSegment | undefined> {
    if (this.ended) return undefined
    const { bytes, isLast } = await this.wholeRecords(syntax, signal)
    const { text, encoding, isFlawed } = this.decode(bytes)
    const parsed = syntax.parse({ text, line: this.line, isLast })
    this.noteEncoding(encoding, isFlawed)
    const start = this.offset
    this.offset += bytes.length
    this.line += countLines(text)
    this.ended = isLast || parsed.isLast === true
    if (this.ended) this.ahead = new Uint8Array()
    return { records: parsed.records, reload: reloader(this.stream, start, this.offset, encoding ?? 'utf-8', parsed.again) }
  }

  private noteEncoding(encoding: string | undefined, isFlawed: boolean): void {
    if (!this.encoding && encoding && encoding !== 'utf-8') {
      this.notes.set('guess', `The text is not UTF-8, and is read as ${encoding}. If letters look wrong, the option encoding decides.`)
    }
    if (isFlawed && !this.notes.has('flaw')) {
      const outcome = encoding === 'utf-8' ? 'are read as windows-1252' : 'show as \ufffd'
      this.notes.set('flaw', `Some bytes from line ${this.line} on are not valid ${encoding ?? ''}, and ${outcome}. The option encoding names another one.`)
    }
    this.encoding = encoding
  }
}

/** Made apart from the passage, so that the index holds on to nothing of its text. */
function reloader(stream: ByteStream, start: number, end: number, encoding: string, parse: (text: string) => Records): RecordSegment['reload'] {
  return async signal => {
    const bytes = await stream.read(start, end, signal)
    return parse(decodeStrictly(bytes, encoding) ?? decodeFlawed(bytes, encoding))
  }
}
