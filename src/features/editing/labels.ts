import type { ShownTable } from '../../react/feature.js'
import type { EditingLabels } from '../../react/editingLabels.js'
import type { Problem } from '../../values/misfit.js'
import { allLabels } from '../labels.js'

/** Not by `toLocaleString`, whose first call loads locale data for 30 ms. */
function count(number: number, noun: string): string {
  return `${String(number).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${number === 1 ? '' : 's'}`
}

const KINDS: Record<string, string | undefined> = {
  boolean: 'true or false',
  integer: 'a whole number',
  float: 'a number',
  decimal: 'a number',
  string: 'text',
  timestamp: 'a date and time',
  interval: 'an interval',
  uuid: 'a UUID',
  binary: 'bytes in hex',
  list: 'a JSON list',
  struct: 'a JSON object',
  map: 'a JSON object',
  json: 'JSON',
  geometry: 'GeoJSON',
}

function problemText(problem: Problem): string {
  switch (problem.kind) {
    case 'syntax': return `Enter ${KINDS[problem.expected] ?? `a ${problem.expected}`}${problem.expected === 'boolean' ? '' : `, such as ${problem.example}`}.`
    case 'ambiguous': return `This can be read in two ways. Write it like ${problem.example}.`
    case 'range': return `Enter a value from ${problem.min} to ${problem.max}.`
    case 'fraction': return problem.digits === 0 ? 'This column keeps no digits after the point.' : `This column keeps ${count(problem.digits, 'digit')} after the point.`
    case 'inexact': return `This column cannot hold that exactly. The nearest value is ${problem.nearest}.`
    case 'zone': return 'This column has no time zone.'
    case 'field': return `There is no field named ${JSON.stringify(problem.name)}.`
  }
}

const EDITING_LABELS: EditingLabels = {
  badValue: problem => `${problem.path ? `At ${problem.path.join('.')}: ` : ''}${problemText(problem)}`,
  notAnOption: 'Choose a value from the list.',
  pickDate: 'Pick a date',
  pickTime: 'Pick a time',
  cellSaving: 'Saving',
  cellEdited: 'Edited',
  saveFailed: reason => `Not saved. ${reason}`,
  editing: 'Changing cells…',
  cellsChanged: cells => `${count(cells, 'cell')} changed`,
  editRefused: (cell, reason, cells) => `Nothing was changed: ${count(cells, 'cell')} ${cells === 1 ? 'has' : 'have'} a bad value. ${cell}: ${reason}`,
  editTooLarge: maxCells => `Too much to change at once: the limit is ${count(maxCells, 'cell')} or 64 MB.`,
  pasteTooLong: (rows, columns) => `Nothing was changed: ${count(rows, 'row')} of ${count(columns, 'column')} do not fit here.`,
  notEditable: 'These cells cannot be edited.',
  recordGone: 'The row is no longer in the table, so the edit was dropped.',
  rowsMoved: 'Nothing was changed, since the rows moved meanwhile.',
}

export type Texts = EditingLabels & ReturnType<typeof allLabels>

export function textsOf(table: ShownTable): Texts {
  return { ...EDITING_LABELS, ...allLabels(table) }
}
