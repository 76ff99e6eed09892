import type { ReadableFrame } from '../table/contract.js'
import { rangesUpTo } from '../table/selectionMarks.js'
import { countCells, lineOf, type CopiedText, type CopyBlock } from './copyText.js'
import { visitRows } from './visitRows.js'

export const MAX_COPY_CELLS = 1_000_000
const MAX_COPY_CHARACTERS = 64_000_000

export class CopyLimitError extends RangeError {}

export function checkCopySize(block: CopyBlock, numRows: number): void {
  if (countCells({ ...block, ranges: rangesUpTo(block, numRows) }) > MAX_COPY_CELLS) throw new CopyLimitError()
}

/** The text of a copy, with whatever is not loaded fetched on the way. */
export async function fetchedText(
  frame: ReadableFrame, block: CopyBlock, escapes: boolean, signal: AbortSignal, onRow: (done: number) => void,
): Promise<CopiedText> {
  let rows = 0
  let escaped = 0
  let text: string | undefined
  await visitRows(frame, { ...block, columns: block.columns.map(({ name }) => name), signal }, row => {
    const line = lineOf(frame, block, escapes, row)
    if (line === undefined) return false
    text = text === undefined ? line.text : `${text}\n${line.text}`
    escaped += line.escaped
    if (text.length > MAX_COPY_CHARACTERS && !block.isRaw) throw new CopyLimitError()
    if (++rows * block.columns.length > MAX_COPY_CELLS) throw new CopyLimitError()
    onRow(rows)
    return true
  })
  return { text: text ?? '', escaped }
}
