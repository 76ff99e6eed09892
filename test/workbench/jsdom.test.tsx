// @vitest-environment jsdom
import { cleanup, fireEvent, render, screen } from '@testing-library/react'
import { SqlWorkbench } from 'hightable/workbench'
import { afterEach, expect, it } from 'vitest'

afterEach(cleanup)

it('can be typed in and run in a user\'s own test', async () => {
  render(<SqlWorkbench tables={{ cities: [{ city: 'Lyon' }] }} />)
  fireEvent.change(screen.getByRole('textbox', { name: 'SQL query' }), { target: { value: 'SELECT city FROM cities' } })
  fireEvent.click(screen.getByRole('button', { name: 'Run' }))
  await screen.findByText('Lyon', {}, { timeout: 30_000 })
  expect(screen.getByRole('textbox').tagName).toBe('TEXTAREA')
})
