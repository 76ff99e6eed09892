import fc from 'fast-check'
import { afterEach, beforeEach, expect, vi } from 'vitest'

fc.configureGlobal({ seed: 20_261_221 })

// A warning fails its test. A test that expects one replaces the implementation of the spy.
let warnings

beforeEach(() => {
  warnings = []
  for (const level of ['warn', 'error']) vi.spyOn(console, level).mockImplementation((...parts) => warnings.push(parts.join(' ')))
})

afterEach(() => {
  vi.restoreAllMocks()
  expect(warnings).toEqual([])
})
