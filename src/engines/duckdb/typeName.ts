import { typeArguments } from '../dialect/typeArguments.js'

/** A type as DESCRIBE writes it, taken apart. Arrays count as lists. */
export interface DuckType {
  /** LIST, STRUCT, MAP, or the name of a type that holds no others, without its arguments. */
  name: string
  /** All that was written for it. */
  text: string
  /** The name is empty where there is none. */
  children: { name: string, type: DuckType }[]
}

const QUOTED = /"(?:[^"]|"")*"|'(?:[^']|'')*'/
const NAMED = /^("(?:[^"]|"")*"|[^\s("]+) (.+)$/s
/** These begin with a word that is not a field's name. */
const SPACED_TYPE = /^(TIME|TIMESTAMP) WITH TIME ZONE/

function field(text: string): DuckType['children'][number] {
  const named = SPACED_TYPE.test(text) ? null : NAMED.exec(text)
  if (!named) return { name: '', type: parseType(text) }
  return { name: named[1].startsWith('"') ? named[1].slice(1, -1).replaceAll('""', '"') : named[1], type: parseType(named[2]) }
}

export function parseType(text: string): DuckType {
  const list = /^(.+)\[\d*\]$/s.exec(text)
  if (list) return { name: 'LIST', text, children: [{ name: 'element', type: parseType(list[1]) }] }
  const [, name = text, inside = ''] = /^([A-Z]+)\((.*)\)$/s.exec(text) ?? []
  const items = typeArguments(inside, QUOTED)
  if (name === 'MAP') return { name, text, children: items.map((item, index) => ({ name: index === 0 ? 'key' : 'value', type: parseType(item) })) }
  return { name, text, children: name === 'STRUCT' ? items.map(field) : [] }
}
