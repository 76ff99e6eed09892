import { asyncRow } from 'squirreling'
import { describe, expect, it, vi } from 'vitest'
import { arrayDataFrame, exportDataFrame, filterDataFrame, pagedDataFrame, sortableDataFrame, streamDataFrame } from 'hightable/dataframe'
import { openDataFrame } from 'hightable/files'
import { parquetDataFrame } from 'hightable/parquet'
import { sqlDataFrame } from 'hightable/sql'
import { duckFile, recordedFile } from '../support/files.ts'
import { readColumn, readRows } from '../support/readRows.ts'
import { numbers, openQuery, queryColumn, queryRows } from './results.ts'

/** A data source with no end. It never waits, so only a query that pauses lets a timer fire. */
function endless() {
  const source = {
    columns: ['id'],
    pulled: 0,
    isReleased: false,
    scan: () => ({
      appliedWhere: false,
      appliedLimitOffset: false,
      async* rows() {
        try {
          for (;;) yield asyncRow({ id: source.pulled++ }, ['id'])
        } finally {
          source.isReleased = true
        }
      },
    }),
  }
  return source
}

describe('streaming', () => {
  it('has its header before any row, and pulls rows only as they are asked for', async () => {
    const t = endless()
    const frame = await openQuery('SELECT id, id * 2 AS twice FROM t WHERE id % 2 = 1', { t })
    expect([frame.header, frame.numRows, frame.complete, t.pulled]).toEqual([['id', 'twice'], 0, false, 0])
    expect(await readRows(frame, { rowEnd: 2 })).toEqual([[1, 2], [3, 6]])
    expect(t.pulled).toBeLessThan(1000)
    expect(await readColumn(frame, 'id', { rowStart: 999, rowEnd: 1000 })).toEqual([1999])
    frame.close()
    await vi.waitFor(() => expect(t.isReleased).toBe(true))
  })

  it('shows the rows that have come while the source keeps it waiting', async () => {
    async function* rows() {
      yield asyncRow({ id: 7 }, ['id'])
      await new Promise(() => undefined)
    }
    const frame = await openQuery('SELECT * FROM t JOIN u ON t.id = u.id', { t: { columns: ['id'], scan: () => ({ rows }) }, u: numbers(9) })
    expect(await readRows(frame, { rowEnd: 1 })).toEqual([[7, 7]])
  })

  it.each(['SELECT id FROM t LIMIT 3', 'SELECT id + 0 FROM t LIMIT 3', 'SELECT id FROM t WHERE id < 9 LIMIT 3'])('ends %s on a frame with no end', async query => {
    const t = streamDataFrame({ header: ['id'], rows: (function* () { for (let id = 0; ; id++) yield { id } })() })
    expect(await queryColumn(query, { t })).toEqual([0, 1, 2])
  })

  it.each([
    'SELECT id % 5, count(*) FROM t GROUP BY 1',
    'SELECT median(id) FROM t',
    'SELECT DISTINCT id < 0 FROM t',
    'SELECT id FROM t WHERE id < 0',
    'SELECT id FROM t ORDER BY id DESC LIMIT 1',
    'SELECT * FROM few JOIN t ON few.id = t.id',
    'SELECT * FROM t LEFT JOIN few ON few.id > t.id + 9 WHERE few.id = 1',
    'SELECT id FROM few EXCEPT SELECT id FROM t',
  ])('gives way to a timer that cancels %s', async query => {
    const t = endless()
    const controller = new AbortController()
    const frame = await openQuery(query, { t, few: numbers(5) }, { signal: controller.signal })
    // A table that was never begun has nothing to release.
    const timer = setInterval(() => t.pulled > 0 && controller.abort(), 10)
    await expect(frame.finish().finally(() => clearInterval(timer))).rejects.toMatchObject({ name: 'AbortError' })
    await vi.waitFor(() => expect(t.isReleased).toBe(true))
    expect(frame.complete).toBe(false)
    await expect(frame.fetch({ rowStart: 0, rowEnd: 1 })).rejects.toThrow('closed')
  })

  it('can be cancelled while a subquery runs', async () => {
    const t = endless()
    const opening = sqlDataFrame({ query: 'SELECT * FROM t WHERE id = (SELECT max(id) FROM t)', tables: { t }, signal: AbortSignal.timeout(10) })
    await expect(opening).rejects.toMatchObject({ name: 'AbortError' })
    await vi.waitFor(() => expect(t.isReleased).toBe(true))
  })

  it.each(['SELECT * FROM t WHERE id > 1', 'SELECT sum(id) FROM t'])('aborts the reads of %s when it is closed, and leaves the table open', async query => {
    const signals = []
    const fetchPage = ({ signal }) => signals.push(signal) === 1 ? new Promise(() => undefined) : Promise.resolve(numbers(3))
    const t = pagedDataFrame({ header: ['id'], numRows: 3, fetchPage })
    const frame = await openQuery(query, { t })
    const finished = frame.finish()
    await vi.waitFor(() => expect(signals).toHaveLength(1))
    frame.close()
    await expect(finished).rejects.toMatchObject({ name: 'AbortError' })
    await vi.waitFor(() => expect(signals[0].aborted).toBe(true))
    expect(await readColumn(t, 'id')).toEqual([0, 1, 2])
  })

  it('keeps its rows, and never says that it is complete, if the source fails', async () => {
    async function* rows() {
      yield asyncRow({ id: 1 }, ['id'])
      throw new Error('The line dropped')
    }
    const frame = await openQuery('SELECT * FROM t', { t: { columns: ['id'], scan: () => ({ rows }) } })
    for (let attempt = 0; attempt < 2; attempt++) await expect(frame.finish()).rejects.toThrow('The line dropped')
    expect([frame.complete, await readRows(frame)]).toEqual([false, [[1]]])
  })

  it('reports progress', async () => {
    const frame = await openQuery('SELECT sum(id) FROM t', { t: numbers(100) })
    const reports = []
    frame.eventTarget.addEventListener('progress', ({ detail }) => reports.push(detail))
    await frame.finish()
    expect(reports.at(-1)).toEqual({ task: 'query', done: 100, total: 100 })
  })
})

