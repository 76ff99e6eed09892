import { editableDataFrame, liveDataFrame } from 'hightable'
import { expect, it, vi } from 'vitest'
import { userEvent } from 'vitest/browser'
import { click, focused, keys, violations } from '../../support/actions.ts'
import { settle } from '../../support/table.tsx'
import { heightOf, linesAt, showUneven, textAt } from './support.tsx'

const notes = () => liveDataFrame({ key: 'id', rows: Array.from({ length: 400 }, (_, id) => ({ id, team: `t${id % 2}`, text: textAt(id) })) })
const COLUMNS = [{ name: 'id' }, { name: 'team' }, { name: 'text', wrap: true, width: 200 }]

it('does not move the screen when an edit is committed', async () => {
  const table = await showUneven({ data: editableDataFrame(notes()), rowHeight: 'auto', columns: COLUMNS.map(column => ({ ...column, editable: column.wrap })) })
  await table.scrollTo(0.5)
  await settle()
  const [{ row: top }, , { row }] = table.shownRows()
  const before = [top, row].map(table.topOf)
  await click(table.cell(row, 2))
  await userEvent.keyboard('a')
  await expect.poll(() => document.activeElement.value).toBe('a')
  for (let line = 1; line < 7; line++) await keys('Alt+Enter', 'b')
  await keys('Enter')
  await expect.poll(() => table.rowElement(row).offsetHeight).toBe(heightOf(7))
  expect([[top, row].map(table.topOf), focused(), table.isTiled()]).toEqual([before, [row + 1, 2], true])
})

it('keeps panels and heights with their records through a sort and a filter', async () => {
  const renderDetail = ({ row, record }) => <div style={{ height: 40 }}>{record.id} at {row}</div>
  const table = await showUneven({ data: notes(), rowHeight: 'auto', columns: COLUMNS, renderDetail, expandedKeys: [397], filter: null })
  const screen = () => [table.all('.hightable-detail').map(panel => panel.textContent), table.heights().slice(0, 3)]
  const orderBy = { column: 'id', direction: 'descending' }
  const heightsOf = ids => ids.map(id => heightOf(linesAt(id)) + (id === 397 ? 61 : 0))
  table.update({ orderBy })
  await expect.poll(screen).toEqual([['397 at 2'], heightsOf([399, 398, 397])])
  table.update({ orderBy, filter: { column: 'team', op: '=', value: 't1' } })
  await expect.poll(screen).toEqual([['397 at 1'], heightsOf([399, 397, 395])])
})

it('has group rows of one line with no panel, over uneven rows and a total', async () => {
  const onExpandedKeysChange = vi.fn()
  const columns = COLUMNS.map(column => ({ ...column, aggregate: column.name === 'id' ? 'count' : undefined }))
  const renderDetail = ({ row, record }) => <div style={{ height: 40 }}>{record.id} at {row}</div>
  const table = await showUneven({ data: notes(), rowHeight: 'auto', columns, defaultGroupBy: ['team'], renderDetail, onExpandedKeysChange })
  await expect.poll(table.heights).toEqual([33, 33])
  await click(table.cell(1, 1))
  await expect.poll(() => table.heights().slice(0, 4)).toEqual([33, 33, ...[1, 3].map(id => heightOf(linesAt(id)))])
  await keys('Alt+ArrowDown', 'ArrowDown', 'Alt+ArrowDown')
  await expect.poll(() => table.all('.hightable-detail').map(panel => panel.textContent)).toEqual(['1 at 200'])
  expect([onExpandedKeysChange.mock.calls, await violations(table.parent)]).toEqual([[[[1]]], []])
  await click(table.cell(0, 1))
  await expect.poll(() => table.heights().slice(0, 3)).toEqual([33, ...[0, 2].map(id => heightOf(linesAt(id)))])
  await keys('Control+End')
  await settle()
  const total = table.parent.querySelector('.hightable-totals').getBoundingClientRect()
  expect([table.isTiled(), table.rowElement(401).getBoundingClientRect().bottom]).toEqual([true, total.top])
})
