import { expect, it, onTestFinished, vi } from 'vitest'
import { sqlDataFrame } from 'hightable/sql'
import { showTable } from '../support/table.tsx'

it('shows a result, runs a function only near the screen, and marks only the cell that failed', async () => {
  const apply = vi.fn(async id => {
    if (id === 2) throw new Error('Rate limit')
    return `answer ${id}`
  })
  const tables = { t: Array.from({ length: 100_000 }, (_, id) => ({ id })) }
  const data = await sqlDataFrame({ query: 'SELECT id, model(id) FROM t', tables, functions: { model: { apply, arguments: { min: 1 } } } })
  onTestFinished(() => data.close())
  const onError = vi.fn()
  const table = showTable({ data, onError })
  await expect.poll(() => [1, 2, 3].map(row => table.cell(row, 1)?.textContent)).toEqual(['answer 1', 'Failed', 'answer 3'])
  expect(table.cell(2, 0).textContent).toBe('2')
  expect(onError.mock.calls).toEqual([[new Error('Rate limit')]])
  const answered = apply.mock.calls.flat().filter(id => id !== 2)
  expect(answered.length).toBeLessThan(200)
  expect(new Set(answered).size).toBe(answered.length)
})
