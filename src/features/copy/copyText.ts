import type { Column } from '../../grid/columns/columnStrip.js'
import { ROW_NUMBERS } from '../../grid/cursor.js'
import { factsAt, type GridView } from '../../grid/gridView.js'
import { visitRows } from '../../grid/rows/visitRows.js'
import { NO_SELECTION, type Ranges } from '../../grid/selection/ranges.js'
import { countRows } from '../../grid/selection/rangeSums.js'
import type { SelectedRecords } from '../../grid/selection/rowSelection.js'
import type { Outline } from '../../grid/tableSource.js'
import type { OrderBy, ReadableFrame, ResolvedValue } from '../../table/contract.js'
import { rangesUpTo } from '../../table/openSelection.js'
import { openFrom, recordIds } from '../../table/selectionMarks.js'
import { delimitedField } from '../../values/delimited.js'
import { exactText } from '../../values/formatValue.js'
import { hasRecord } from '../followSelection/selectedRecords.js'
import { exactLine, htmlLine, htmlTable, MAX_COPY_CELLS, MAX_COPY_CHARACTERS, MAX_HTML_CELLS } from './exactCopy.js'

/** What is turned into text within the `copy` event, where there can be no pause. */
const MAX_CELLS_AT_ONCE = 20_000
const MAX_CHARACTERS_AT_ONCE = 4_000_000

export interface CopyBlock {
  frame: ReadableFrame
  /** The last ends at infinity if it takes the rows that the frame has yet to find. */
  ranges: Ranges
  columns: Column[]
  orderBy: OrderBy | undefined
  /** Whether it is one cell on its own, which goes out as it is, with no quotes and no escaping. */
  isRaw: boolean
  escapes: boolean
  /** Where it is the selected rows, and they are known. */
  records?: SelectedRecords
  /** Gives a cell that the reader sees with another value than the frame has. */
  shownCell?: (row: number, column: string) => ResolvedValue | undefined
}

/** `escaped` counts the cells that the formula guard changed. `exact` and `html` carry the values themselves. */
export interface CopiedText { text: string, escaped: number, exact?: string, html?: string }

interface Line extends CopiedText { exact: string, fields: string[] }

function rawText(value: unknown, { type }: Column): string {
  return value === null ? '' : exactText(value, type)
}

/** Whether a copy is of the selected rows, if there are any. */
export function takesSelection({ cursor: { isChosen, section, row, position }, range, selected, rows, ticks }: GridView): boolean {
  const isOutside = isChosen && section === 'body' && position !== ROW_NUMBERS && !ticks?.[rows.findIndex(view => view.row === row)]
  return selected !== undefined && !range && !isOutside
}

/** The rows of a range without those of groups, whose totals would count twice. One that has no others stays as it is. */
function recordRows(outline: Outline, range: Ranges[number]): Ranges {
  const found: Ranges = []
  if (range.end - range.start > 2 * MAX_COPY_CELLS) return [range]
  for (let row = range.start; row < range.end; row++) {
    const last = found.at(-1)
    if (!outline.isRecord(row)) continue
    if (last?.end === row) last.end++
    else found.push({ start: row, end: row + 1 })
  }
  return found.length > 0 ? found : [range]
}

/** A total that is behind the rows is not copied. */
function footerText({ footer, cursor }: GridView): CopiedText | undefined {
  const cell = footer?.cells[footer.columns.findIndex(({ position }) => position === cursor.position)]
  return cell?.state === 'loaded' && !footer?.isOutdated ? { text: exactText(cell.value ?? undefined), escaped: 0 } : undefined
}

/**
 * What a copy takes: the cell range; else the selected rows, unless the reader has chosen a cell outside them; else
 * what the cursor is on. Gives the text itself where the view has it.
 */
export function copyTarget(view: GridView, escapes: boolean, outline: Outline | undefined): CopyBlock | CopiedText | undefined {
  const { cursor, range, rows, strip: { columns }, frame, records, isComplete, orderBy } = view
  const selection = view.selected ?? NO_SELECTION
  const { section, row, position } = cursor
  const active = factsAt(rows, cursor)
  if (columns.length === 0) return undefined
  const isOpen = !isComplete && cursor.anchor?.row === Infinity
  if (range ?? isOpen) {
    const ranges = [{ start: range?.rowStart ?? 0, end: range && !isOpen ? range.rowEnd : Infinity }]
    const records = outline && !isOpen ? recordRows(outline, ranges[0]) : ranges
    return { frame, ranges: records, columns: columns.slice(range?.start, range?.end), orderBy, escapes, isRaw: false }
  }
  const selected = rangesUpTo(selection, openFrom(selection) === undefined ? records.numRows : Infinity)
  if (selected.length > 0 && takesSelection(view)) {
    return { frame: records, ranges: selected, columns, orderBy, escapes, isRaw: false, records: view.selection?.placed.records }
  }
  if (section === 'header') return position === ROW_NUMBERS ? undefined : { text: columns[position].label, escaped: 0 }
  if (section === 'footer') return footerText(view)
  if (active) return { text: rawText(active.value, columns[position]), escaped: 0, exact: exactLine([active.value]) }
  const isRaw = position !== ROW_NUMBERS
  return { frame, ranges: [{ start: row, end: row + 1 }], columns: isRaw ? [columns[position]] : columns, orderBy, escapes, isRaw }
}