describe('the memory limit', () => {
  const options = { maxMemoryBytes: 200_000 }

  it.each([
    'SELECT * FROM t',
    'SELECT id FROM t ORDER BY id',
    'SELECT count(*) FROM t GROUP BY id',
    'SELECT count(DISTINCT id) FROM t',
    'SELECT median(id) FROM t',
    'SELECT count(*) FROM (SELECT DISTINCT id FROM t)',
    'SELECT count(*) FROM t JOIN t u ON t.id = u.id',
    'SELECT row_number() OVER (ORDER BY id) FROM t',
    'SELECT id FROM t INTERSECT SELECT id FROM t',
    'SELECT id FROM t WHERE id IN (SELECT id FROM t)',
  ])('stops %s', async query => {
    await expect(queryRows(query, { t: endless() }, options)).rejects.toThrow(/limit of 0.191 MiB.*DuckDB/)
  })

  it('leaves the rows so far readable, lazy cells too', async () => {
    const frame = await openQuery('SELECT id + 1 FROM t', { t: endless() }, options)
    await expect(frame.finish()).rejects.toThrow('DuckDB')
    expect((await readRows(frame)).at(-1)).toEqual([frame.numRows])
  })

  it('does not count the rows that a view shows or a group has seen', async () => {
    const t = numbers(10_000)
    expect(await queryColumn('SELECT * FROM t ORDER BY id DESC', { t }, options)).toHaveLength(10_000)
    expect(await queryRows('SELECT id < 10, count(*) FROM t GROUP BY 1', { t }, options)).toEqual([[true, 10], [false, 9990]])
  })

  it('keeps few rows for ORDER BY with a LIMIT, and ties in their order', async () => {
    const t = Array.from({ length: 70_000 }, (_, id) => ({ id, rank: id % 30_000 }))
    const query = 'SELECT id FROM t ORDER BY rank NULLS FIRST LIMIT 3 OFFSET 1'
    expect(await queryColumn(query, { t }, { maxMemoryBytes: 6e6 })).toEqual([30_000, 60_000, 1])
  })
})

