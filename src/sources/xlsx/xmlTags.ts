export type Attributes = Partial<Record<string, string>>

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
  const start = xml.search(new RegExp(`<(?:\\w+:)?${name}[\\s>]`))
  const end = xml.search(new RegExp(`</(?:\\w+:)?${name}>`))
  return start < 0 || end < 0 ? '' : xml.slice(start, end)
}
