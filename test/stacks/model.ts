// The plain model of a frame: { header, kinds, rows: [{ number, cells }] }. `kinds` says which source column each one is.

export const KINDS = ['id', 'key', 'word', 'code', 'share']
/** In a long text file these look like integers until a late row: `code` then becomes text, and `share` a float. */
export const WIDENING = ['code', 'share']
const WORDS = ['b', 'ab', null, '=b', 'B5', 'é', 'a,"b"', 'zz']

/** What a filter compares each kind with. A code is one character, so it compares alike as a number and as text. */
const LITERALS = { id: [3, 40, 700, 1100], key: [0, 2, 3, 6], word: ['b', 'ab', 'c', '=b'], code: ['0', '5', '8'], share: [1, 3, 10] }

export const pick = (items, choice) => items[choice % items.length]

export function sourceModel(length) {
  const rows = Array.from({ length }, (_, row) => ({
    number: row,
    cells: {
      id: row * 7919 % 10_007 % 5003,
      key: row % 11 === 4 ? null : row * 5 % 7,
      word: pick(WORDS, row * 3 + (row >> 4)),
      code: row === length - 2 ? 'x' : row % 13 === 3 ? null : String(row * 7 % 10),
      share: row === Math.floor(length * 0.9) ? 1.5 : row % 12,
    },
  }))
  return { header: KINDS, kinds: Object.fromEntries(KINDS.map(kind => [kind, kind])), rows }
}

/** The columns that a choice may name. */
export const columnsOf = model => model.header.filter(name => KINDS.includes(model.kinds[name]))

export function someColumns(model, choices) {
  return [...new Set(choices.map(choice => pick(columnsOf(model), choice)))]
}

export function sortKeys(model, choices) {
  const keys = choices.map(([column, isDescending]) => ({ column: pick(columnsOf(model), column), direction: isDescending ? 'descending' : 'ascending' }))
  return keys.filter((key, index) => keys.findIndex(({ column }) => column === key.column) === index)
}

/** Stable, with nulls last in both directions. */
export function sorted(rows, keys) {
  return rows.toSorted((first, second) => {
    for (const { column, direction } of keys) {
      const [a, b] = [first.cells[column], second.cells[column]]
      if (a !== b) return a === null ? 1 : b === null ? -1 : (a < b) === (direction === 'ascending') ? -1 : 1
    }
    return 0
  })
}

export const orderOf = keys => keys.reduceRight((thenBy, key) => ({ ...key, thenBy }), undefined)
export const keysOf = orderBy => orderBy ? [{ direction: 'ascending', ...orderBy }, ...keysOf(orderBy.thenBy)] : []
export const renumbered = rows => rows.map(({ cells }, number) => ({ number, cells }))

const COMPARISONS = { '>=': (a, b) => a >= b, '!=': (a, b) => a !== b, '<': (a, b) => a < b, '=': (a, b) => a === b, '>': (a, b) => a > b }

/** One test of a column: as a filter, as SQL, and as a function of a row. */
export function condition(model, [columnChoice, opChoice, valueChoice]) {
  const column = pick(columnsOf(model), columnChoice)
  const op = pick([...Object.keys(COMPARISONS), 'is not null', '!=', '>=', 'is null'], opChoice)
  if (!COMPARISONS[op]) return { filter: { column, op }, sql: `"${column}" ${op}`, passes: ({ cells }) => (cells[column] === null) === (op === 'is null') }
  const value = pick(LITERALS[model.kinds[column]], valueChoice)
  return {
    filter: { column, op, value },
    sql: `"${column}" ${op} ${typeof value === 'string' ? `'${value}'` : value}`,
    passes: ({ cells }) => cells[column] !== null && COMPARISONS[op](cells[column], value),
  }
}

/** For each set of values in order of first appearance, its rows. */
export function groups(rows, columns) {
  const found = new Map()
  for (const row of rows) {
    const key = JSON.stringify(columns.map(column => row.cells[column]))
    if (!found.has(key)) found.set(key, [])
    found.get(key).push(row)
  }
  return [...found.values()]
}
