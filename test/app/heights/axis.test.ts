import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { MeasuredAxis } from '../../../src/features/heights/measuredAxis.ts'
import { page } from '../../../src/features/heights/paging.ts'
import { KEPT_ROWS, RowHeights } from '../../../src/features/heights/rowHeights.ts'
import { GridModel } from '../../../src/grid/gridModel.ts'
import { computedFrame } from '../../support/frames.ts'

const HEIGHT = 400
const SEEDED = { seed: 15, numRuns: 40 }

/** A table whose rows have heights made from their numbers, in a scroller that does as a browser's. */
function table({ count, tallest, salt }) {
  const heightOf = row => 33 + (Math.imul(row % 2 ** 31 ^ salt, 2_654_435_761) >>> 8) % (tallest - 32)
  const model = new GridModel(computedFrame(count, 1), { rowHeight: 33, recyclesRows: true })
  const heights = new RowHeights(model)
  const { viewport } = model
  heights.fitted = new Set(['c0'])
  let writes = 0

  function draw(motion = 'resting') {
    for (let passes = 0; ; passes++) {
      if (passes > 30) throw new Error('The heights do not settle.')
      if (viewport.unwritten.top) writes++
      viewport.written(Math.max(0, Math.min(Math.round(viewport.scrollTop), viewport.spacerHeight - HEIGHT)), 0)
      const { rows, rowStart, rowEnd } = model.view
      const drawn = rows.filter(({ row }) => row >= rowStart && row < rowEnd)
      if (!heights.measure(drawn.map(view => ({ view, shares: new Map([['c0', heightOf(view.row)]]), panel: 0 })), motion)) return
      model.refresh()
    }
  }

  function scrollTo(scrollTop, motion) {
    model.scrolled(Math.max(0, Math.min(Math.round(scrollTop), viewport.spacerHeight - HEIGHT)), 0)
    draw(motion)
  }

  model.resize({ width: 500, height: HEIGHT, headerHeight: 35, pixelRatio: 1 })
  model.connect()
  draw()
  return {
    model,
    heightOf,
    draw,
    writes: () => writes,
    drag: fraction => scrollTo(fraction * (viewport.spacerHeight - HEIGHT), 'scrolling'),
    wheel(distance) {
      viewport.expect(distance)
      scrollTo(viewport.scrollTop + distance, 'gliding')
    },
    rest() {
      model.rest()
      draw('scrolling')
      heights.rest()
      model.refresh()
      draw()
    },
    /** Where the top of a row is on the screen, by the true heights alone. */
    topOf(row) {
      const { row: top, within } = viewport.anchor
      let y = -within
      for (let at = Math.min(row, top); at < Math.max(row, top); at++) y += row > top ? heightOf(at) : -heightOf(at)
      return y + 0
    },
  }
}

const tables = fc.record({ count: fc.constantFrom(3000, 200_000, 1e6, 1e9), tallest: fc.constantFrom(40, 180, 900), salt: fc.nat() })
const fraction = fc.double({ min: 0.2, max: 0.8, noNaN: true })

describe('a measured axis', () => {
  it('turns rows into offsets and back', () => {
    const sizes = fc.dictionary(fc.nat(70).map(String), fc.integer({ min: 1, max: 900 }))
    const guess = fc.record({ pivot: fc.nat(70), above: fc.double({ min: 1, max: 300, noNaN: true }), below: fc.double({ min: 1, max: 300, noNaN: true }) })
    fc.assert(fc.property(sizes, guess, (sizes, guess) => {
      const axis = new MeasuredAxis(60, 33, 50, new Map(Object.entries(sizes).map(([row, height]) => [Number(row), { height, panel: 0 }])), guess)
      expect(axis.offsetOf(0)).toBe(0)
      for (let row = 0; row < 60; row++) {
        const [top, bottom] = [axis.offsetOf(row), axis.offsetOf(row + 1)]
        if (row in sizes) expect(bottom - top).toBe(sizes[row])
        expect([axis.rowAt(top), axis.rowAt(bottom - 0.5), axis.rowAfter(top), axis.rowAfter(top + 0.5)]).toEqual([row, row, row, row + 1])
      }
    }), SEEDED)
  })
})

