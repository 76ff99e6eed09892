import fc from 'fast-check'
import { arrayDataFrame, sortableDataFrame } from 'hightable/dataframe'
import { expect, it, vi } from 'vitest'
import { recordsOf, selectionOf } from '../../../src/features/followSelection/locateRecords.js'
import { extendedTo, isAllSelected, isSelected, normalized, withRowToggled } from '../../../src/grid/selection/ranges.js'
import { inverted } from '../../../src/grid/selection/rangeSums.js'

const ROWS = 30
const everyRow = Array.from({ length: ROWS }, (_, row) => row)
const { signal } = new AbortController()

const carrySelection = async (ids, selection, { from, to }) =>
  (await selectionOf({ ids, orderBy: to, signal }, await recordsOf({ ids, orderBy: from, signal }, selection), false))[0]

/** The one right way to write these flags as ranges. */
function rangesOf(flags) {
  return flags.flatMap((flag, start) => flag && !flags[start - 1] ? [{ start, end: [...flags, false].indexOf(false, start) }] : [])
}

it('normalizes and inverts any ranges as a list of flags would', () => {
  fc.assert(fc.property(fc.array(fc.record({ start: fc.integer({ min: -3, max: ROWS }), end: fc.nat(ROWS) })), ranges => {
    const before = structuredClone(ranges)
    const flags = everyRow.map(row => ranges.some(({ start, end }) => start <= row && row < end))
    expect(normalized(ranges)).toEqual(rangesOf(flags))
    expect(inverted(normalized(ranges), ROWS - 5)).toEqual(rangesOf(flags.slice(0, -5).map(flag => !flag)))
    expect(ranges).toEqual(before)
  }))
})

it('follows any clicks and Shift+clicks as a list of flags would', () => {
  fc.assert(fc.property(fc.array(fc.tuple(fc.nat(ROWS - 1), fc.boolean()), { size: 'medium' }), clicks => {
    const flags = everyRow.map(() => false)
    let selection = { ranges: [] }
    let anchor
    for (const [row, isShift] of clicks) {
      const [previous, copy] = [selection, structuredClone(selection)]
      selection = isShift ? extendedTo(selection, row, ROWS) : withRowToggled(selection, row)
      if (isShift && anchor !== undefined) flags.fill(flags[anchor], Math.min(anchor, row), Math.max(anchor, row) + 1)
      else flags[anchor = row] = !flags[row]
      expect([selection, previous]).toEqual([{ ranges: rangesOf(flags), anchor }, copy])
      expect([everyRow.map(row => isSelected(selection, row)), isAllSelected(selection, ROWS)]).toEqual([flags, !flags.includes(false)])
    }
  }))
})

it('carries the same records from any order to any other', async () => {
  const orders = fc.option(fc.record({ column: fc.constantFrom('a', 'b'), direction: fc.constantFrom('ascending', 'descending') }), { nil: undefined })
  const records = fc.array(fc.record({ a: fc.nat(5), b: fc.nat(50), isSelected: fc.boolean() }), { minLength: 1, size: 'medium' })
  await fc.assert(fc.asyncProperty(records, orders, orders, async (rows, from, to) => {
    const shown = orderBy => orderBy ? rows.toSorted((x, y) => (x[orderBy.column] - y[orderBy.column]) * (orderBy.direction === 'ascending' ? 1 : -1)) : rows
    const selectionIn = orderBy => ({ ranges: rangesOf(shown(orderBy).map(row => row.isSelected)), anchor: shown(orderBy).indexOf(rows[0]) })
    expect(await carrySelection(sortableDataFrame(arrayDataFrame(rows)), selectionIn(from), { from, to })).toEqual(selectionIn(to))
  }))
})

/** A billion rows, which any order turns upside down. */
function reversingFrame() {
  const reversed = row => 1e9 - 1 - row
  return { numRows: 1e9, getRowNumber: ({ row }) => ({ value: row }), locateRows: vi.fn(async ({ rowNumbers }) => Array.from(rowNumbers, reversed)) }
}

it('carries all but a few of a billion rows by those few', async () => {
  const frame = reversingFrame()
  const selection = { ranges: [{ start: 0, end: 5 }, { start: 7, end: 1e9 }] }
  const { ranges } = await carrySelection(frame, selection, { to: { column: 'a' } })
  expect([ranges, frame.locateRows.mock.lastCall[0].rowNumbers.length]).toEqual([[{ start: 0, end: 1e9 - 7 }, { start: 1e9 - 5, end: 1e9 }], 2])
})

it.each([
  ['too many rows', reversingFrame(), 4e8, /at most 10000000 rows/],
  ['a row that does not exist', { ...reversingFrame(), locateRows: async () => [-1] }, 1, /gave -1/],
  ['too few rows', { ...reversingFrame(), locateRows: async () => [] }, 1, /one row for each/],
  ['row numbers that never come', { ...reversingFrame(), getRowNumber: () => undefined }, 1, /row number of row 0/],
])('refuses to carry with %s', async (_, frame, end, message) => {
  await expect(carrySelection(frame, { ranges: [{ start: 0, end }] }, { to: { column: 'a' } })).rejects.toThrow(message)
})
