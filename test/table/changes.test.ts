import fc from 'fast-check'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { arrayDataFrame, filterDataFrame, findCell, pagedDataFrame, sortableDataFrame } from 'hightable/dataframe'
import { sqlDataFrame } from 'hightable/sql'
import { sortedRecords } from '../frames/contractSuite.ts'
import { eventLog, forgetfulFrame, rowNumbers, tick } from '../frames/sources.ts'
import { readColumn } from '../support/readRows.ts'

const HEADER = ['id', 'a', 'b']
const recordsOf = length => Array.from({ length }, (_, id) => ({ id, a: id * 7919 % 1009, b: id % 5 }))
const byA = { column: 'a' }
const sleep = millis => new Promise(resolve => setTimeout(resolve, millis))

/** A user's frame over records that it has at hand. It counts the cells that are read. */
function liveFrame(records) {
  const frame = {
    header: HEADER,
    get numRows() { return records.length },
    reads: 0,
    eventTarget: new EventTarget(),
    getRowNumber: ({ row }) => ({ value: row }),
    getCell: ({ row, column }) => (frame.reads++, { value: records[row][column] }),
  }
  return frame
}

const send = (frame, type, detail) => frame.eventTarget.dispatchEvent(detail ? new CustomEvent(type, { detail }) : new Event(type))

function every(millis, work) {
  const timer = setInterval(work, millis)
  onTestFinished(() => clearInterval(timer))
  return () => clearInterval(timer)
}

describe('a view follows any changes', () => {
  const value = fc.option(fc.nat(12), { freq: 8 })
  const steps = fc.array(fc.record({
    change: fc.oneof(
      { weight: 5, arbitrary: fc.record({ set: fc.array(fc.tuple(fc.nat(), value), { maxLength: 6 }), column: fc.constantFrom('a', 'b'), says: fc.subarray(['rowNumbers', 'columns']) }) },
      { weight: 2, arbitrary: fc.record({ add: fc.array(fc.tuple(value, value), { minLength: 1, maxLength: 4 }) }) },
      { weight: 1, arbitrary: fc.record({ cut: fc.integer({ min: 1, max: 3 }) }) },
    ),
    // A reader is under way, for this many turns, when the change comes.
    turns: fc.nat(40),
    looks: fc.boolean(),
  }), { minLength: 1, maxLength: 10 })
  const orders = fc.constantFrom(undefined, byA, { column: 'b', direction: 'descending', thenBy: byA })
  const [someA, someB] = [{ column: 'a', op: '>', value: 3 }, { column: 'b', op: '!=', value: 2 }]
  const VIEWS = {
    sorted: [source => sortableDataFrame(source), () => true],
    filtered: [source => filterDataFrame(sortableDataFrame(source), someA), ({ a }) => a > 3],
    'filtered twice': [source => sortableDataFrame(filterDataFrame(filterDataFrame(source, someA), someB)), ({ a, b }) => a > 3 && b !== null && b !== 2],
    'of SQL': [t => sqlDataFrame({ query: 'SELECT b, a, id FROM t WHERE a > 3', tables: { t } }), ({ a }) => a > 3],
  }

  it.each(Object.keys(VIEWS).flatMap(name => [[name, liveFrame], [name, forgetfulFrame]]))('%s, over a %o', async (name, makeSource) => {
    await fc.assert(fc.asyncProperty(fc.integer({ min: 31, max: 200 }), orders, steps, async (length, orderBy, steps) => {
      const records = recordsOf(length).map(record => ({ ...record, a: record.a % 13 }))
      const source = makeSource(records)
      const [open, keeps] = VIEWS[name]
      const view = await open(source)
      const fetchAll = () => view.fetch({ rowStart: 0, rowEnd: view.complete === undefined ? 1 : 1000, orderBy })
      for (const [index, { change, turns, looks }] of steps.entries()) {
        const reading = fetchAll()
        for (let turn = 0; turn < turns * 4; turn++) await undefined
        if (change.set) {
          for (const [at, value] of change.set) records[at % records.length][change.column] = value
          const said = { rowNumbers: change.set.map(([at]) => at % records.length), columns: [change.column] }
          send(source, 'update', change.says.length > 0 ? Object.fromEntries(change.says.map(part => [part, said[part]])) : undefined)
        } else {
          if (change.cut) records.length -= change.cut
          for (const [a, b] of change.add ?? []) records.push({ id: records.length, a, b })
          send(source, 'numrowschange')
        }
        const expected = sortedRecords(records.filter(keeps), orderBy)
        // What is readable is never stale, also before the view has caught up.
        if (orderBy ?? name !== 'sorted') {
          const shown = Array.from({ length: view.numRows }, (_, row) => view.getCell({ row, column: 'id', orderBy })?.value)
          expect(shown).toEqual(shown.map((id, row) => id === undefined ? id : expected[row]?.id))
        }
        await reading
        if (!looks && index < steps.length - 1) continue
        await fetchAll()
        for (const column of HEADER) expect(await readColumn(view, column, { orderBy })).toEqual(expected.map(record => record[column]))
        const numbers = await rowNumbers(view, orderBy)
        expect([...await view.locateRows({ rowNumbers: numbers, orderBy })]).toEqual(numbers.map((_, row) => row))
      }
      view.close()
    }), { numRuns: 25 })
  })
})

