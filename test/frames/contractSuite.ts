import { exportDataFrame, filterDataFrame, findCell, profileColumn, sortableDataFrame } from 'hightable/dataframe'
import { describe, expect, it, onTestFinished } from 'vitest'
import { readColumn, readRows } from '../support/readRows.ts'

export const HEADER = ['id', 'word', 'score']

/** Values that every format can hold. `score` has ties and nulls. */
export const RECORDS = Array.from({ length: 700 }, (_, id) => ({
  id,
  word: ['pear', 'Apple', 'fig', 'éclair', 'apple'][id * 7 % 5],
  score: id % 9 === 4 ? null : id * 37 % 101 + 0.5,
}))

/** The same rows, for a test that has DuckDB write them. */
export const RECORDS_SQL = `SELECT i::INTEGER AS id, ['pear', 'Apple', 'fig', 'éclair', 'apple'][1 + i * 7 % 5] AS word,
  CASE WHEN i % 9 <> 4 THEN (i * 37 % 101 + 0.5)::DOUBLE END AS score FROM range(700) t(i)`

export const RECORDS_CSV = [HEADER, ...RECORDS.map(Object.values)].join('\n')

/** The order of `orderBy`, for plain numbers and strings. */
export function sortedRecords(records, orderBy) {
  function compare(a, b, key) {
    if (!key) return 0
    const [x, y] = [a[key.column], b[key.column]]
    if (x === y) return compare(a, b, key.thenBy)
    if (x === null || y === null) return x === null ? 1 : -1
    return (x < y ? -1 : 1) * (key.direction === 'descending' ? -1 : 1)
  }
  return records.toSorted((a, b) => compare(a, b, orderBy))
}

const asRows = records => records.map(record => HEADER.map(name => record[name]))
const abortError = { name: 'AbortError' }

/**
 * What every frame that we ship has to do. `open` gives a new frame of `RECORDS`, or of `records` where that is given.
 * A record's `id` is its row number.
 */
