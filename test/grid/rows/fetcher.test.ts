import fc from 'fast-check'
import { expect, it } from 'vitest'
import { uncovered } from '../../../src/grid/rows/fetcher.js'

const areas = fc.tuple(fc.nat(20), fc.nat(20), fc.subarray(['a', 'b', 'c'], { minLength: 1 }))
  .map(([rowStart, length, columns]) => ({ rowStart, rowEnd: rowStart + length, columns }))
const cellsOf = ({ rowStart, rowEnd, columns }) =>
  columns.flatMap(column => Array.from({ length: rowEnd - rowStart }, (_, index) => column + (rowStart + index)))

it('gives each cell that is wanted and not covered, once', () => {
  fc.assert(fc.property(areas, fc.array(areas, { maxLength: 4 }), (wanted, covered) => {
    const had = new Set(covered.flatMap(cellsOf))
    expect(uncovered(wanted, covered).flatMap(cellsOf).sort()).toEqual(cellsOf(wanted).filter(cell => !had.has(cell)).sort())
  }), { numRuns: 500 })
})
