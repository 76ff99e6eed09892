import { expect, it, onTestFinished, vi } from 'vitest'
import { httpRequest } from '../../../src/io/http/httpRequest.js'

it.each([
  [undefined, [100, 400, 1600]],
  ['1', [1000, 1000, 1600]],
  ['3600', [10_000, 10_000, 10_000]],
  ['Thu, 01 Jan 1970 00:00:02 GMT', [2000, 400, 1600]],
])('a Retry-After of %s gives waits of %j ms', async (retryAfter, waits) => {
  vi.useFakeTimers({ now: 0 })
  onTestFinished(() => vi.useRealTimers())
  const times = []
  vi.spyOn(globalThis, 'fetch').mockImplementation(async () => {
    times.push(Date.now())
    return new Response(null, { status: 429, headers: retryAfter && { 'retry-after': retryAfter } })
  })
  const refused = expect(httpRequest('http://127.0.0.1/x', {}, vi.fn())).rejects.toThrow('too many requests')
  await Promise.all([refused, vi.runAllTimersAsync()])
  expect(times.slice(1).map((time, index) => time - times[index])).toEqual(waits)
})