export function describeContract(name, open, { records = RECORDS } = {}) {
  async function fresh() {
    const frame = await open()
    onTestFinished(() => frame.close?.())
    return frame
  }

  async function whole() {
    const frame = await fresh()
    if (frame.complete === false) await frame.finish()
    return frame
  }

  describe(`the contract, kept by ${name}`, () => {
    it('has its columns and all its rows', async () => {
      const frame = await whole()
      expect([frame.header, frame.numRows]).toEqual([HEADER, records.length])
      expect(frame.complete).not.toBe(false)
      expect(await readRows(frame)).toEqual(asRows(records))
      expect(records.map((_, row) => frame.getRowNumber({ row }).value)).toEqual(records.map(({ id }) => id))
    })

    it('makes a range readable from cold, growing to it if need be', async () => {
      const frame = await fresh()
      expect(await readRows(frame, { rowStart: 195, rowEnd: 230 })).toEqual(asRows(records.slice(195, 230)))
    })

    it('fetches some columns, all of them, or row numbers only', async () => {
      const frame = await whole()
      await frame.fetch({ rowStart: 5, rowEnd: 6, columns: [] })
      expect(frame.getRowNumber({ row: 5 })).toEqual({ value: records[5].id })
      expect(await readColumn(frame, 'score', { rowStart: 120, rowEnd: 140 })).toEqual(records.slice(120, 140).map(({ score }) => score))
      await frame.fetch({ rowStart: 250, rowEnd: 251 })
      expect(HEADER.map(column => frame.getCell({ row: 250, column }).value)).toEqual(asRows(records)[250])
      await expect(frame.fetch({ rowStart: 3, rowEnd: 3 })).resolves.toBeUndefined()
    })

    it('starts no work when it is only read', async () => {
      const frame = await whole()
      const read = () => records.map((_, row) => frame.getCell({ row, column: 'word' }))
      const before = read()
      await new Promise(resolve => setTimeout(resolve, 5))
      expect(read()).toEqual(before)
    })

    it('sends an event for what a fetch made readable', async () => {
      const frame = await fresh()
      const wasReadable = frame.numRows > 0 && frame.getCell({ row: 0, column: 'id' }) !== undefined
      const rowsBefore = frame.numRows
      const events = []
      for (const type of ['resolve', 'numrowschange']) frame.eventTarget?.addEventListener(type, () => events.push(type))
      await frame.fetch({ rowStart: 0, rowEnd: 10 })
      if (frame.eventTarget && !wasReadable) expect(events).toContain('resolve')
      expect(events.includes('numrowschange')).toBe(frame.numRows !== rowsBefore)
    })

    it('rejects an aborted fetch, and no other', async () => {
      const frame = await fresh()
      await expect(frame.fetch({ rowStart: 0, rowEnd: 1, signal: AbortSignal.abort('any reason') })).rejects.toMatchObject(abortError)
      const controller = new AbortController()
      const aborted = frame.fetch({ rowStart: 0, rowEnd: 50, signal: controller.signal }).catch(error => error.name)
      const kept = readRows(frame, { rowEnd: 50 })
      controller.abort('any reason')
      // A frame that has all at hand has already resolved.
      expect([undefined, 'AbortError']).toContain(await aborted)
      expect(await kept).toEqual(asRows(records.slice(0, 50)))
    })

    it('works after its only fetch was aborted', async () => {
      const frame = await fresh()
      const controller = new AbortController()
      frame.fetch({ rowStart: 0, rowEnd: 50, signal: controller.signal }).catch(() => undefined)
      await Promise.resolve()
      controller.abort()
      expect(await readRows(frame, { rowEnd: 50 })).toEqual(asRows(records.slice(0, 50)))
    })

    it('names what is wrong with a request', async () => {
      const frame = await whole()
      expect(() => frame.getCell({ row: 0, column: 'toString' })).toThrow('no column named "toString"')
      for (const row of [-1, 0.5, frame.numRows]) expect(() => frame.getRowNumber({ row })).toThrow(`no row ${row}`)
      await expect(frame.fetch({ rowStart: 0, rowEnd: 1, columns: ['nope'] })).rejects.toThrow('no column named "nope"')
      await expect(frame.fetch({ rowStart: 2, rowEnd: 1 })).rejects.toThrow('Rows 2 to 1')
      await expect(frame.fetch({ rowStart: 0, rowEnd: 1, orderBy: { column: 'nope' } })).rejects.toThrow('no column named "nope"')
    })

    it('gives the orders that it offers, and refuses the others', async () => {
      const frame = await whole()
      const orders = [
        [frame.sortable, { column: 'score' }],
        [frame.multiSort, { column: 'score', direction: 'descending' }],
        [frame.multiSort, { column: 'word', direction: 'descending', thenBy: { column: 'score' } }],
      ]
      for (const [isOffered, orderBy] of orders) {
        if (!isOffered) {
          await expect(frame.fetch({ rowStart: 0, rowEnd: 1, orderBy })).rejects.toThrow(/not sortable|need multiSort/)
          continue
        }
        const expected = sortedRecords(records, orderBy)
        expect(await readRows(frame, { rowStart: 100, rowEnd: 140, orderBy })).toEqual(asRows(expected.slice(100, 140)))
        expect(await readRows(frame, { orderBy })).toEqual(asRows(expected))
        const rowNumbers = expected.map((_, row) => frame.getRowNumber({ row, orderBy }).value)
        expect(rowNumbers).toEqual(expected.map(({ id }) => id))
        if (frame.locateRows) expect(Array.from(await frame.locateRows({ rowNumbers, orderBy }))).toEqual(expected.map((_, row) => row))
      }
    })

    it('can be sorted from cold', async () => {
      const frame = sortableDataFrame(await fresh())
      const orderBy = { column: 'score', direction: 'descending', thenBy: { column: 'word' } }
      const expected = sortedRecords(records, orderBy)
      expect(await readRows(frame, { rowEnd: 30, orderBy })).toEqual(asRows(expected.slice(0, 30)))
      expect(frame.getRowNumber({ row: 7, orderBy })).toEqual({ value: expected[7].id })
      expect(Array.from(await frame.locateRows({ rowNumbers: [expected[200].id, expected[3].id], orderBy }))).toEqual([200, 3])
    })

    it('can be filtered from cold', async () => {
      const frame = filterDataFrame(await fresh(), { column: 'score', op: '>', value: 90 })
      await frame.finish()
      const expected = records.filter(({ score }) => score > 90)
      expect(await readRows(frame)).toEqual(asRows(expected))
      expect(expected.map((_, row) => frame.getRowNumber({ row }).value)).toEqual(expected.map(({ id }) => id))
    })

    it('can be searched, profiled and exported from cold', async () => {
      expect(await findCell(await fresh(), { text: String(records.at(-1).id) })).toEqual({ row: records.length - 1, column: 'id' })
      const nulls = records.filter(({ score }) => score === null).length
      expect(await profileColumn(await fresh(), 'score')).toMatchObject({ count: records.length, nulls, min: 0.5, max: 100.5 })
      const text = await new Response(exportDataFrame(await fresh(), { format: 'jsonl' })).text()
      expect(text.trimEnd().split('\n').map(line => JSON.parse(line))).toEqual(records)
    })

    it('reads the same after its cache is emptied, and refuses fetches once closed', async () => {
      const frame = await whole()
      await readRows(frame)
      frame.invalidate?.()
      if (frame.cacheStats) expect(frame.cacheStats().bytes).toBe(0)
      expect(await readRows(frame, { rowEnd: 20 })).toEqual(asRows(records.slice(0, 20)))
      if (!frame.close) return
      frame.close()
      await expect(frame.fetch({ rowStart: 0, rowEnd: 1 })).rejects.toThrow('closed')
      if (frame.sortable) await expect(frame.fetch({ rowStart: 0, rowEnd: 1, orderBy: { column: 'word' } })).rejects.toThrow('closed')
    })
  })
}