function countCells({ ranges, columns }: CopyBlock): number {
  return countRows(ranges) * columns.length
}

/** A row as tab-separated text, or `undefined` if a cell of it is not loaded. */
function lineOf({ frame, columns, orderBy, isRaw, escapes, shownCell }: CopyBlock, row: number): Line | undefined {
  const values: unknown[] = []
  const fields: string[] = []
  let escaped = 0
  for (const column of columns) {
    // A column that only draws keeps its place, so that a paste stays in line.
    const cell = column.index < 0 ? { value: null } : shownCell?.(row, column.name) ?? frame.getCell({ row, column: column.name, orderBy })
    if (!cell) return undefined
    const field = isRaw ? rawText(cell.value, column) : delimitedField(cell.value, column.type, '\t', escapes)
    // The value itself may begin with an apostrophe.
    if (!isRaw && /^"?'/.test(field) && field !== delimitedField(cell.value, column.type, '\t', false)) escaped++
    fields.push(field)
    values.push(cell.value)
  }
  return { text: fields.join('\t'), escaped, exact: exactLine(values), fields }
}

/** The text, if it is all loaded and short enough to make without a pause. */
export function loadedText(block: CopyBlock): CopiedText | undefined {
  if (countCells(block) > MAX_CELLS_AT_ONCE) return undefined
  const lines: Line[] = []
  let characters = 0
  let escaped = 0
  try {
    for (const { start, end } of block.ranges) {
      for (let row = start; row < end; row++) {
        const line = characters > MAX_CHARACTERS_AT_ONCE ? undefined : lineOf(block, row)
        if (line === undefined) return undefined
        characters += line.text.length
        escaped += line.escaped
        lines.push(line)
      }
    }
  } catch {
    // The copy that fetches meets the same error, and shows it.
    return undefined
  }
  return { text: lines.map(({ text }) => text).join('\n'), escaped, exact: lines.map(({ exact }) => exact).join('\n') }
}

export function takesHtml(block: CopyBlock): boolean {
  return countCells(block) <= MAX_HTML_CELLS
}

export class CopyLimitError extends RangeError {}

export function checkCopySize(block: CopyBlock): void {
  if (countCells({ ...block, ranges: rangesUpTo(block, block.frame.numRows) }) > MAX_COPY_CELLS) throw new CopyLimitError()
}

/** Gives a check for each row in turn. It throws if an `update` has shifted the row before it, or put another record in a selected place. */
function movedRowCheck({ frame, orderBy, records }: CopyBlock): (row: number) => void {
  const ids = recordIds(frame)
  const idAt = (row: number): number | undefined => row < frame.numRows ? ids.getRowNumber({ row, orderBy })?.value : undefined
  let last: { row: number, id: number } | undefined
  return row => {
    const id = idAt(row)
    const hasShifted = last !== undefined && (idAt(last.row) ?? last.id) !== last.id
    if (hasShifted || records && id !== undefined && !hasRecord(records, id)) throw new Error('The rows moved meanwhile.')
    last = id === undefined ? undefined : { row, id }
  }
}

/** The text of a copy, with whatever is not loaded fetched on the way. */
export async function fetchedText(block: CopyBlock, signal: AbortSignal, onRow: (done: number) => void): Promise<CopiedText> {
  const checkRow = movedRowCheck(block)
  let rows = 0
  let escaped = 0
  let text: string | undefined
  let exact = ''
  let html = takesHtml(block) ? '' : undefined
  await visitRows(block.frame, { ...block, columns: block.columns.flatMap(({ name, index }) => index < 0 ? [] : name), signal }, row => {
    const line = lineOf(block, row)
    if (line === undefined) return false
    checkRow(row)
    text = text === undefined ? line.text : `${text}\n${line.text}`
    exact += rows === 0 ? line.exact : `\n${line.exact}`
    if (html !== undefined) html += htmlLine(line.fields, block.isRaw)
    escaped += line.escaped
    if (text.length > MAX_COPY_CHARACTERS && !block.isRaw) throw new CopyLimitError()
    if (++rows * block.columns.length > MAX_COPY_CELLS) throw new CopyLimitError()
    onRow(rows)
    return true
  })
  return { text: text ?? '', escaped, exact, html: html && htmlTable(exact, html) }
}
