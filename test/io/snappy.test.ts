import fc from 'fast-check'
import { readFileSync } from 'node:fs'
import { afterEach, expect, it, vi } from 'vitest'
import { COMPILED, compiledText } from '../../scripts/compileWat.ts'
import { loadCodec } from '../../src/io/codecs/loadCodec.js'
import { loadSnappyWasm, snappyJs } from '../../src/io/codecs/snappy.js'

const wasm = loadSnappyWasm()
const littleEndian = (value, bytes) => Array.from({ length: bytes }, (_, byte) => value >>> 8 * byte & 255)

/** A stream of these tags, and its data. Writers leave some forms unused, so it is made by the format's description. */
function streamOf(tags) {
  const stream = [0]
  const data = []
  for (const { literal, lengthBytes, kind, length, distance } of [{ literal: 9, lengthBytes: 0 }, ...tags]) {
    if (literal) {
      const bytes = Math.max(lengthBytes, literal > 65_536 ? 3 : literal > 256 ? 2 : Number(literal > 60))
      stream.push(bytes ? 59 + bytes << 2 : literal - 1 << 2, ...littleEndian(literal - 1, bytes))
      for (let index = 0; index < literal; index++) stream.push(data[data.length] = Math.imul(data.length, 2654435761) >>> 24)
      continue
    }
    const back = Math.min(distance, data.length, [2047, 65_535, Infinity][kind - 1])
    const count = kind === 1 ? 4 + length % 8 : length
    stream.push(...kind === 1 ? [1 | count - 4 << 2 | back >> 8 << 5, back & 255] : [kind | count - 1 << 2, ...littleEndian(back, kind === 2 ? 2 : 4)])
    for (let index = 0; index < count; index++) data.push(data[data.length - back])
  }
  return { stream: Uint8Array.from(stream), data: Uint8Array.from(data) }
}

const upTo = max => fc.integer({ min: 1, max })
const mostly = (usual, rare, weight) => fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 })
const streams = fc.array(fc.oneof(
  fc.record({ literal: mostly(upTo(70), fc.oneof(upTo(400), upTo(150_000)), 30), lengthBytes: mostly(fc.constant(0), upTo(4), 20) }),
  fc.record({ kind: mostly(upTo(2), fc.constant(3), 20), length: upTo(64), distance: fc.oneof(upTo(20), upTo(65_535), upTo(200_000)) }),
), { maxLength: 600, size: 'max' }).map(streamOf)

function outcome(codec, stream, length) {
  const output = new Uint8Array(length)
  try {
    return Buffer.from(output.subarray(0, codec.decompress(stream, output))).toString('latin1')
  } catch (error) {
    return error.message
  }
}

afterEach(() => { vi.unstubAllGlobals() })

it('decodes every form of tag, in both decoders', () => {
  fc.assert(fc.property(streams, ({ stream, data }) => {
    for (const codec of [wasm, snappyJs]) expect(outcome(codec, stream, data.length) === Buffer.from(data).toString('latin1')).toBe(true)
  }), { numRuns: 40 })
})

it('makes the same of a damaged stream in both decoders', () => {
  const outcomes = new Set()
  fc.assert(fc.property(streams, fc.array(fc.tuple(fc.nat(300), fc.nat(255)), { minLength: 1 }), ({ stream, data }, changes) => {
    for (const [at, byte] of changes) stream[at % stream.length] = byte
    const expected = outcome(snappyJs, stream, data.length)
    outcomes.add(expected.startsWith('A snappy copy'))
    expect(outcome(wasm, stream, data.length) === expected).toBe(true)
  }), { numRuns: 40 })
  expect(outcomes.size).toBe(2)
})

it('does without WebAssembly where that is forbidden', async () => {
  expect(await loadCodec('SNAPPY')).not.toBe(snappyJs)
  vi.stubGlobal('WebAssembly', undefined)
  expect(await loadCodec('SNAPPY')).toBe(snappyJs)
})

it('has the binary that its WebAssembly text compiles to', async () => {
  expect(readFileSync(COMPILED, 'utf8')).toBe(await compiledText())
})
