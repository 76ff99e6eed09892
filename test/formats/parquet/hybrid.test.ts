import fc from 'fast-check'
import { expect, it } from 'vitest'
import { readHybrid } from '../../../src/formats/parquet/pages/hybrid.js'

/** The format's definition, a bit at a time. */
function encode(runs, width) {
  const bytes = []
  for (const { packed, values } of runs) {
    for (let header = packed ? values.length / 4 + 1 : values.length * 2; header; header >>= 7) bytes.push(header & 0x7f | (header > 0x7f ? 0x80 : 0))
    const bits = (packed ? values : [values[0]]).flatMap(value => Array.from({ length: width }, (_, bit) => value >>> bit & 1))
    for (let at = 0; at < bits.length; at += 8) bytes.push(bits.slice(at, at + 8).reduce((byte, bit, index) => byte | bit << index, 0))
  }
  return new Uint8Array(bytes)
}

const streams = fc.integer({ min: 1, max: 32 }).chain(width => {
  const value = fc.integer({ min: 0, max: 2 ** width - 1 })
  const repeated = fc.tuple(value, fc.integer({ min: 1, max: 200 })).map(([value, length]) => ({ packed: false, values: Array(length).fill(value) }))
  const packed = fc.array(fc.array(value, { minLength: 8, maxLength: 8 }), { minLength: 1 }).map(groups => ({ packed: true, values: groups.flat() }))
  return fc.record({ width: fc.constant(width), runs: fc.array(fc.oneof(repeated, packed), { minLength: 1 }) })
})

it('reads any window at any bit width, and says when the bytes end first', () => {
  fc.assert(fc.property(streams, fc.nat(), ({ width, runs }, start) => {
    const values = runs.flatMap(run => run.values)
    const bytes = encode(runs, width)
    const output = new Uint32Array(values.length - start % values.length)
    expect(readHybrid(bytes, width, start % values.length, output)).toBe(true)
    expect([...output]).toEqual(values.slice(start % values.length))
    expect(readHybrid(bytes.subarray(0, -1), width, start % values.length, output)).toBe(false)
  }), { numRuns: 300 })
})
