// Random stacks of views over every kind of source. Each job has to agree with a plain model.
// For a longer search: STACKS=100 STACKS_SEED=1 npx vitest run --project node test/stacks
import fc from 'fast-check'
import { parquetMetadata, parquetReadObjects } from 'hyparquet'
import { deepStrictEqual } from 'node:assert'
import { it } from 'vitest'
import { exportDataFrame, findCell, profileColumn } from 'hightable/dataframe'
import { exportParquet } from 'hightable/parquet'
import { sqlDataFrame } from 'hightable/sql'
import { buildStack, choices, inOrder, layers, orders, SOURCES } from './frames.ts'
import { columnsOf, groups, pick, someColumns, sorted, sourceModel } from './model.ts'

const { STACKS = 5, STACKS_SEED } = process.env

/** A code is a number or a text, by how far its file has been read. All other values are compared as they are. */
function plain(model, column, value) {
  return value === undefined || value === null ? null : model.kinds[column] === 'code' ? String(value) : value
}

const cellsOf = (rows, columns) => rows.map(({ cells }) => columns.map(column => cells[column]))

/** Row by row, so that a failure shows one row and not thousands. */
function expectRows(actual, expected) {
  for (const [row, values] of expected.entries()) deepStrictEqual({ row, values: actual[row] }, { row, values })
  deepStrictEqual({ rows: actual.length }, { rows: expected.length })
}

async function read({ frame, model }, rowStart, rowEnd, columns, orderBy) {
  await frame.fetch?.({ rowStart, rowEnd, columns, orderBy })
  return Array.from({ length: Math.min(rowEnd, frame.numRows) - rowStart }, (_, index) => {
    const at = { row: rowStart + index, orderBy }
    return [frame.getRowNumber(at).value, ...(columns ?? model.header).map(column => plain(model, column, frame.getCell({ ...at, column }).value))]
  })
}

const numbered = (rows, columns) => rows.map(({ number, cells }) => [number, ...columns.map(column => cells[column])])

/** A position from 0 to `length`, for a choice from 0 to 59. */
const place = (choice, length) => Math.round(choice / 59 * length)

function exportScope(stack, { order, columns, places }) {
  const { orderBy, rows } = inOrder(stack, order)
  const names = columns && someColumns(stack.model, columns)
  const edges = [...new Set(places?.map(choice => place(choice, rows.length)))].sort((a, b) => a - b)
  const ranges = edges.flatMap((end, index) => index % 2 === 1 ? [{ start: edges[index - 1], end }] : [])
  const header = names ?? stack.model.header
  const expected = cellsOf(places ? ranges.flatMap(({ start, end }) => rows.slice(start, end)) : rows, header)
  return { options: { orderBy, columns: names, selection: places && { ranges } }, header, expected }
}

