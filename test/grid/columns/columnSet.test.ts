import fc from 'fast-check'
import { expect, it } from 'vitest'
import { positionInView } from '../../../src/features/drags/pointer.js'
import { withColumnMoved, withStates } from '../../../src/features/arrange/arrangeColumns.js'
import { readLayout } from '../../../src/grid/columns/columnLayout.js'
import { ColumnSet } from '../../../src/grid/columns/columnSet.js'

const columnSet = (header, arrangement) => new ColumnSet({ frame: { header }, canSort: () => false }, arrangement)
const settings = fc.record({ width: fc.integer({ min: 40, max: 300 }), pinned: fc.constantFrom('start', 'end', undefined, undefined, undefined) })
const tables = fc.record({ all: fc.array(settings, { minLength: 1, maxLength: 25, size: 'max' }), room: fc.integer({ min: 200, max: 1500 }), at: fc.nat(100) })
  .map(({ all, room, at }) => {
    const header = all.map((_, index) => `c${index}`)
    const { strip } = columnSet(header, { settings: Object.fromEntries(header.map((name, index) => [name, all[index]])), layout: {}, room })
    return { strip, room, left: Math.round(strip.maxLeft(room) * at / 100) }
  })

/** What a browser paints at a pixel of the viewport: a sticky column if one is there, and else the one that scrolls under it. */
function columnAt({ strip, room }, left, x) {
  const edgeOf = ({ start, width, pinned, inset }) => inset === undefined ? start - left : pinned === 'start' ? inset : Math.min(start - left, room - inset - width)
  const covering = strip.columns.filter(column => edgeOf(column) <= x && x < edgeOf(column) + column.width)
  return covering.find(({ inset }) => inset !== undefined) ?? covering[0]
}

it('draws exactly the columns that show, and knows which is at each pixel', () => {
  fc.assert(fc.property(tables, table => {
    const { strip, room, left } = table
    const painted = Array.from({ length: Math.min(room, strip.width) }, (_, x) => columnAt(table, left, x))
    expect(strip.pick(strip.spanAt(left, room, 0))).toEqual([...new Set(painted)])
    expect(painted.map((_, x) => positionInView(strip, x, left, room))).toEqual(painted.map(({ position }) => position))
  }), { numRuns: 60 })
})

it('scrolls any column into view, and does not move for one that is there', () => {
  fc.assert(fc.property(tables, fc.nat(), (table, pick) => {
    const { strip, room, left } = table
    const column = strip.columns[pick % strip.columns.length]
    const shownWidth = at => Array.from({ length: room }, (_, x) => columnAt(table, at, x)).filter(painted => painted === column).length
    const next = strip.leftToShow(column, left, room)
    const { start, end } = strip.opening(room)
    expect(shownWidth(next)).toBe(column.inset === undefined ? Math.min(column.width, end - start) : column.width)
    if (shownWidth(left) === column.width) expect(next).toBe(left)
  }), { numRuns: 60 })
})

it('keeps a layout whole through JSON, for any column name', () => {
  const header = ['__proto__', 'constructor', '', 'a']
  const layout = withColumnMoved(withStates({ version: 1 }, header.map((name, index) => [name, { width: 50 + index }])), header, 'a', '__proto__')
  const { strip } = columnSet(header, { layout: readLayout(JSON.parse(JSON.stringify(layout))) })
  expect(strip.columns.map(({ name, width }) => [name, width])).toEqual([['a', 53], ['__proto__', 50], ['constructor', 51], ['', 52]])
})

it('makes a usable layout of any JSON', () => {
  const junk = fc.jsonValue({ maxDepth: 2 })
  fc.assert(fc.property(fc.oneof(junk, fc.record({ order: junk, columns: fc.record({ a: fc.record({ width: junk, pinned: junk }), b: junk }) })), json => {
    const { strip } = columnSet(['a', 'b'], { layout: readLayout(json), room: 500 })
    expect(strip.columns.map(({ name, width }) => [name, width > 0 && width < Infinity]).sort()).toEqual([['a', true], ['b', true]])
  }))
})
