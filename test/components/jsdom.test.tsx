// @vitest-environment jsdom
import { cleanup, render, screen } from '@testing-library/react'
import HighTable, { arrayDataFrame } from 'hightable'
import { afterEach, expect, it } from 'vitest'
import { lazyFrame } from '../support/frames.ts'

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