describe('push-down', () => {
  const path = () => duckFile('SELECT i AS id, md5(i::TEXT) AS a, md5(i || \'b\') AS b, 0.5::DECIMAL(9, 2) AS half FROM range(61440) t(i)', 'ROW_GROUP_SIZE 2048')

  it.each([
    ['SELECT id FROM t WHERE id = 50000', [[50_000n]]],
    ['SELECT length(a) FROM t WHERE id = 50000 AND id % 2 = 0', [[32]]],
    ['SELECT length(a) FROM t LIMIT 1 OFFSET 50000', [[32]]],
    ['SELECT count(*) FROM t', [[61_440]]],
    ['SELECT sum(half) FROM t', [['30720.00']]],
    ['WITH w AS (SELECT * FROM t) SELECT count(a) FROM w WHERE id = (SELECT max(id) FROM few)', [[1]]],
    ['SELECT count(b) FROM few JOIN t ON few.id = t.id WHERE t.id < 2', [[2]]],
    ['SELECT (SELECT length(a) FROM t WHERE t.id = few.id) FROM few', [[32], [32], [32]]],
  ])('reads little of a file for %s', async (query, rows) => {
    const file = recordedFile(await path())
    const t = await parquetDataFrame(file)
    file.reads.length = 0
    expect(await queryRows(query, { t, few: numbers(3) })).toEqual(rows)
    expect(file.bytesRead()).toBeLessThan(file.byteLength / 10)
  })

  it('keeps the types of source columns, in a view and through a join', async () => {
    const t = await parquetDataFrame(recordedFile(await path()))
    for (const rest of ['', 'JOIN few ON few.id = t.id']) {
      const { columnTypes } = await openQuery(`SELECT half AS h, t.id FROM t ${rest}`, { t, few: numbers(3) })
      expect(columnTypes).toEqual({ h: t.columnTypes.half, id: t.columnTypes.id })
    }
  })

  it('exports only the columns of a view', async () => {
    const frame = await openQuery('SELECT half, id FROM t WHERE id < 2', { t: await parquetDataFrame(recordedFile(await path())) })
    expect((await new Response(exportDataFrame(frame, { format: 'csv' })).text()).split(/\s+/)).toEqual(['half,id', '0.50,0', '0.50,1', ''])
  })

  it('knows the length of a view of a billion rows, and follows a change', async () => {
    let factor = 1
    const eventTarget = new EventTarget()
    const t = { header: ['id'], numRows: 1e9, eventTarget, getRowNumber: ({ row }) => ({ value: row }), getCell: ({ row }) => ({ value: row * factor }) }
    const frame = await openQuery('SELECT id AS n FROM t OFFSET 5', { t })
    expect([frame.numRows, frame.complete]).toEqual([1e9 - 5, true])
    const onUpdate = vi.fn()
    frame.eventTarget.addEventListener('update', onUpdate)
    factor = 2
    eventTarget.dispatchEvent(new Event('update'))
    expect([onUpdate.mock.calls.length, await readRows(frame, { rowEnd: 1 })]).toEqual([1, [[10]]])
  })

  it('orders a frame that has only fetch', async () => {
    const t = pagedDataFrame({ header: ['id'], pageSize: 10, fetchPage: async ({ rowStart, rowEnd }) => numbers(35).slice(rowStart, rowEnd) })
    for (const list of ['id', 'id + 0']) expect(await queryColumn(`SELECT ${list} FROM t WHERE id < 33 ORDER BY id DESC LIMIT 2 OFFSET 1`, { t })).toEqual([31, 30])
  })

  function recordingSource(applied = {}) {
    const rows = async function* () { for (const row of numbers(6)) yield asyncRow(row, ['id']) }
    const scanColumn = async function* () { yield Float64Array.of(1, 2, NaN) }
    return { columns: ['id', 'other'], numRows: 6, scan: vi.fn(() => ({ rows, ...applied })), scanColumn: vi.fn(scanColumn) }
  }

  it('offers a data source the columns, WHERE, LIMIT and OFFSET, and applies what it declines', async () => {
    const query = 'SELECT ID FROM t WHERE 1 < Id LIMIT 2 OFFSET 1'
    const t = recordingSource()
    expect(await queryColumn(query, { t })).toEqual([3, 4])
    expect(t.scan.mock.calls).toMatchObject([[{ columns: ['id'], limit: 2, offset: 1, where: { op: '>', left: { name: 'id' }, right: { value: 1 } } }]])
    expect(await queryColumn(query, { t: recordingSource({ appliedWhere: true }) })).toEqual([1, 2])
    expect(await queryColumn(query, { t: recordingSource({ appliedWhere: true, appliedLimitOffset: true }) })).toHaveLength(6)
    await expect(queryRows(query, { t: recordingSource({ appliedLimitOffset: true }) })).rejects.toThrow('only if it also applies WHERE')
  })

  it('offers no LIMIT where it keeps a part of WHERE', async () => {
    const t = recordingSource()
    expect(await queryColumn('SELECT id FROM t WHERE id % 2 = 1 AND id NOT IN (1) LIMIT 1', { t })).toEqual([3])
    expect(t.scan.mock.calls).toMatchObject([[{ limit: undefined, where: { op: 'NOT', argument: { type: 'in valuelist' } } }]])
  })

  it('aggregates a data source by scanColumn and numRows', async () => {
    const t = recordingSource()
    expect(await queryRows('SELECT min(id), max(id), count(*) FROM t', { t })).toEqual([[1, NaN, 6]])
    expect(t.scan).not.toHaveBeenCalled()
  })

  it('runs a subquery once, or once for each value that it depends on', async () => {
    const [t, u] = [arrayDataFrame(numbers(50)), recordingSource()]
    expect(await queryColumn('SELECT count(*) FROM t WHERE id + 0 IN (SELECT id FROM u)', { t, u })).toEqual([6])
    expect(u.scan).toHaveBeenCalledTimes(1)
    await queryRows('SELECT (SELECT count(*) FROM u WHERE u.id < v.parity) FROM (SELECT id % 2 AS parity FROM t) v', { t, u })
    expect(u.scan).toHaveBeenCalledTimes(3)
  })
})

