import type { ColumnType } from '../../values/columnType.js'
import { exactText } from '../../values/formatValue.js'
import { printable } from '../terminal.js'

/** The start of a tag, of a link's address or of an entity. */
const OPENERS = /<(?=[a-z/!?])|(?<=\])\(|&(?=#?\w+;)/gi
/** These mean something only in pairs. An underscore inside a word never does. */
const PAIRED = [/\*/g, /`/g, /~/g, /(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu]

/** Text that stays text in a table's cell. No more is escaped than that takes, since a model reads it as it is written. */
export function escaped(text: string): string {
  const plain = PAIRED.reduce(
    (text, mark) => (text.match(mark)?.length ?? 0) > 1 ? text.replace(mark, '\\$&') : text,
    text.replace(/[\\|]/g, '\\$&').replace(OPENERS, '\\$&'),
  )
  return printable(plain)
}

/** Counts code points, so that none is split. */
function firstCharacters(text: string, count: number): string {
  return text.length <= count ? text : Array.from(text.slice(0, 2 * count)).slice(0, count).join('')
}

export function markdownTable(columns: { name: string, type?: ColumnType }[], rows: unknown[][], maxCharacters = Infinity): string {
  const cutColumns = new Set<number>()

  function cell(value: unknown, index: number): string {
    if (value === null || value === undefined) return 'null'
    const text = exactText(value, columns[index].type)
    // Set apart from a null.
    if (text === 'null') return '`null`'
    const kept = firstCharacters(text, maxCharacters)
    if (kept.length === text.length) return escaped(text)
    cutColumns.add(index)
    return `${escaped(kept)}…`
  }

  const body = rows.map(row => row.map(cell))
  const headings = columns.map(({ name }, index) => escaped(name) + (cutColumns.has(index) ? ' (truncated)' : ''))
  return [headings, columns.map(() => '---'), ...body].map(cells => `| ${cells.join(' | ')} |`).join('\n')
}