it('merges changed rows right while the rows that they are compared with change too', async () => {
  const edits = fc.array(fc.array(fc.tuple(fc.nat(399), fc.nat(1009)), { maxLength: 4 }), { minLength: 2, maxLength: 12 })
  await fc.assert(fc.asyncProperty(edits, async ([first, ...later]) => {
    const records = recordsOf(400)
    const source = forgetfulFrame(records)
    const view = sortableDataFrame(source)
    await rowNumbers(view, byA)
    function edit(cells = []) {
      for (const [row, a] of cells) records[row].a = a
      if (cells.length > 0) send(source, 'update', { rowNumbers: cells.map(([row]) => row) })
    }
    const { fetch } = source
    source.fetch = want => fetch(want).then(() => edit(later.pop()))
    edit(first)
    expect(await rowNumbers(view, byA)).toEqual(sortedRecords(records, byA).map(({ id }) => id))
  }), { numRuns: 60 })
})

describe('a change costs by its own size', () => {
  async function sortedAndFiltered() {
    const records = recordsOf(50_000)
    const source = liveFrame(records)
    const view = filterDataFrame(sortableDataFrame(source), { column: 'b', op: '>', value: 0 })
    const top = () => readColumn(view, 'id', { rowEnd: 2, orderBy: byA })
    await top()
    source.reads = 0
    return { records, source, view, top }
  }

  it('where it names its rows', async () => {
    const { records, source, top } = await sortedAndFiltered()
    records[30_001].a = -2
    Object.assign(records[40_000], { a: -1, b: 1 })
    send(source, 'update', { rowNumbers: [30_001, 40_000] })
    expect(await top()).toEqual([30_001, 40_000])
    expect(source.reads).toBeLessThan(500)
  })

  it('where rows come at the end', async () => {
    const { records, source, view, top } = await sortedAndFiltered()
    const log = eventLog(view, 'update')
    records.push({ id: 50_000, a: -1, b: 0 }, { id: 50_001, a: -1, b: 1 })
    send(source, 'numrowschange')
    expect([log, (await top())[0], view.numRows]).toEqual([['update'], 50_001, 40_001])
    expect(source.reads).toBeLessThan(500)
  })

  it('and nothing where it names other columns, which the view passes on', async () => {
    const { source, view } = await sortedAndFiltered()
    const log = eventLog(view, 'update')
    send(source, 'update', { rowNumbers: [7], columns: ['id'] })
    expect(log).toEqual([{ rowNumbers: [7], columns: ['id'] }])
    expect([view.getRowNumber({ row: 0, orderBy: byA }), view.complete, source.reads]).toEqual([{ value: 1009 }, true, 0])
  })
})

it('sorts anew where a source has put its new rows first, and only said that it grew', async () => {
  const records = recordsOf(5000)
  const source = liveFrame(records)
  const view = sortableDataFrame(source)
  await rowNumbers(view, byA)
  records.unshift({ id: -1, a: 500, b: 0 })
  send(source, 'numrowschange')
  expect(await readColumn(view, 'id', { orderBy: byA })).toEqual(sortedRecords(records, byA).map(({ id }) => id))
})

