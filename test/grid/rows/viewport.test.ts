import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { RowAxis } from '../../../src/grid/rows/rowAxis.js'
import { Viewport } from '../../../src/grid/rows/viewport.js'

/** A browser's scroller: it clamps, and rounds to device pixels. */
function scroller({ rows, rowHeight, height, pixelRatio }) {
  const viewport = new Viewport()
  viewport.reshape({ width: 500, height, headerHeight: 30, pixelRatio }, new RowAxis(rows, rowHeight))
  const maxScrollTop = Math.max(0, viewport.spacerHeight - height)
  const land = scrollTop => Math.min(maxScrollTop, Math.max(0, Math.round(scrollTop * pixelRatio) / pixelRatio))
  let scrollTop = 0
  function sync() {
    if (viewport.unwritten.top) scrollTop = land(viewport.scrollTop)
    viewport.written(scrollTop, 0)
  }
  function scrollTo(target) {
    viewport.scrolled(scrollTop = land(target), 0)
    sync()
  }
  sync()
  return {
    viewport,
    maxOffset: Math.max(0, rows * rowHeight - height),
    thumb: () => scrollTop / maxScrollTop,
    drag: fraction => scrollTo(fraction * maxScrollTop),
    wheel(distance) {
      viewport.expect(distance)
      scrollTo(scrollTop + distance)
    },
    rest() {
      viewport.rest()
      sync()
    },
    moveTo(offset) {
      viewport.moveTo(offset)
      sync()
    },
  }
}

const tables = fc.record({
  rows: fc.oneof(fc.nat(100), fc.integer({ min: 230_000, max: 260_000 }), fc.integer({ min: 1e6, max: 1e9 })),
  rowHeight: fc.constantFrom(20, 33, 50.5),
  height: fc.integer({ min: 50, max: 2000 }),
  pixelRatio: fc.constantFrom(0.9, 1, 2, 6),
})
const fractions = fc.double({ min: 0, max: 1, noNaN: true })
const clamp = (value, max) => Math.min(max, Math.max(0, value))
const expectNear = (actual, expected, tolerance = 2) => expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance)

describe('the scroll mapping', () => {
  it('moves 1:1 under the wheel, from anywhere, like a scroller with no cap', () => {
    const starts = fc.oneof(fractions, fc.constantFrom(1e-5, 1e-4, 1 - 1e-5, 1 - 1e-4))
    const gestures = fc.array(fc.record({ distance: fc.integer({ min: -20_000, max: 20_000 }), count: fc.nat(40), rests: fc.boolean() }))
    fc.assert(fc.property(tables, starts, gestures, (table, start, gestures) => {
      const { viewport, maxOffset, moveTo, wheel, rest } = scroller(table)
      moveTo(start * maxOffset)
      for (const { distance, count, rests } of gestures) {
        for (let step = 0; step < count; step++) {
          const before = viewport.offset
          wheel(distance)
          if (rests) rest()
          expectNear(viewport.offset, clamp(before + distance, maxOffset), 3)
        }
      }
    }), { numRuns: 200 })
  })

  it('reaches both ends by the thumb, and goes in proportion between them', () => {
    fc.assert(fc.property(tables, fc.double({ min: 0.05, max: 0.95, noNaN: true }), (table, fraction) => {
      const { viewport, maxOffset, drag } = scroller(table)
      drag(fraction)
      expectNear(viewport.offset, fraction * maxOffset, 2 + maxOffset * 0.02)
      drag(1)
      expectNear(viewport.offset, maxOffset, 1)
      drag(0)
      expect(viewport.offset).toBe(0)
    }))
  })

  it('brings the thumb back in line at rest, and not before', () => {
    const { viewport, drag, wheel, rest, thumb } = scroller({ rows: 1e9, rowHeight: 33, height: 700, pixelRatio: 1 })
    drag(0.5)
    const { moves } = viewport
    for (let step = 0; step < 1000; step++) wheel(800)
    const { offset } = viewport
    expect([viewport.moves, thumb().toFixed(2)]).toEqual([moves, '0.60'])
    rest()
    expect([viewport.offset, thumb().toFixed(2)]).toEqual([offset, '0.50'])
  })

  it('stays on its top row when rows get another height', () => {
    fc.assert(fc.property(tables, tables, fc.double({ min: 0, max: 0.3, noNaN: true }), (table, { rowHeight }, fraction) => {
      const { viewport, maxOffset, moveTo } = scroller({ ...table, rows: table.rows + 1000 })
      moveTo(fraction * maxOffset)
      const { row } = viewport.anchor
      viewport.reshape(viewport.size, new RowAxis(viewport.axis.count, rowHeight))
      expect(viewport.anchor.row).toBe(row)
    }))
  })

  it('stays on its rows when the table grows or shrinks, and can still reach the end', () => {
    fc.assert(fc.property(tables, tables, fractions, (table, { rows }, fraction) => {
      const { viewport, maxOffset, moveTo } = scroller(table)
      moveTo(fraction * maxOffset)
      const { offset } = viewport
      viewport.reshape(viewport.size, new RowAxis(rows, table.rowHeight))
      const newMax = Math.max(0, rows * table.rowHeight - table.height)
      expectNear(viewport.offset, Math.min(offset, newMax))
      viewport.written(viewport.scrollTop, 0)
      const { offset: before } = viewport
      viewport.scrolled(Math.max(0, viewport.spacerHeight - table.height), 0)
      expect(viewport.offset >= newMax - 1 || viewport.offset - before < 3001).toBe(true)
    }))
  })
})
