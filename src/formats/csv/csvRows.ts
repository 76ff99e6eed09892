import Papa from 'papaparse'

export interface Dialect {
  delimiter: string
  quote: string | false
  escape: 'double' | 'backslash'
  trim: boolean
}

/** Text as papaparse can take it. */
interface Mended {
  /** With `\n` between records, and every field that starts with a quote well formed. */
  text: string
  /** Where the fields start whose quotes were not. */
  strays: number[]
  /** How much of the original is whole records. */
  wholeLength: number
}

function isLineEnd(character: string | undefined): boolean {
  return character === '\n' || character === '\r'
}

/** Walks the quotes of a text. Left alone, papaparse knows one kind of line end, and lets a stray quote swallow rows. */
class QuoteWalk {
  private readonly parts: string[] = []
  private readonly strays: number[] = []
  /** All before this has gone to `parts`. */
  private copied = 0
  /** Quoted fields with a line break in them, as start and end, where no record can end. */
  private readonly multiline: [number, number][] = []
  private readonly hasReturns: boolean
  private readonly lineEnds = /[\r\n]|$/g
  private lineEnd = -1

  constructor(private readonly text: string, private readonly dialect: Dialect, private readonly quote: string) {
    this.hasReturns = text.includes('\r')
  }

  /** Unless the text `isWhole`, a quote that is still open at its end may close later. */
  run(isWhole: boolean): Mended {
    const { text, quote, dialect } = this
    let limit = text.length
    for (let open = dialect.quote ? text.indexOf(quote) : -1; open >= 0;) {
      const start = this.fieldStart(open)
      let end = open + 1
      if (start >= 0) {
        const close = this.closingQuote(open)
        if (!isWhole && (close < 0 || this.skipSpaces(close + 1) + dialect.delimiter.length > text.length)) {
          limit = open
          break
        }
        end = close < 0 ? -1 : this.fieldEnd(close)
        if (end < 0) end = this.mendStray(start, open)
        else this.keepQuoted(start, open, close, end)
      }
      open = text.indexOf(quote, end)
    }
    this.copyTo(text.length)
    return { text: this.parts.join(''), strays: this.strays, wholeLength: isWhole ? text.length : this.recordEndBefore(limit) }
  }

  /** -1 for a quote inside a field, which is plain text. */
  private fieldStart(open: number): number {
    const { text, dialect: { delimiter, trim } } = this
    let start = open
    while (trim && text[start - 1] === ' ' && !text.endsWith(delimiter, start)) start--
    return start === 0 || isLineEnd(text[start - 1]) || text.endsWith(delimiter, start) ? start : -1
  }

  private closingQuote(open: number): number {
    const { text, quote } = this
    for (let at = text.indexOf(quote, open + 1); at >= 0; at = text.indexOf(quote, at + 1)) {
      let before = at
      while (this.dialect.escape === 'backslash' && text[before - 1] === '\\') before--
      if ((at - before) % 2 === 1) continue
      if (text[at + 1] !== quote) return at
      at++
    }
    return -1
  }

  private skipSpaces(from: number): number {
    while (this.text[from] === ' ' && !this.text.startsWith(this.dialect.delimiter, from)) from++
    return from
  }

  /** -1 if more of the field follows the quote. */
  private fieldEnd(close: number): number {
    const end = this.skipSpaces(close + 1)
    return end === this.text.length || isLineEnd(this.text[end]) || this.text.startsWith(this.dialect.delimiter, end) ? end : -1
  }

  private lineEndAfter(at: number): number {
    if (at > this.lineEnd) {
      this.lineEnds.lastIndex = at
      this.lineEnd = this.lineEnds.exec(this.text)?.index ?? this.text.length
    }
    return this.lineEnd
  }

  private keepQuoted(start: number, open: number, close: number, end: number): void {
    const { text, quote, dialect } = this
    const isMultiline = this.lineEndAfter(open) < close
    if (isMultiline) this.multiline.push([open, close])
    if (!isMultiline && !dialect.trim && end === close + 1 && dialect.escape === 'double') return
    const inner = text.slice(open + 1, close)
    const unescape = (pair: string): string => pair[1] === quote ? quote + quote : pair[1] === '\\' ? '\\' : pair
    this.replace(start, end, dialect.escape === 'double' ? inner : inner.replace(/\\./g, unescape))
  }

  /** Looks no further than its line, so the result does not depend on where the text is cut. */
  private mendStray(start: number, open: number): number {
    const { text, quote, dialect: { delimiter } } = this
    const line = text.slice(open, this.lineEndAfter(open))
    this.strays.push(start)
    // As in "say "hi", please": the field is quoted, and those inside were not doubled.
    let close = line.indexOf(quote, 1)
    for (let isInner = true; close >= 0 && this.fieldStart(open + close) < 0; close = line.indexOf(quote, close + 1), isInner = !isInner) {
      const end = this.fieldEnd(open + close)
      if (end < 0 || !isInner && line.includes(quote, close + 1) && this.fieldStart(open + line.indexOf(quote, close + 1)) < 0) continue
      this.replace(start, end, line.slice(1, close).replaceAll(quote, quote + quote))
      return end
    }
    const length = line.includes(delimiter) ? line.indexOf(delimiter) : line.length
    this.replace(start, open + length, line.slice(0, length).replaceAll(quote, quote + quote))
    return open + length
  }

  private replace(start: number, end: number, inner: string): void {
    this.copyTo(start)
    this.parts.push(this.quote, inner, this.quote)
    this.copied = end
  }

  private copyTo(end: number): void {
    const { delimiter, trim } = this.dialect
    let part = this.text.slice(this.copied, end)
    if (this.hasReturns) part = part.replace(/\r+\n?/g, ends => ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length))
    // Here, where it is known what is outside quotes.
    if (trim) part = part.split('\n').map(line => line.split(delimiter).map(field => field.replace(/^ +|(?<! ) +$/g, '')).join(delimiter)).join('\n')
    this.parts.push(part)
    this.copied = end
  }

  private recordEndBefore(limit: number): number {
    const { text, multiline } = this
    // A return at the very end may be the first half of a line end.
    if (limit === text.length) while (text[limit - 1] === '\r') limit--
    for (let at = limit - 1; at >= 0; at--) {
      const [open, close] = multiline.at(-1) ?? [-1, -1]
      if (at <= close) {
        at = open
        multiline.pop()
      } else if (isLineEnd(text[at])) {
        return at + 1
      }
    }
    return 0
  }
}

/** How much of a text that may end anywhere is whole records. */
export function wholeCsvLength(text: string, dialect: Dialect): number {
  return new QuoteWalk(text, dialect, dialect.quote || '"').run(false).wholeLength
}

/** The fields of whole records, and the offsets of those whose quotes had to be taken as text. */
export function csvRows(text: string, dialect: Dialect): { rows: string[][], strays: number[] } {
  const { delimiter, quote } = dialect
  const mended = new QuoteWalk(text, dialect, quote || '"').run(true)
  // The empty line in front keeps papaparse from dropping a U+FEFF that starts the first value.
  const { data } = Papa.parse<string[]>(`\n${mended.text}`, { delimiter, newline: '\n', quoteChar: quote || '"', fastMode: quote ? undefined : true })
  const rows = data.slice(1, mended.text === '' || mended.text.endsWith('\n') ? -1 : undefined)
  return { rows, strays: mended.strays }
}
