export type Attributes = Partial<Record<string, string>>

const PIECE_CHARACTERS = 2 ** 20
const MAX_PIECE_CHARACTERS = 64 * 2 ** 20
const ENTITIES: Attributes = { amp: '&', lt: '<', gt: '>', quot: '"', apos: '\'' }

function unescaped(text: string): string {
  return text.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|(\w+));/gi, (entity, code: string | undefined, name: string) => {
    return code ? String.fromCodePoint(Number(`0${code}`)) : ENTITIES[name] ?? entity
  })
}

/** The attributes of each element with that name. Both kinds of name lose their namespace prefix. */
export function tagsNamed(xml: string, name: string): Attributes[] {
  return Array.from(xml.matchAll(new RegExp(`<(?:\\w+:)?${name}(\\s(?:"[^"<]*"|'[^'<]*'|[^"'<>])*)?/?>`, 'g')), ([, attributes = '']) => {
    const pairs = attributes.matchAll(/\s(?:\w+:)?(\w+)\s*=\s*(["'])(.*?)\2/gs)
    return Object.fromEntries(Array.from(pairs, ([, key, , value]) => [key, unescaped(value)]))
  })
}

/** What the first element with that name holds. */
export function contentOf(xml: string, name: string): string {
  const open = new RegExp(`<(?:\\w+:)?${name}(?:\\s[^<>]*)?>`).exec(xml)
  const end = xml.search(new RegExp(`</(?:\\w+:)?${name}>`))
  return open && end >= 0 ? xml.slice(open.index + open[0].length, end) : ''
}

/** Joins and cuts a stream of XML such that each piece but the last ends with an element of that name. */
export function* piecesOf(texts: Iterable<string>, name: string): Generator<string, void> {
  const closing = new RegExp(`</(?:\\w+:)?${name}>`, 'g')
  let held = ''
  for (const text of texts) {
    let end = 0
    // A tag that is split between two texts is passed over, and a later one ends the piece.
    if (held.length + text.length >= PIECE_CHARACTERS) while (closing.test(text)) end = closing.lastIndex
    if (end > 0) yield held + text.slice(0, end)
    held = (end > 0 ? '' : held) + text.slice(end)
    if (held.length > MAX_PIECE_CHARACTERS) throw new Error('This workbook has a row or a text of more than 64 MiB, which is the limit.')
  }
  yield held
}
