// @vitest-environment jsdom
import { renderHook, waitFor } from '@testing-library/react'
import { useDataFrame } from 'hightable'
import { StrictMode } from 'react'
import { expect, it, vi } from 'vitest'

function setUp(open) {
  const seen = []
  const hook = renderHook(name => {
    const state = useDataFrame(signal => open(name, signal), [name])
    seen.push({ name, data: state.data, wasClosed: state.data?.close.mock.calls.length > 0 })
    return state
  }, { initialProps: 'a', wrapper: StrictMode })
  return { ...hook, seen }
}

it('opens, closes each frame once, and never gives a stale or closed one', async () => {
  const frames = []
  const { result, rerender, unmount, seen } = setUp(name => frames[frames.push({ name, close: vi.fn() }) - 1])
  expect(result.current).toEqual({ data: undefined, error: undefined, loading: true })
  await waitFor(() => expect(result.current).toMatchObject({ data: { name: 'a' }, loading: false }))
  rerender('b')
  rerender('a')
  await waitFor(() => expect(result.current.data).toBe(frames.at(-1)))
  unmount()
  expect(frames.map(({ close }) => close.mock.calls.length)).toEqual(frames.map(() => 1))
  expect(seen.filter(({ name, data, wasClosed }) => wasClosed || data && data.name !== name)).toEqual([])
})

it('aborts an opening that is no longer wanted', () => {
  const signals = []
  setUp((_, signal) => new Promise(() => signals.push(signal))).rerender('b')
  expect(signals.map(({ aborted }) => aborted)).toEqual([...signals.slice(1).map(() => true), false])
})

it.each([() => JSON.parse('{'), () => Promise.reject('bad JSON')])('gives a failure as an Error', async open => {
  const { result } = setUp(open)
  await waitFor(() => expect(result.current).toMatchObject({ data: undefined, error: expect.any(Error), loading: false }))
  expect(result.current.error.message).toContain('JSON')
})
