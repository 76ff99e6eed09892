import { expect, it } from 'vitest'
import { GRID_COMMANDS, GRID_KEYMAP } from '../../src/grid/commands.js'
import { bindingsFor } from '../../src/grid/keymap.js'

const CELL = { place: { section: 'body', row: 3, position: 1 } }
const HEADER = { place: { section: 'header', row: 0, position: 1 } }
const commandsFor = (keymap, input, target = CELL) => bindingsFor([...keymap, ...GRID_KEYMAP], input, target, {}).map(({ command }) => command)

it('binds only commands that there are', () => {
  expect(GRID_KEYMAP.filter(({ command }) => !GRID_COMMANDS[command])).toEqual([])
})

it.each([
  [{}, ['moveLeft']],
  [{ shiftKey: true }, ['moveLeft']],
  [{ ctrlKey: true }, ['toFirstColumn']],
  [{ metaKey: true }, []],
  [{ altKey: true }, []],
])('tells ArrowLeft with %j apart', (modifiers, commands) => {
  expect(commandsFor([], { name: 'ArrowLeft', ...modifiers })).toEqual(commands)
})

it.each([
  ['takes an input from the grid', {}, CELL, ['mine']],
  ['passes it on', { passes: true }, CELL, ['mine', 'moveDown']],
  ['leaves other zones alone', { on: ['cell'] }, HEADER, ['moveDown']],
  ['has a condition', { when: () => false }, CELL, ['moveDown']],
  ['leaves the parts of a cell alone', {}, { ...CELL, part: 'control' }, []],
  ['names a part', { part: 'edge' }, { ...HEADER, part: 'edge' }, ['mine']],
])('lets a feature add a binding that %s', (_, more, target, commands) => {
  expect(commandsFor([{ input: 'F3 ArrowDown', command: 'mine', ...more }], { name: 'ArrowDown' }, target)).toEqual(commands)
})
