import fc from 'fast-check'
import { expect, it } from 'vitest'
import { RowPool } from '../../../src/grid/rows/rowWindow.js'

const windows = fc.array(fc.tuple(fc.nat(60), fc.nat(30)).map(([start, count]) => Array.from({ length: count }, (_, index) => start + index)))
const keysOf = slots => slots.map(({ key }) => key)

it.each([true, false])('with recycling %s, draws each row once, and leaves a row that stays in its node', recycles => {
  fc.assert(fc.property(windows, all => {
    const pool = new RowPool()
    for (const rows of all) {
      const previous = pool.slots
      pool.assign(rows, recycles)
      const { slots } = pool
      const drawn = slots.map(({ row }) => row)
      expect(recycles ? drawn.sort((a, b) => a - b) : drawn).toEqual(rows)
      expect(new Set(keysOf(slots)).size).toBe(rows.length)
      for (const slot of previous) if (rows.includes(slot.row)) expect(slots).toContain(slot)
      const reused = keysOf(previous).filter(key => keysOf(slots).includes(key))
      if (recycles) expect(keysOf(slots.slice(0, Math.min(rows.length, previous.length)))).toEqual(reused)
      else expect(reused).toEqual(keysOf(previous.filter(({ row }) => rows.includes(row))))
    }
  }))
})

it('puts the rows in order without moving the focused node past another', () => {
  fc.assert(fc.property(windows, fc.nat(90), (all, focusedRow) => {
    const pool = new RowPool()
    for (const rows of all) pool.assign(rows, true)
    const before = pool.slots
    pool.putInOrder(focusedRow)
    expect(pool.slots.map(({ row }) => row)).toEqual(all.at(-1) ?? [])
    const focused = before.findIndex(({ row }) => row === focusedRow)
    if (focused < 0) return
    expect(pool.slots).toContain(before[focused])
    expect(pool.slots.filter(slot => slot.row < focusedRow && before.indexOf(slot) > focused)).toEqual([])
  }))
})
