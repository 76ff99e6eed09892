// Every kind of source and of view, each built beside its model.
import fc from 'fast-check'
import { parquetWriteBuffer } from 'hyparquet-writer'
import Papa from 'papaparse'
import {
  arrayDataFrame,
  convertDescriptorsToDataFrame,
  convertV1ToDataFrame,
  filterDataFrame,
  pagedDataFrame,
  sortableDataFrame,
  streamDataFrame,
} from 'hightable/dataframe'
import { openDataFrame } from 'hightable/files'
import { parquetDataFrame } from 'hightable/parquet'
import { sqlDataFrame } from 'hightable/sql'
import { columnsOf, condition, groups, keysOf, orderOf, pick, renumbered, someColumns, sorted, sortKeys, WIDENING } from './model.ts'

const recordsOf = ({ rows }) => rows.map(({ cells }) => cells)
const csvOf = model => Papa.unparse({ fields: model.header, data: recordsOf(model) }, { newline: '\n' })

/** A text file is opened by its first megabyte or so. A few long cells put the rows that widen it beyond that. */
function padded(model) {
  const stride = Math.floor(model.rows.length / 8)
  const rows = model.rows.map(({ number, cells }) => ({ number, cells: { ...cells, pad: '.'.repeat(number % stride === 0 ? 200_000 : 1) } }))
  return { header: [...model.header, 'pad'], kinds: model.kinds, rows }
}

async function lateFile(model, name, textOf) {
  const long = padded(model)
  const frame = await openDataFrame(new File([textOf(long)], name))
  if (frame.complete || frame.columnTypes.share.kind !== 'integer') throw new Error('The file has to be too long for its types to be known.')
  return { frame, model: long, file: frame }
}

function paged(model, options) {
  const fetchPage = async ({ rowStart, rowEnd, orderBy }) =>
    sorted(model.rows, keysOf(orderBy)).slice(rowStart, rowEnd).map(({ number, cells }) => ({ ...cells, number }))
  return pagedDataFrame({ header: model.header, fetchPage, rowNumberOf: row => row.number, ...options })
}

function legacy(model, members) {
  const rows = ({ start, end }) => model.rows.slice(start, end).map(({ number, cells }) => ({
    index: Promise.resolve(number),
    cells: Object.fromEntries(model.header.map(name => [name, Promise.resolve(cells[name])])),
  }))
  return convertV1ToDataFrame({ header: model.header, numRows: model.rows.length, rows, ...members })
}

function atHand({ header, rows }) {
  return { header, numRows: rows.length, getRowNumber: ({ row }) => ({ value: row }), getCell: ({ row, column }) => ({ value: rows[row].cells[column] }) }
}

/** It holds only its latest fetch, the least that the contract allows. */
function forgetful(model) {
  const { getCell, getRowNumber, ...shape } = atHand(model)
  let held = { rowStart: 0, rowEnd: 0 }
  const has = ({ row }) => row >= held.rowStart && row < held.rowEnd
  return {
    ...shape,
    getRowNumber: at => has(at) ? getRowNumber(at) : undefined,
    getCell: at => has(at) && (held.columns?.includes(at.column) ?? true) ? getCell(at) : undefined,
    async fetch(want) { held = await want },
  }
}

const PARQUET_TYPES = { id: 'INT32', key: 'INT32', word: 'STRING', code: 'STRING', share: 'DOUBLE' }

