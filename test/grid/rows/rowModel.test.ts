import { expect, it } from 'vitest'
import { RowModel } from '../../../src/grid/rows/rowModel.js'

const HEADER = { section: 'header', row: 0 }
const body = row => ({ section: 'body', row })

it('counts lines through the sections, and back', () => {
  const model = new RowModel(2)
  const rows = [HEADER, body(0), body(1)]
  expect([model.lines, rows.map(({ section, row }) => model.lineOf(section, row))]).toEqual([3, [0, 1, 2]])
  expect([-1, 0, 1, 2, Infinity].map(line => model.rowAt(line))).toEqual([HEADER, ...rows, body(1)])
})

it('keeps a place in its section, unless that has no rows', () => {
  const model = new RowModel(2)
  expect([model.nearest(body(-1)), model.nearest(body(Infinity)), model.nearest(HEADER, 'body')]).toEqual([body(0), body(1), body(0)])
  expect(new RowModel(0).nearest(body(0))).toEqual(HEADER)
})
