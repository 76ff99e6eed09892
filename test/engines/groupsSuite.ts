import { aggregateDataFrame, arrayDataFrame, filterDataFrame } from 'hightable/dataframe'
import { describe, expect, it } from 'vitest'
import { keyOf } from '../../src/values/order.ts'
import { readRows } from '../support/readRows.ts'
import { opened, typesTable } from './engineSuite.ts'

const PARTS = ['year', 'quarter', 'month', 'week', 'day', 'hour', 'weekday', 'hour of day']
const NUMBERS = ['integer', 'float', 'decimal']

/** An engine whose frames say how many rows they have read. */
function watched(engine) {
  const seen = { rows: 0 }
  const watch = rows => rows && {
    ...rows,
    where: filter => watch(rows.where(filter)),
    read(request) {
      seen.rows += request.rowEnd - request.rowStart
      return rows.read(request)
    },
  }
  return { seen, engine: { ...engine, open: async (...query) => watch(await engine.open(...query)) } }
}

async function resultOf(frame, options) {
  const result = await aggregateDataFrame(frame, options)
  const { header, columnTypes } = result
  // Which of two equal intervals or decimals stands for both is open, and so is the last digit of a sum of floats.
  function comparable(value, index) {
    const type = columnTypes[header[index]]
    if (/^(sum|avg)/.test(header[index]) && typeof value === 'number') return Number(value.toPrecision(12))
    return type.kind === 'interval' || type.kind === 'decimal' && type.scale === undefined ? keyOf(value, type) : value === 0 ? 0 : value
  }
  const rows = (await readRows(result)).map(row => row.map(comparable))
  result.close()
  return { header, columnTypes, rows }
}

/** A GROUP BY has to give what the kernel does. `dialect` is as for `describeEngine`. */
export function describeGroups(name, getEngine, dialect) {
  const { select, records, named } = typesTable(dialect.columns, dialect.cast)
  let created

  async function compare(query, key) {
    await (created ??= dialect.createTable('grouped_types', select))
    const { engine, seen } = watched(getEngine())
    const frame = await opened({ engine, query, key })
    const rows = query.includes('grouped_types') ? records : (await readRows(frame)).map(row => Object.fromEntries(frame.header.map((name, at) => [name, row[at]])))
    const oracle = { ...arrayDataFrame(rows), columnTypes: frame.columnTypes }
    /** Gives whether rows had to travel. */
    return async (options, filter) => {
      seen.rows = 0
      const [actual, expected] = [frame, oracle].map(source => filter ? filterDataFrame(source, filter) : source)
      expect(await resultOf(actual, options), JSON.stringify(options)).toEqual(await resultOf(expected, options))
      if (filter) actual.close()
      return seen.rows > 0
    }
  }

  const each = (column, ...ops) => Object.fromEntries(ops.map(op => [op, { op, column }]))
  const rows = { rows: { op: 'count' } }

  describe(`${name} groups as the kernel does`, () => {
    it.each([['copied', undefined], ['with a key', 'id']])('by each type, and over each type: %s', async (_, key) => {
      const check = await compare('SELECT * FROM grouped_types', key)
      for (const { sqlType, column, type: { kind } } of named) {
        const isFlat = !['list', 'struct', 'map', 'json'].includes(kind)
        const travelled = [
          await check({ groupBy: [column], aggregates: rows }),
          await check({ groupBy: key ? [] : [{ column: 'id', by: 3 }], aggregates: each(column, 'count', 'distinct', ...isFlat ? ['min', 'max'] : []) }),
        ]
        if (isFlat) expect(travelled, sqlType).toEqual([false, false])
      }
    })

    it('with sums, means and medians to the ends of each type', async () => {
      const check = await compare('SELECT * FROM grouped_types', 'id')
      for (const { sqlType, column, type } of named.filter(({ type }) => NUMBERS.includes(type.kind))) {
        for (const groupBy of [[], [{ column: 'id', by: 2 }]]) {
          const travelled = await check({ groupBy, aggregates: each(column, 'sum', 'avg', 'median') })
          if (type.kind === 'integer') expect(travelled, sqlType).toBe(false)
        }
        for (const by of [0.1, 1000]) await check({ groupBy: [{ column, by }], aggregates: rows })
      }
    })

    it('by each part of dates and times', async () => {
      const check = await compare('SELECT * FROM grouped_types', 'id')
      for (const { sqlType, column, type: { kind } } of named) {
        for (const by of kind === 'time' ? ['hour of day'] : kind === 'date' || kind === 'timestamp' ? PARTS : []) {
          const travelled = await check({ groupBy: [{ column, by }], aggregates: rows })
          // An infinite date has no weekday and no hour, which makes a second group of null.
          if (by !== 'weekday' && by !== 'hour of day') expect(travelled, `${sqlType} by ${by}`).toBe(false)
        }
      }
    })

    it('with bins, a pivot and a filter, and reads no row', async () => {
      const [real, decimal] = ['real', 'decimal(9, 2)'].map(type => dialect.typeNames?.[type] ?? type)
      const numbers = `SELECT id, id % 3 AS third, CAST((id - 150) / 10.0 AS ${real}) AS single, CAST((id - 150) / 20.0 AS ${decimal}) AS price`
      const check = await compare(`${numbers} FROM (${dialect.range(300)}) AS ids`)
      const aggregates = { ...rows, ...each('price', 'sum', 'avg', 'median', 'min', 'distinct') }
      for (const group of ['id', 'single', 'price'].flatMap(column => [0.1, 0.3, 7].map(by => ({ column, by })))) {
        expect(await check({ groupBy: [group], aggregates }), JSON.stringify(group)).toBe(false)
      }
      expect(await check({ groupBy: [{ column: 'id', by: 2 }], pivot: 'third', aggregates }, { column: 'id', op: '>', value: 290 })).toBe(false)
      expect(await check({ aggregates }, { column: 'id', op: '<', value: 0 })).toBe(false)
    })

    it('and refuses too many values of a pivot, and too many groups', async () => {
      const frame = await opened({ engine: getEngine(), query: `SELECT id, id % 2 AS half FROM (${dialect.range(1001)}) AS ids` })
      await expect(aggregateDataFrame(frame, { groupBy: ['half'], pivot: 'id', aggregates: rows })).rejects.toThrow('at most 1,000 different values')
      await expect(aggregateDataFrame(frame, { groupBy: ['id'], aggregates: rows, maxMemoryBytes: 100_000 })).rejects.toThrow('limit of 100000 bytes')
    })
  })
}