describe('rows of random heights', () => {
  it('move 1:1 with the wheel, both ways, with the screen covered and the scroller left alone', () => {
    fc.assert(fc.property(tables, fraction, fc.array(fc.integer({ min: -HEIGHT, max: HEIGHT }), { minLength: 20, maxLength: 40 }), (shape, start, steps) => {
      const { model, drag, wheel, rest, topOf, writes } = table(shape)
      drag(start)
      rest()
      const before = writes()
      for (const step of steps) {
        const { row } = model.viewport.anchor
        const y = topOf(row)
        wheel(step)
        expect(topOf(row)).toBe(y - step)
        expect(topOf(model.view.rowStart)).toBeLessThanOrEqual(0)
        expect(topOf(model.view.rowEnd)).toBeGreaterThanOrEqual(HEIGHT)
      }
      expect(writes()).toBe(before)
      const { anchor } = model.viewport
      rest()
      expect(model.viewport.anchor).toEqual(anchor)
    }), SEEDED)
  })

  it('reach both ends exactly, by the thumb', () => {
    fc.assert(fc.property(tables, fraction, (shape, start) => {
      const { model, drag, rest, topOf } = table(shape)
      for (const at of [start, 1]) drag(at)
      expect(topOf(shape.count)).toBe(HEIGHT)
      rest()
      expect(topOf(shape.count)).toBe(HEIGHT)
      for (const at of [start, 0]) drag(at)
      expect(model.viewport.anchor).toEqual({ row: 0, within: 0 })
    }), SEEDED)
  })

  it('reach both ends exactly by the wheel, through rows that were never measured, and skip none', () => {
    fc.assert(fc.property(tables, fc.constantFrom(1, -1), fc.integer({ min: 150, max: HEIGHT }), (shape, direction, step) => {
      const { model, draw, wheel, topOf } = table(shape)
      model.reveal({ row: direction > 0 ? shape.count - 40 : 40 })
      draw()
      const left = () => direction > 0 ? topOf(shape.count) - HEIGHT : 0 - topOf(0)
      for (let before = left(); before > 0; before = left()) {
        wheel(direction * step)
        expect(left()).toBeLessThan(before)
        expect(left()).toBeGreaterThanOrEqual(Math.max(0, before - step))
      }
      expect(left()).toBe(0)
    }), SEEDED)
  })

  it('show a row that is asked for whole, or from its top', () => {
    fc.assert(fc.property(tables, fc.array(fc.oneof(fraction, fc.constantFrom(0, 1)), { minLength: 3 }), (shape, places) => {
      const { model, draw, topOf, heightOf } = table(shape)
      for (const row of places.map(at => Math.floor(at * (shape.count - 1)))) {
        model.reveal({ row })
        draw()
        if (heightOf(row) > HEIGHT) expect([topOf(row) <= 0, topOf(row + 1) >= HEIGHT]).toEqual([true, true])
        else expect([topOf(row) >= 0, topOf(row + 1) <= HEIGHT]).toEqual([true, true])
      }
    }), SEEDED)
  })

  it('are all seen by the page keys, with the cursor in view', ({ onTestFinished }) => {
    const frames = []
    globalThis.requestAnimationFrame = callback => frames.push(callback)
    onTestFinished(() => { delete globalThis.requestAnimationFrame })
    fc.assert(fc.property(tables, fraction, fc.constantFrom(1, -1), (shape, start, direction) => {
      const { model, draw, topOf } = table(shape)
      const first = Math.floor(start * shape.count)
      model.goTo({ section: 'body', row: first, position: 0 })
      draw()
      for (let presses = 0; presses < 12; presses++) {
        const { row } = model.view.cursor
        const y = topOf(row)
        page(model, { place: model.view.cursor, isShifted: false }, direction)
        draw()
        frames.pop()?.()
        draw()
        const now = model.view.cursor.row
        expect([topOf(now) < HEIGHT, topOf(now + 1) > 0]).toEqual([true, true])
        expect(Math.abs(y - topOf(row))).toBeLessThanOrEqual(HEIGHT)
      }
      expect(direction * (model.view.cursor.row - first)).toBeGreaterThanOrEqual(3)
    }), SEEDED)
  })

  it('keep no more sizes as more rows pass', () => {
    const { model, wheel } = table({ count: 1e9, tallest: 80, salt: 1 })
    for (let step = 0; step < 300; step++) wheel(HEIGHT)
    expect(model.viewport.anchor.row).toBeGreaterThan(1500)
    expect(model.viewport.axis.sizes.size).toBeLessThan(KEPT_ROWS + 50)
  })
})
