import type { OrderBy, ReadableFrame } from '../table/contract.js'
import { openFrom, rangesUpTo } from '../table/selectionMarks.js'
import { delimitedField } from '../values/delimited.js'
import { exactText } from '../values/formatValue.js'
import type { Column } from './columnStrip.js'
import { MARGIN } from './cursor.js'
import type { GridView } from './gridView.js'
import { countRows, isSelected, NO_SELECTION, type Ranges } from './selection.js'

/** What is turned into text within the `copy` event, where there can be no pause. */
const MAX_CELLS_AT_ONCE = 20_000
const MAX_CHARACTERS_AT_ONCE = 4_000_000

export interface CopyBlock {
  /** The last ends at infinity if it takes the rows that the frame has yet to find. */
  ranges: Ranges
  columns: Column[]
  orderBy: OrderBy | undefined
  /** Whether it is one cell on its own, which goes out as it is, with no quotes and no escaping. */
  isRaw: boolean
}

/** `escaped` counts the cells that the formula guard changed. */
export interface CopiedText { text: string, escaped: number }

/** One cell as it is copied and opened. */
export function rawText(value: unknown, { type }: Column): string {
  return value === null ? '' : exactText(value, type)
}

/**
 * What a copy takes: the cell range; else the selected rows, unless the reader has chosen a cell outside them; else
 * what the cursor is on. Gives the text itself where the view has it.
 */
export function copyTarget(view: GridView): CopyBlock | string | undefined {
  const { cursor, range, active, strip: { columns }, numRows, isComplete, orderBy } = view
  const selection = view.selection?.placed.selection ?? NO_SELECTION
  const { row, position, isChosen } = cursor
  if (columns.length === 0) return undefined
  const isOpen = !isComplete && cursor.anchor?.row === Infinity
  if (range ?? isOpen) {
    const ranges = [{ start: range?.rowStart ?? 0, end: range && !isOpen ? range.rowEnd : Infinity }]
    return { ranges, columns: columns.slice(range?.start, range?.end), orderBy, isRaw: false }
  }
  const selected = rangesUpTo(selection, openFrom(selection) === undefined ? numRows : Infinity)
  if (selected.length > 0 && (!isChosen || row === MARGIN || position === MARGIN || isSelected(selection, row))) {
    return { ranges: selected, columns, orderBy, isRaw: false }
  }
  if (row === MARGIN) return position === MARGIN ? undefined : columns[position].name
  if (active) return rawText(active.value, columns[position])
  return { ranges: [{ start: row, end: row + 1 }], columns: position === MARGIN ? columns : [columns[position]], orderBy, isRaw: position !== MARGIN }
}

export function countCells({ ranges, columns }: CopyBlock): number {
  return countRows(ranges) * columns.length
}

/** A row as tab-separated text, or `undefined` if a cell of it is not loaded. */
export function lineOf(frame: ReadableFrame, { columns, orderBy, isRaw }: CopyBlock, escapes: boolean, row: number): CopiedText | undefined {
  const fields: string[] = []
  let escaped = 0
  for (const column of columns) {
    const cell = frame.getCell({ row, column: column.name, orderBy })
    if (!cell) return undefined
    const field = isRaw ? rawText(cell.value, column) : delimitedField(cell.value, column.type, '\t', escapes)
    // The value itself may begin with an apostrophe.
    if (!isRaw && /^"?'/.test(field) && field !== delimitedField(cell.value, column.type, '\t', false)) escaped++
    fields.push(field)
  }
  return { text: fields.join('\t'), escaped }
}

/** The text, if it is all loaded and short enough to make without a pause. */
export function loadedText(frame: ReadableFrame, block: CopyBlock, escapes: boolean): CopiedText | undefined {
  if (countCells(block) > MAX_CELLS_AT_ONCE) return undefined
  const lines: string[] = []
  let characters = 0
  let escaped = 0
  try {
    for (const { start, end } of block.ranges) {
      for (let row = start; row < end; row++) {
        const line = characters > MAX_CHARACTERS_AT_ONCE ? undefined : lineOf(frame, block, escapes, row)
        if (line === undefined) return undefined
        characters += line.text.length
        escaped += line.escaped
        lines.push(line.text)
      }
    }
  } catch {
    // The copy that fetches meets the same error, and shows it.
    return undefined
  }
  return { text: lines.join('\n'), escaped }
}
