// @vitest-environment jsdom
import { act, render, renderHook, waitFor } from '@testing-library/react'
import { useArrayDataFrame, useDataFrame } from 'hightable'
import { Component, startTransition, StrictMode, Suspense, useState } from 'react'
import { renderToString } from 'react-dom/server'
import { describe, expect, it, vi } from 'vitest'
import { eventLog } from '../../frames/sources.ts'

const valuesOf = frame => Array.from({ length: frame.numRows }, (_, row) => frame.getCell({ row, column: 'v' }).value)

describe('useArrayDataFrame', () => {
  const useInline = values => useArrayDataFrame(values.map((v, id) => ({ id, v })), { key: 'id', header: ['id', 'v'], columnTypes: { v: { kind: 'string' } } })

  it('keeps one frame, which changes only where the rows do', () => {
    const { result, rerender } = renderHook(useInline, { initialProps: ['a', 'b'], wrapper: StrictMode })
    const frame = result.current
    const events = eventLog(frame, 'update', 'numrowschange')
    rerender(['a', 'b'])
    rerender(['a', 'c'])
    expect(result.current).toBe(frame)
    expect([valuesOf(frame), events]).toEqual([['a', 'c'], [{ rowNumbers: [1], columns: ['v'] }]])
  })

  it('has its rows on the server', () => {
    const List = () => valuesOf(useInline(['a', 'b'])).join()
    expect(renderToString(<List />)).toBe('a,b')
  })

  it('ignores the rows of a render that is never committed', async () => {
    const seen = {}
    const never = new Promise(() => {})
    function Orders() {
      const [values, setValues] = useState(['a'])
      Object.assign(seen, { frame: useInline(values), setValues, values })
      if (values.length > 1) throw never
    }
    render(<Suspense><Orders /></Suspense>)
    await act(async () => startTransition(() => seen.setValues(['x', 'y'])))
    expect([seen.values, valuesOf(seen.frame)]).toEqual([['x', 'y'], ['a']])
  })

  it('throws bad rows to the error boundary', () => {
    class Boundary extends Component {
      state = {}
      static getDerivedStateFromError = ({ message }) => ({ message })
      render() { return this.state.message ?? this.props.children }
    }
    const Orders = ({ rows }) => useArrayDataFrame(rows, { key: 'id' }).numRows
    const { container, rerender } = render(<Boundary><Orders rows={[{ id: 1 }]} /></Boundary>, { onCaughtError() {} })
    rerender(<Boundary><Orders rows={[{ id: 1 }, { id: 1 }]} /></Boundary>)
    expect(container.textContent).toContain('Two rows have 1 as their key "id"')
  })
})

it('keeps the previous frame open and shown until the next is there', async () => {
  const pending = new Map()
  const frames = []
  const shownClosed = []
  function open(name, signal) {
    return new Promise((resolve, reject) => pending.set(name, { reject, resolve: () => resolve(frames[frames.push({ name, signal, close: vi.fn() }) - 1]) }))
  }
  const { result, rerender, unmount } = renderHook(name => {
    const state = useDataFrame(signal => open(name, signal), [name], { keepPrevious: true })
    if (state.data?.signal.aborted) shownClosed.push(state.data.name)
    return state
  }, { initialProps: 'a', wrapper: StrictMode })
  const closes = () => frames.map(({ name, close }) => name + close.mock.calls.length)
  pending.get('a').resolve()
  await waitFor(() => expect(result.current).toMatchObject({ data: { name: 'a' }, loading: false }))
  rerender('b')
  rerender('c')
  await act(async () => pending.get('b').resolve())
  expect([result.current.data.name, result.current.loading, closes()]).toEqual(['a', true, ['a0', 'b1']])
  await act(async () => pending.get('c').reject(new Error('Down')))
  expect(result.current).toMatchObject({ data: { name: 'a' }, error: { message: 'Down' }, loading: false })
  rerender('d')
  expect(result.current).toMatchObject({ data: { name: 'a' }, error: undefined, loading: true })
  await act(async () => pending.get('d').resolve())
  expect([result.current.data.name, closes()]).toEqual(['d', ['a1', 'b1', 'd0']])
  rerender('e')
  unmount()
  expect([closes(), shownClosed]).toEqual([['a1', 'b1', 'd1'], []])
})
