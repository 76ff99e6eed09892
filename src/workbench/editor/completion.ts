import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete'
import { KEYWORDS, quoted, sqlName } from '../text/names.js'
import { definedNames, knownTable, tablePlaces, tableReferences, type TableReference } from '../text/tableReferences.js'
import { grammarOf, tokenize, type Token } from '../text/tokens.js'

/** What a query can name. */
export interface Catalog {
  /** The columns of each table, as far as they are known. */
  tables: Map<string, string[]>
  functions: string[]
}

const COMMON_FUNCTIONS = ['abs', 'avg', 'coalesce', 'concat', 'count', 'length', 'lower', 'max', 'min', 'replace', 'round', 'substring', 'sum', 'trim', 'upper']

/** `detail` is the table of a column. */
interface Name { label: string, detail?: string }

const named = (name: string): TableReference => ({ path: name, name })

function columnsOf(table: TableReference, { tables }: Catalog): Name[] {
  const detail = knownTable(table, [...tables.keys()])
  return detail === undefined ? [] : (tables.get(detail) ?? []).map(label => ({ label, detail }))
}

/** The names that fit at `tokens[index]`. Keywords and functions fit only in an expression. */
function namesAt(tokens: Token[], index: number, catalog: Catalog): { names: Name[], place: 'table' | 'member' | 'expression' } {
  if (tablePlaces(tokens).includes(index)) {
    return { names: [...catalog.tables.keys(), ...definedNames(tokens)].map(label => ({ label })), place: 'table' }
  }
  const references = tableReferences(tokens)
  if (index >= 2 && grammarOf(tokens[index - 1]) === '.') {
    const owner = tokens[index - 2].text
    const aliased = references.find(({ alias }) => alias?.toLowerCase() === owner.toLowerCase())
    return { names: columnsOf(aliased ?? named(owner), catalog), place: 'member' }
  }
  const read = references.flatMap(table => columnsOf(table, catalog))
  // SELECT is written before FROM.
  const columns = read.length > 0 ? read : [...catalog.tables.keys()].flatMap(name => columnsOf(named(name), catalog))
  return { names: [...columns, ...references.map(({ name, alias }) => ({ label: alias ?? name }))], place: 'expression' }
}

function wordsOf({ functions }: Catalog): Completion[] {
  return [
    ...functions.map(label => ({ label, detail: '()' })),
    ...COMMON_FUNCTIONS.map(name => ({ label: name.toUpperCase(), detail: '()', boost: -2 })),
    ...KEYWORDS.map(word => ({ label: word.toUpperCase(), boost: -1 })),
  ]
}

/** Tables after FROM and JOIN, a table's columns after its name and a dot, and elsewhere the columns of the tables read, and keywords. */
export function completeSql({ state, pos, explicit }: CompletionContext, catalog: Catalog): CompletionResult | null {
  const all = tokenize(state.doc.toString())
  const typed = all.find(({ kind, start, end, isOpen }) => kind !== 'mark' && start < pos && (pos < end || pos === end && (isOpen || kind === 'word')))
  if (typed?.kind === 'comment' || typed?.kind === 'word' && /^\d/.test(typed.text)) return null
  const tokens = all.filter(token => token.kind !== 'comment')
  const { names, place } = namesAt(tokens, tokens.filter(token => token !== typed && token.end <= pos).length, catalog)
  const isAfterDot = place === 'member' && state.sliceDoc(pos - 1, pos) === '.'
  if (typed ? typed.kind === 'string' && place !== 'table' : !explicit && !isAfterDot) return null

  const quote = typed && typed.kind !== 'word' ? state.sliceDoc(typed.start, typed.start + 1) : undefined
  const options = [...new Map([...names].reverse().map(name => [name.label, name])).values()].map(({ label, detail }): Completion => ({
    label,
    detail,
    // In an expression a table's name is only the way to a column, so columns come first.
    boost: detail === undefined ? 1 : 2,
    apply(view, _completion, from, to) {
      const insert = quote ? quoted(label, quote) : sqlName(label)
      // Only the text up to the cursor is matched, but the whole token goes. One with no closing quote has swallowed what follows.
      const start = quote ? from - 1 : from
      const end = typed && !typed.isOpen ? to + typed.end - pos : to
      view.dispatch({ changes: { from: start, to: end, insert }, selection: { anchor: start + insert.length }, userEvent: 'input.complete', scrollIntoView: true })
    },
  }))
  return { from: typed ? typed.start + (quote ? 1 : 0) : pos, options: place === 'expression' && !quote ? [...options, ...wordsOf(catalog)] : options }
}
