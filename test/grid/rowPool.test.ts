import fc from 'fast-check'
import { expect, it } from 'vitest'
import { assignSlots } from '../../src/grid/rowPool.js'

it('draws each row once, leaves a row that stays in its node, and reuses the nodes of those that leave', () => {
  fc.assert(fc.property(fc.array(fc.tuple(fc.nat(60), fc.nat(30))), windows => {
    let previous = []
    for (const [start, count] of windows) {
      const slots = assignSlots(previous, start, start + count)
      const keys = new Set(slots.map(({ key }) => key))
      expect(slots.map(({ row }) => row).sort((a, b) => a - b)).toEqual(Array.from({ length: count }, (_, index) => start + index))
      expect(keys.size).toBe(count)
      for (const slot of previous) if (slot.row >= start && slot.row < start + count) expect(slots).toContain(slot)
      const reused = previous.map(({ key }) => key).filter(key => keys.has(key))
      expect(slots.slice(0, Math.min(count, previous.length)).map(({ key }) => key)).toEqual(reused)
      previous = slots
    }
  }))
})