/** Each gives a frame of the model, or `{ frame, model, file }`. */
export const SOURCES = {
  array: model => arrayDataFrame(recordsOf(model)),
  paged: model => paged(model, { numRows: model.rows.length, pageSize: 300, maxCacheBytes: 0 }),
  pagedToItsEnd: model => paged(model, { pageSize: 130 }),
  pagedAndSorted: model => paged(model, { numRows: model.rows.length, pageSize: 500, multiSort: true }),
  stream: model => streamDataFrame({ header: model.header, rows: (async function* () { yield* recordsOf(model) })() }),
  legacy,
  legacyWithColumns: model => legacy(model, { getColumn: async ({ column, start, end }) => model.rows.slice(start, end).map(({ cells }) => cells[column]) }),
  descriptors: model => convertDescriptorsToDataFrame({ ...forgetful(model), header: undefined, columnDescriptors: model.header.map(name => ({ name })) }),
  ownAtHand: atHand,
  ownForgetful: forgetful,
  csv: model => openDataFrame(new File([csvOf(model)], 'short.csv')),
  lateCsv: model => lateFile(model, 'long.csv', csvOf),
  lateJson: model => lateFile(model, 'long.jsonl', long => recordsOf(long).map(record => JSON.stringify(record)).join('\n')),
  parquet(model) {
    const columnData = model.header.map(name => ({ name, type: PARQUET_TYPES[name], data: model.rows.map(({ cells }) => cells[name]) }))
    return parquetDataFrame(parquetWriteBuffer({ columnData, rowGroupSize: 400 }))
  },
}

const choice = fc.nat(59)
export const choices = (minLength, maxLength) => fc.array(choice, { minLength, maxLength })
export const orders = fc.array(fc.tuple(choice, fc.boolean()), { maxLength: 2 })
const test = fc.tuple(choice, choice, choice)
const maybe = arbitrary => fc.option(arbitrary, { nil: undefined, freq: 2 })
const layer = (kind, members) => fc.record({ kind: fc.constant(kind), ...members })
const maxCacheBytes = fc.constantFrom(undefined, 0)

export const layers = fc.oneof(
  { weight: 2, arbitrary: layer('sort', { maxCacheBytes }) },
  { weight: 3, arbitrary: layer('filter', { tests: fc.array(test, { minLength: 1, maxLength: 2 }), maxCacheBytes }) },
  { weight: 4, arbitrary: layer('sql', {
    columns: maybe(choices(1, 4)),
    naming: fc.constantFrom('same', 'new', 'swapped'),
    form: fc.constantFrom('view', 'view', 'view', 'computed', 'grouped'),
    where: maybe(test),
    order: maybe(orders),
    limit: maybe(fc.constantFrom(1200, 1200, 50, 50, 1, 0, 9999)),
    offset: maybe(fc.constantFrom(1, 5, 30, 1030)),
  }) },
  layer('spread', { columns: maybe(choices(1, 4)) }),
  layer('wrap', { how: fc.constantFrom('own', 'inherit', 'proxy') }),
)

function projected(model, pairs) {
  return {
    header: pairs.map(([name]) => name),
    kinds: Object.fromEntries(pairs.map(([name, from]) => [name, model.kinds[from]])),
    rows: model.rows.map(({ number, cells }) => ({ number, cells: Object.fromEntries(pairs.map(([name, from]) => [name, cells[from]])) })),
  }
}

/** Pairs of a name in the result and the column that it shows. A new name may be that of another column of the table. */
function selectList(model, { columns, naming }) {
  if (!columns) return model.header.map(name => [name, name])
  if (naming === 'new') return columns.map((choice, index) => [`c${index}`, pick(columnsOf(model), choice)])
  const names = someColumns(model, columns)
  return names.map((name, index) => [naming === 'same' ? name : pick(names, index + 1), name])
}

const widens = (model, columns) => columns.some(column => WIDENING.includes(model.kinds[column]))

