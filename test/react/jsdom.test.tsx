// @vitest-environment jsdom
import { cleanup, fireEvent, render, screen } from '@testing-library/react'
import HighTable, { arrayDataFrame } from 'hightable'
import { afterEach, expect, it, vi } from 'vitest'
import { computedFrame, lazyFrame } from '../support/frames.ts'

afterEach(cleanup)

it('renders the first rows in a user\'s own test, where nothing has a size', () => {
  expect(typeof ResizeObserver).toBe('undefined')
  render(<HighTable data={arrayDataFrame([{ city: 'Lyon' }, { city: 'Malmö' }])} />)
  expect(screen.getAllByRole('gridcell').map(cell => cell.textContent)).toEqual(['Lyon', 'Malmö'])
})

it('fetches them too', async () => {
  render(<HighTable data={lazyFrame(1e6)} />)
  expect((await screen.findByText('r9 c3')).getAttribute('role')).toBe('gridcell')
})

it('acts on the cell that an event is fired at, with or without focus', () => {
  const callbacks = { onDoubleClickCell: vi.fn(), onActiveCellChange: vi.fn() }
  render(<HighTable data={computedFrame(9)} {...callbacks} />)
  fireEvent.keyDown(screen.getByText('r3 c1'), { key: 'Enter' })
  fireEvent.click(screen.getByText('r5 c2'))
  expect([callbacks.onDoubleClickCell.mock.lastCall[2].value, callbacks.onActiveCellChange.mock.lastCall[0].value]).toEqual(['r3 c1', 'r5 c2'])
})

it('scrolls down and back', () => {
  render(<HighTable data={computedFrame(1000)} />)
  for (const [scrollTop, text] of [[3300, 'r100 c0'], [0, 'r0 c0']]) {
    fireEvent.scroll(screen.getByRole('grid'), { target: { scrollTop } })
    expect(screen.queryByText(text)).not.toBeNull()
  }
})