it('takes row numbers that are not positions for the widest change', async () => {
  const records = recordsOf(100)
  const source = { ...liveFrame(records), getRowNumber: ({ row }) => ({ value: 99 - row }) }
  const view = sortableDataFrame(source)
  await rowNumbers(view, byA)
  records[10].a = -1
  send(source, 'update', { rowNumbers: [89] })
  expect(await readColumn(view, 'id', { rowEnd: 1, orderBy: byA })).toEqual([10])
})

it.each([{ columns: [1] }, { columns: [] }, { rowNumbers: [] }, { rowNumbers: ['x'] }, 'all'])('takes the detail %j for the widest change', async detail => {
  const records = recordsOf(100)
  const source = liveFrame(records)
  const view = sortableDataFrame(source)
  await rowNumbers(view, byA)
  records[10].a = -1
  send(source, 'update', detail)
  expect(await readColumn(view, 'id', { rowEnd: 1, orderBy: byA })).toEqual([10])
})

describe('a view catches up', () => {
  /** Answers each fetch after a while. */
  const slowFrame = (records, millis) => Object.assign(liveFrame(records), { fetch: () => sleep(millis) })

  it('after any number of changes during one fetch', async () => {
    const records = recordsOf(50)
    const source = forgetfulFrame(records)
    const open = source.block()
    const reading = readColumn(sortableDataFrame(source), 'id', { rowEnd: 1, orderBy: byA })
    for (let change = 1; change <= 20; change++) {
      await tick()
      records[change].a = -change
      send(source, 'update')
    }
    open()
    expect(await reading).toEqual([20])
  })

  it.each([
    ['wide changes', source => send(source, 'update')],
    ['new rows', (source, records) => send(source, 'numrowschange', void records.push({ id: records.length, a: 5000, b: 1 }))],
  ])('with %s that never leave it the time, and ends with the last of them', async (_, change) => {
    const records = recordsOf(300)
    const source = slowFrame(records, 20)
    const view = filterDataFrame(sortableDataFrame(source), { column: 'b', op: '>', value: 0 })
    const top = () => readColumn(view, 'id', { rowEnd: 1, orderBy: byA })
    const stop = every(2, () => change(source, records))
    records[7].a = -1
    expect(await top()).toEqual([7])
    stop()
    // A change that comes before a fetch shows in it, also while others are held back.
    records[8].a = -2
    send(source, 'update')
    expect(await top()).toEqual([8])
    expect(view.numRows).toBe(records.filter(({ b }) => b > 0).length)
  })

  it('for a search that new rows keep overtaking', async () => {
    const records = recordsOf(2000)
    const source = { ...slowFrame(records, 5), get numRows() { return records.length } }
    const orderBy = { column: 'id' }
    const view = sortableDataFrame(source)
    every(2, () => send(source, 'numrowschange', void records.push({ id: records.length, a: 0, b: 0 })))
    records[1900].a = 'needle'
    expect(await findCell(view, { text: 'needle', orderBy })).toEqual({ row: 1900, column: 'a' })
  })

  it('with a server that is slower than the calls of invalidate, and says when its rows are old', async () => {
    let version = 0
    const frame = pagedDataFrame({ header: ['v'], numRows: 1, fetchPage: (_, v = version) => sleep(20).then(() => [{ v }]) })
    const stop = every(2, () => frame.invalidate(version++))
    await frame.fetch({ rowStart: 0, rowEnd: 1 })
    stop()
    const log = eventLog(frame, 'update')
    expect(frame.getCell({ row: 0, column: 'v' }).value).toBeGreaterThan(0)
    await vi.waitFor(() => expect(log).toEqual(['update']))
    expect(await readColumn(frame, 'v')).toEqual([version])
  })
})

it('a copy of our frame with events of its own is followed by those', async () => {
  const records = recordsOf(50)
  const source = { ...arrayDataFrame(records), eventTarget: new EventTarget() }
  const view = sortableDataFrame(source)
  await rowNumbers(view, byA)
  records[9].a = -1
  send(source, 'update', { rowNumbers: [9] })
  expect(await readColumn(view, 'id', { rowEnd: 1, orderBy: byA })).toEqual([9])
})
