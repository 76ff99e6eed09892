import { expect, it } from 'vitest'
import { GRID_COMMANDS } from '../../src/grid/commands.js'
import { GridModel } from '../../src/grid/gridModel.js'
import { computedFrame } from '../support/frames.ts'

it('moves the cursor and brings it into view in one refresh', () => {
  const model = new GridModel(computedFrame(1000), { rowHeight: 20, recyclesRows: true })
  const seen = []
  model.subscribe(() => seen.push([model.view.active?.value, model.visible.rowEnd]))
  model.goTo({ section: 'body', row: 500, position: 1 })
  expect(seen).toEqual([['r500 c1', 501]])
})

it('sorts and selects by commands, with no React', () => {
  const calls = []
  const note = name => value => calls.push([name, value])
  const options = { rowHeight: 20, onOrderByChange: note('order'), onSelectionChange: note('selection') }
  const model = new GridModel({ ...computedFrame(5), sortable: true }, options)
  const run = (command, column) => GRID_COMMANDS[command](model, { view: model.view, place: model.view.cursor, column, isShifted: false })
  run('cycleSort', 'c1')
  model.connect()
  for (const command of ['moveDown', 'toggleRow']) run(command)
  expect(calls).toEqual([
    ['order', { column: 'c1', direction: 'ascending' }],
    ['selection', { ranges: [{ start: 1, end: 2 }], anchor: 1 }],
  ])
  expect(model.view.orderBy.column).toBe('c1')
})