function csvField(value) {
  const text = String(value ?? '').replace(/^=/, '\'=')
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** These read what they have fetched, which another job's fetch may push out. */
const READS = {
  async window(stack, { order, columns, places = [0] }) {
    const { orderBy, rows } = inOrder(stack, order)
    const names = columns && someColumns(stack.model, columns)
    const rowStart = place(places[0], rows.length)
    const rowEnd = Math.min(rowStart + 48, rows.length)
    expectRows(await read(stack, rowStart, rowEnd, names, orderBy), numbered(rows.slice(rowStart, rowEnd), names ?? stack.model.header))
    if (stack.frame.complete !== false) deepStrictEqual({ numRows: stack.frame.numRows }, { numRows: rows.length })
  },

  async everyRow(stack, { order }) {
    const { frame, model } = stack
    const { orderBy, rows } = inOrder(stack, order)
    const rowEnd = rows.length + (frame.complete === false ? 1 : 0)
    expectRows(await read(stack, 0, rowEnd, model.header, orderBy), numbered(rows, model.header))
    deepStrictEqual([frame.header, frame.numRows, frame.complete ?? true], [model.header, rows.length, true])
  },

  async rowNumbers(stack, { order }) {
    const { orderBy, rows } = inOrder(stack, order)
    expectRows(await read(stack, 0, rows.length, [], orderBy), numbered(rows, []))
  },
}

const JOBS = {
  async locateRows(stack, { order, places = [59, 0] }) {
    const { orderBy, rows } = inOrder(stack, order)
    if (!stack.frame.locateRows || rows.length === 0) return
    const positions = places.map(choice => place(choice, rows.length - 1))
    deepStrictEqual(Array.from(await stack.frame.locateRows({ rowNumbers: positions.map(row => rows[row].number), orderBy })), positions)
  },

  async findCell(stack, { order, columns, places, choice, flag: backwards }) {
    const { orderBy, rows } = inOrder(stack, order)
    const names = columns && someColumns(stack.model, columns)
    const searched = names ?? stack.model.header
    const text = pick(['x', '1.5', 'b5', 'É', '49', 'null', 'absent'], choice)
    const after = places && rows.length > 0 ? { row: place(places[0], rows.length - 1), column: pick(searched, choice) } : undefined
    const cells = rows.flatMap(({ cells }, row) => searched.map(column => ({ row, column, value: cells[column] })))
    if (backwards) cells.reverse()
    const start = after ? cells.findIndex(({ row, column }) => row === after.row && column === after.column) + 1 : 0
    const match = cells.slice(start).find(({ value }) => String(value).toLowerCase().includes(text.toLowerCase()))
    deepStrictEqual(await findCell(stack.frame, { text, after, backwards, columns: names, orderBy }), match && { row: match.row, column: match.column })
  },

  async profileColumn({ frame, model }, { choice }) {
    const column = pick(columnsOf(model), choice)
    const values = sorted(model.rows, [{ column, direction: 'ascending' }]).map(({ cells }) => cells[column]).filter(value => value !== null)
    const { count, nulls, min, max, histogram, topValues, distinct } = await profileColumn(frame, column)
    deepStrictEqual(
      [count, nulls, plain(model, column, min), plain(model, column, max)],
      [model.rows.length, model.rows.length - values.length, values.at(0) ?? null, values.at(-1) ?? null],
    )
    if (histogram) deepStrictEqual(histogram.reduce((sum, bin) => sum + bin.count, 0), values.length)
    else deepStrictEqual([distinct, topValues.length], [new Set(values).size, Math.min(10, new Set(values).size)])
    for (const top of topValues ?? []) deepStrictEqual(top.count, values.filter(value => value === plain(model, column, top.value)).length)
  },

  async groupBy({ frame, model }, { choice, columns = [0] }) {
    const [key, counted] = [choice, columns[0]].map(choice => pick(columnsOf(model), choice))
    const result = await sqlDataFrame({ query: `SELECT "${key}" AS a, count(*) AS b, count("${counted}") AS c FROM t GROUP BY 1`, tables: { t: frame } })
    try {
      const expected = groups(model.rows, [key]).map((rows, number) =>
        [number, rows[0].cells[key], rows.length, rows.filter(({ cells }) => cells[counted] !== null).length])
      await result.fetch({ rowStart: 0, rowEnd: 1 })
      deepStrictEqual([result.numRows, result.complete], [expected.length, true])
      expectRows(await read({ frame: result, model: { header: result.header, kinds: { a: model.kinds[key] } } }, 0, expected.length), expected)
    } finally {
      result.close()
    }
  },

  async exportCsv(stack, choice) {
    const { options, header, expected } = exportScope(stack, choice)
    const counts = []
    const text = await new Response(exportDataFrame(stack.frame, { ...options, format: 'csv', onEscape: count => counts.push(count) })).text()
    expectRows(text.split('\n'), [...[header, ...expected].map(values => values.map(csvField).join()), ''])
    const escaped = expected.flat().filter(value => value === '=b').length
    deepStrictEqual(counts, escaped > 0 ? [escaped] : [])
  },

  async exportJsonl(stack, choice) {
    const { options, header, expected } = exportScope(stack, choice)
    const text = await new Response(exportDataFrame(stack.frame, { ...options, format: 'jsonl' })).text()
    const records = text.split('\n').slice(0, -1).map(line => JSON.parse(line))
    const entries = records.map(record => Object.entries(record).map(([column, value]) => [column, plain(stack.model, column, value)]))
    expectRows(entries, expected.map(values => values.map((value, index) => [header[index], value])))
    // A column has one type from the first line to the last.
    for (const column of header) deepStrictEqual(new Set(records.flatMap(record => record[column] ?? []).map(value => typeof value)).size <= 1, true)
  },

  async exportParquet(stack, choice) {
    const { options, header, expected } = exportScope(stack, choice)
    const file = await new Response(exportParquet(stack.frame, options)).arrayBuffer()
    deepStrictEqual(parquetMetadata(file).schema.slice(1).map(({ name }) => name), header)
    const valueOf = (column, value) => plain(stack.model, column, typeof value === 'bigint' ? Number(value) : value)
    expectRows((await parquetReadObjects({ file })).map(record => header.map(column => valueOf(column, record[column]))), expected)
  },
}

const maybe = arbitrary => fc.option(arbitrary, { nil: undefined, freq: 2 })
const NAMES = Object.keys({ ...READS, ...JOBS })
const jobChoice = fc.record({ order: orders, columns: maybe(choices(1, 3)), places: maybe(choices(1, 5)), choice: fc.nat(59), flag: fc.boolean() })

function cases(isLate) {
  return fc.record({
    // Past 1,024 rows a scan of a view takes another path.
    length: isLate ? fc.constantFrom(1300, 80, 2100) : fc.constantFrom(70, 8, 1300, 1300, 2100),
    layers: fc.array(layers, { maxLength: 4, size: 'max' }),
    // Only the first job finds the stack unread, so each has to get that turn.
    names: fc.shuffledSubarray(NAMES, isLate ? { minLength: 1, maxLength: 4 } : { minLength: NAMES.length }),
    choices: fc.array(jobChoice, { minLength: NAMES.length, maxLength: NAMES.length }),
    atOnce: fc.boolean(),
  })
}

async function check(source, { length, layers, names, choices, atOnce }) {
  const steps = [`${source} of ${length} rows`]
  const opened = []
  try {
    const stack = await buildStack(source, sourceModel(length), layers, steps, opened)
    const run = name => (READS[name] ?? JOBS[name])(stack, choices[names.indexOf(name)]).catch(error => {
      steps.push(`FAILED: ${name} ${JSON.stringify(choices[names.indexOf(name)])}, ${atOnce ? 'at once with the others' : `in the order ${names}`}`)
      throw error
    })
    if (atOnce) await Promise.all(names.filter(name => JOBS[name]).map(run))
    for (const name of names) if (!atOnce || READS[name]) await run(name)
  } catch (cause) {
    throw new Error(`${steps.join('\n')}\n${cause.stack.replace(/\.{99,}/g, '…')}`, { cause })
  } finally {
    for (const frame of opened.reverse()) frame.close?.()
  }
}

it.each(Object.keys(SOURCES).map((source, index) => [source, index]))('every job agrees with the model on stacks over %s', async (source, index) => {
  const isLate = source.startsWith('late')
  const seed = Number(STACKS_SEED ?? fc.readConfigureGlobal().seed) * 100 + index
  const numRuns = Number(STACKS) * (isLate ? 4 : source === 'parquet' ? 2 : 1)
  await fc.assert(fc.asyncProperty(cases(isLate), choice => check(source, choice)), { seed, numRuns, unbiased: true, endOnFailure: true })
}, Number(STACKS) * 20_000)