/** Each gives the members of the stack that change. `mayMove` says that a type that widens may change which rows there are. */
const VIEWS = {
  sort: ({ frame }, { maxCacheBytes }) => ({ frame: sortableDataFrame(frame, { maxCacheBytes }) }),

  filter({ frame, model, mayMove }, { tests, maxCacheBytes }) {
    const parts = tests.map(test => condition(model, test))
    const filter = { or: parts.map(part => part.filter) }
    return {
      frame: filterDataFrame(frame, filter, { maxCacheBytes }),
      model: { ...model, rows: model.rows.filter(row => parts.some(({ passes }) => passes(row))) },
      mayMove: mayMove || widens(model, filter.or.map(({ column }) => column)),
      text: JSON.stringify(filter),
    }
  },

  async sql({ frame, model, file, mayMove }, choice) {
    const { form, limit, offset = 0 } = choice
    const pairs = selectList(model, choice)
    const read = [...new Set(pairs.map(([, from]) => from))]
    const where = choice.where && condition(model, choice.where)
    const keys = sortKeys(form === 'grouped' ? { ...model, header: read } : model, choice.order ?? [])
    const query = [
      `SELECT ${pairs.map(([name, from]) => `${form === 'computed' ? `COALESCE(t."${from}", NULL)` : `t."${from}"`} AS "${name}"`).join(', ')} FROM t`,
      where && `WHERE t.${where.sql}`,
      form === 'grouped' && `GROUP BY ${read.map(name => `t."${name}"`).join(', ')}`,
      keys.length > 0 && `ORDER BY ${keys.map(({ column, direction }) => `t."${column}" ${direction === 'ascending' ? 'ASC' : 'DESC'}`).join(', ')}`,
      limit !== undefined && `LIMIT ${limit}`,
      offset > 0 && `OFFSET ${offset}`,
    ].filter(Boolean).join(' ')
    const moves = mayMove || where && widens(model, [where.filter.column])
    // A streaming query stops, as documented, if a type that it depends on widens under it.
    if (form === 'computed' && keys.length === 0 && (moves || widens(model, read))) await file?.finish()
    let rows = where ? model.rows.filter(where.passes) : model.rows
    if (form === 'grouped') rows = groups(rows, read).map(([first]) => first)
    rows = renumbered(sorted(rows, keys).slice(offset, offset + (limit ?? Infinity)))
    return { frame: await sqlDataFrame({ query, tables: { t: frame } }), model: projected({ ...model, rows }, pairs), mayMove: moves, text: query }
  },

  async spread({ frame, model, file }, { columns }) {
    // A copy does not follow a frame that grows.
    await file?.finish()
    if (frame.complete === false) await frame.fetch({ rowStart: 0, rowEnd: model.rows.length + 1, columns: [] })
    // As a spread, but with what a wrapper inherits too.
    const copy = {}
    for (const name in frame) copy[name] = frame[name]
    if (!columns) return { frame: copy }
    const header = someColumns(model, columns)
    return { frame: { ...copy, header }, model: projected(model, header.map(name => [name, name])), text: header.join() }
  },

  wrap({ frame }, { how }) {
    if (how === 'inherit') return { frame: Object.create(frame), text: how }
    if (how === 'proxy') return { frame: new Proxy(frame, {}), text: how }
    const own = {}
    for (const name of ['header', 'numRows', 'complete', 'columnTypes', 'sortable', 'multiSort', 'eventTarget']) {
      Object.defineProperty(own, name, { enumerable: true, get: () => frame[name] })
    }
    for (const name of ['getCell', 'getRowNumber', 'fetch', 'locateRows']) own[name] = frame[name] && (argument => frame[name](argument))
    return { frame: own, text: how }
  },
}

/** Builds a stack from the bottom up. `steps` gets a line for each layer, and `opened` each frame. */
export async function buildStack(source, model, chosen, steps, opened) {
  const made = await SOURCES[source](model)
  let stack = 'frame' in made ? made : { frame: made, model }
  opened.push(stack.frame)
  for (const layer of chosen) {
    const { text = '', ...changed } = await VIEWS[layer.kind](stack, layer)
    stack = { ...stack, ...changed }
    steps.push(`${layer.kind} ${text}`)
    opened.push(stack.frame)
  }
  return stack
}

/** The order that a choice stands for, if the frame takes one, with the model's rows in it. */
export function inOrder({ frame, model }, choice) {
  const keys = frame.multiSort ? sortKeys(model, choice) : []
  return { orderBy: orderOf(keys), rows: sorted(model.rows, keys) }
}
