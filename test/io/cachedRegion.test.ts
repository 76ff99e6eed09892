import fc from 'fast-check'
import { expect, it } from 'vitest'
import { CachedRegion } from '../../src/io/cachedRegion.ts'
import { ByteCache } from '../../src/table/byteCache.ts'

const [START, END] = [1000, 600_000]
const file = Uint8Array.from({ length: END + 1000 }, (_, at) => Math.imul(at, 2654435761) >>> 24)
const never = new AbortController().signal

function regionsOf(maxBytes, arrive = Promise.resolve.bind(Promise)) {
  const reads = []
  const read = (start, end) => {
    reads.push([start, end])
    return arrive(file.subarray(start, end))
  }
  const cache = new ByteCache(maxBytes)
  return { reads, open: () => new CachedRegion({ byteLength: file.length, read }, cache, START, END, 'chunk') }
}

const steps = fc.array(fc.record({ start: fc.integer({ min: START, max: END }), length: fc.nat(200_000), how: fc.constantFrom('read', 'ahead', 'abort') }))

it('gives the right bytes however reads, aborts and evictions interleave', async () => {
  await fc.assert(fc.asyncProperty(fc.scheduler(), steps, fc.constantFrom(0, 150_000, 1e9), async (scheduler, steps, maxBytes) => {
    const { reads, open } = regionsOf(maxBytes, bytes => scheduler.schedule(Promise.resolve()).then(() => bytes))
    await scheduler.waitFor(Promise.all(steps.map(async ({ start, length, how }) => {
      await scheduler.schedule(Promise.resolve())
      const controller = new AbortController()
      if (how === 'ahead') return open().readAhead(start, start + length, 50_000, END, controller.signal)
      const reading = open().read(start, start + length, controller.signal)
      if (how === 'read') return expect(Buffer.compare(await reading, file.subarray(start, Math.min(start + length, END)))).toBe(0)
      controller.abort()
      await reading.catch(({ name }) => expect(name).toBe('AbortError'))
    })))
    expect(reads.filter(([start, end]) => start < START || end > END)).toEqual([])
  }), { numRuns: 300 })
})

it('reads no byte twice while the cache has room', async () => {
  await fc.assert(fc.asyncProperty(steps, async steps => {
    const { reads, open } = regionsOf(1e9)
    for (const { start, length, how } of steps) {
      if (how === 'ahead') open().readAhead(start, start + length, 50_000, END, never)
      else await open().read(start, start + length, never)
    }
    await open().read(START, END, never)
    expect(reads.reduce((bytes, [start, end]) => bytes + end - start, 0)).toBe(END - START)
  }))
})

it('tries again what it failed to read ahead', async () => {
  let isDown = true
  const { open } = regionsOf(1e9, bytes => isDown ? Promise.reject(new Error('Down.')) : Promise.resolve(bytes))
  open().readAhead(START, END, END, END, never)
  await expect(open().read(START, START + 9, never)).rejects.toThrow('Down.')
  isDown = false
  expect(await open().read(START, START + 9, never)).toEqual(file.subarray(START, START + 9))
})