describe('a text file whose type widens far down', () => {
  const open = () => openDataFrame(new Blob([`n,pad\n${`1,${'x'.repeat(200)}\n`.repeat(12_000)}0.5,x\n`]))

  it('is read to its end before an aggregate', async () => {
    const t = await open()
    expect(t.columnTypes.n.kind).toBe('integer')
    expect(await queryRows('SELECT sum(n) FROM t', { t })).toEqual([[12_000.5]])
  })

  it('stops a streaming query, which works the second time', async () => {
    const t = await open()
    const query = 'SELECT n * 2 FROM t WHERE n < 1'
    await expect(queryRows(query, { t })).rejects.toThrow('run the query again')
    expect(await queryRows(query, { t })).toEqual([[1]])
  })

  const padded = t => filterDataFrame(t, { column: 'pad', op: 'contains', value: 'x' })
  const views = [
    ['a sorted view', sortableDataFrame],
    ['a filtered view', padded],
    ['a SQL view', t => openQuery('SELECT pad, n FROM t WHERE pad > \'a\'', { t })],
    ['a user\'s wrapper', t => Object.create(padded(t), { getRowNumber: { value: ({ row }) => ({ value: row }) } })],
  ]

  it.each(views)('is read to its end before the groups of %s', async (_, viewOf) => {
    const t = await viewOf(await open())
    expect(await queryRows('SELECT n, count(*) FROM t GROUP BY n', { t })).toEqual([[1, 12_000], [0.5, 1]])
  })

  it.each(views)('does not stop a streaming query of %s that leaves the column alone', async (_, viewOf) => {
    const t = await viewOf(await open())
    expect(await queryRows('SELECT length(pad) FROM t WHERE pad > \'a\'', { t })).toHaveLength(12_001)
  })

  it('stops a streaming query whose rows it may have moved, and names the column', async () => {
    const t = await open()
    const query = 'SELECT length(pad) FROM t WHERE n > 0'
    await expect(queryRows(query, { t })).rejects.toThrow(/"n" turned out .* run the query again/)
    expect(await queryRows(query, { t })).toHaveLength(12_001)
  })
})
