import { describe, expect, it, vi } from 'vitest'
import { readColumn, readRows } from '../support/readRows.ts'
import { numbers, openQuery, queryColumn, queryRows } from './results.ts'

const tables = { t: numbers(1000) }

function counted(work = async id => id * 10) {
  const apply = vi.fn(work)
  return { options: { functions: { model: { apply, arguments: { min: 1, max: 1 } } } }, calls: () => apply.mock.calls.flat().sort((a, b) => a - b) }
}

describe('a user\'s function', () => {
  it.each([
    'SELECT id, MODEL(id) AS m FROM t',
    'WITH w AS (SELECT id, model(id) AS m FROM t) SELECT t.id, m FROM t JOIN w ON t.id = w.id',
    'SELECT id, model(id) AS m FROM t GROUP BY id ORDER BY id',
    'SELECT id, model(id) AS m FROM t UNION ALL SELECT id, 0 FROM t',
  ])('runs once for each fetched cell of %s', async query => {
    const { options, calls } = counted()
    const frame = await openQuery(query, tables, options)
    await frame.finish()
    await readColumn(frame, 'id')
    expect([frame.getCell({ row: 5, column: 'm' }), calls()]).toEqual([undefined, []])
    const ranges = [{ rowStart: 5, rowEnd: 8 }, { rowStart: 6, rowEnd: 9 }]
    expect(await Promise.all(ranges.map(range => readColumn(frame, 'm', range)))).toEqual([[50, 60, 70], [60, 70, 80]])
    await readRows(frame, ranges[0])
    expect(calls()).toEqual([5, 6, 7, 8])
  })

  it('runs only for the fetched cells of a sorted result', async () => {
    const { options, calls } = counted()
    const frame = await openQuery('SELECT id, model(id) AS m FROM t', tables, options)
    expect(await readColumn(frame, 'm', { rowStart: 1, rowEnd: 3, orderBy: { column: 'id', direction: 'descending' } })).toEqual([9980, 9970])
    expect(calls()).toEqual([997, 998])
  })

  it('runs once a row, wherever its value is used', async () => {
    const { options, calls } = counted()
    const query = 'SELECT model(id) AS m, coalesce(model(id), 0) FROM t WHERE m BETWEEN 10 AND 20 AND id < 4 ORDER BY m DESC'
    expect(await queryRows(query, tables, options)).toEqual([[20, 20], [10, 10]])
    expect(calls()).toEqual([0, 1, 2, 3])
  })

  it('is skipped where its value is not needed', async () => {
    const { options, calls } = counted()
    await queryRows('SELECT coalesce(id, model(1)), id >= 0 OR model(2), id < 0 AND model(3), CASE WHEN id < 0 THEN model(4) END FROM t LIMIT 3', tables, options)
    expect(calls()).toEqual([])
  })

  it('runs for few rows beyond the LIMIT of a WHERE', async () => {
    const { options, calls } = counted()
    expect(await queryColumn('SELECT id FROM t WHERE model(id) > 10 LIMIT 2', tables, options)).toEqual([2, 3])
    expect(calls()).toHaveLength(8)
  })

  it('runs eight at a time, across columns and fetches', async () => {
    let [running, most] = [0, 0]
    const { options, calls } = counted(async () => {
      most = Math.max(most, ++running)
      await new Promise(resolve => setTimeout(resolve))
      return running--
    })
    const frame = await openQuery('SELECT model(id), model(id + 0.5) FROM t', tables, options)
    await Promise.all([0, 100].map(rowStart => frame.fetch({ rowStart, rowEnd: rowStart + 20 })))
    expect([most, calls().length]).toEqual([8, 80])
  })

  it.each(['abort', 'close'])('starts no more calls after %s', async how => {
    const pending = []
    const { options, calls } = counted(() => new Promise(resolve => pending.push(resolve)))
    const frame = await openQuery('SELECT model(id) FROM t', tables, options)
    const controller = new AbortController()
    const fetching = frame.fetch({ rowStart: 0, rowEnd: 100, signal: controller.signal })
    await vi.waitFor(() => expect(pending).toHaveLength(8))
    if (how === 'abort') controller.abort()
    else frame.close()
    await expect(fetching).rejects.toMatchObject({ name: 'AbortError' })
    for (const resolve of pending) resolve(1)
    await new Promise(resolve => setTimeout(resolve, 5))
    expect(calls()).toHaveLength(8)
  })

  it('shows a cell while another is still running', async () => {
    const { options } = counted(id => id === 0 ? new Promise(() => undefined) : id)
    const frame = await openQuery('SELECT model(id) AS m FROM t', tables, options)
    let seen
    frame.eventTarget.addEventListener('resolve', () => { seen = frame.getCell({ row: 1, column: 'm' }) })
    frame.fetch({ rowStart: 0, rowEnd: 2 }).catch(() => undefined)
    await vi.waitFor(() => expect(seen).toEqual({ value: 1 }))
  })

  it('fails only its own cell, which a later fetch tries again', async () => {
    let isBroken = true
    const { options, calls } = counted(id => {
      if (id === 1 && isBroken) throw new Error('Rate limit')
      return id
    })
    const frame = await openQuery('SELECT id, model(id) AS m FROM t', tables, options)
    await expect(frame.fetch({ rowStart: 0, rowEnd: 3 })).rejects.toThrow('Rate limit')
    expect([0, 1, 2].map(row => frame.header.map(column => frame.getCell({ row, column })?.value))).toEqual([[0, 0], [1, undefined], [2, 2]])
    isBroken = false
    expect(await readColumn(frame, 'm', { rowEnd: 3 })).toEqual([0, 1, 2])
    expect(calls()).toEqual([0, 1, 1, 2])
  })

  it('has to say how many arguments it takes', async () => {
    await expect(openQuery('SELECT f(id) FROM t', tables, { functions: { f: () => 1 } })).rejects.toThrow('{ apply, arguments')
  })
})
