import fc from 'fast-check'
import { expect, it } from 'vitest'
import { RowAxis } from '../../../src/grid/rows/rowAxis.js'
import { RowWindow } from '../../../src/grid/rows/rowWindow.js'

/** Rows are 10 px high, so a part of 21 can show. */
const at = (top, rowDirection = 1) => ({ axis: new RowAxis(1000, 10), anchor: { row: top }, size: { height: 200 }, isMeasured: true, rowDirection })

it('always holds what shows, and three more rows each way except where it has just landed', () => {
  const moves = fc.array(fc.oneof(fc.integer({ min: -12, max: 12 }), fc.integer({ min: -300, max: 300 }), fc.constant('rest')))
  fc.assert(fc.property(fc.nat(400), moves, (numRows, all) => {
    const window = new RowWindow()
    let top = 0
    window.follow(at(top), numRows)
    for (const move of all) {
      const before = top
      if (move === 'rest') window.drawMargins()
      else top = Math.max(0, Math.min(top + move, numRows - 20))
      const { start, end } = window.follow(at(top, move < 0 ? -1 : 1), numRows)
      const margin = move === 'rest' || top !== before && Math.abs(top - before) <= 12 ? 3 : 0
      expect(start).toBeLessThanOrEqual(Math.max(0, top - margin))
      expect(end).toBeGreaterThanOrEqual(Math.min(numRows, top + 21 + margin))
      expect(start >= window.start && window.start >= 0 && end <= Math.min(numRows, window.start + window.length)).toBe(true)
    }
  }))
})

it.each([1, -1])('moves in strides in direction %d', direction => {
  const window = new RowWindow()
  expect(window.follow(at(500, direction), 1000)).toEqual({ start: 500, end: 521 })
  const starts = Array.from({ length: 69 }, (_, step) => window.follow(at(500 + (step + 1) * direction, direction), 1000).start)
  expect(new Set(starts).size).toBe(10)
})
