// Paste, fill, Delete and undo. Each is one act, which is made whole or not at all.
import { throwIfAborted } from '../../async/abort.js'
import { nextTask } from '../../async/pause.js'
import type { CellRange } from '../../grid/cursor.js'
import { drawnRow } from '../../grid/gridView.js'
import type { Edit } from '../../table/contract.js'
import { MAX_COPY_CELLS } from '../copy/exactCopy.js'
import { pastedGrid, TooLargeError, type Pasted } from './clipboardGrid.js'
import { chosenRange } from './drawing.js'
import { movesRows } from './heldRow.js'
import { textsOf } from './labels.js'
import { RowsMovedError, type LoadedRecord } from './records.js'
import { ColumnRules, type Checked } from './rules.js'
import type { Session } from './session.js'
import { LARGE_ACT, nameOf, type Direction } from './writer.js'

/** The new value of a cell, by its place in the range. With nothing, the cell stays. */
type Source = (rules: ColumnRules, record: LoadedRecord, down: number, across: number) => Checked | undefined

function rulesIn({ host }: Session, { start, end }: CellRange): ColumnRules[] {
  return host.model.view.strip.columns.slice(start, end).map(column => new ColumnRules(host, column))
}

function checkSize({ rowStart, rowEnd, start, end }: CellRange): void {
  if ((rowEnd - rowStart) * (end - start) > MAX_COPY_CELLS) throw new TooLargeError()
}

/** Runs an act on the chosen cells, once their positions are the frame's. */
async function onChosen(session: Session, signal: AbortSignal, act: (range: CellRange) => Promise<void>): Promise<void> {
  const { host, host: { model }, records } = session
  const texts = textsOf(host)
  const activeCell = (): unknown[] => [drawnRow(model.view.rows, model.view.cursor)?.id, model.view.cursor.position, model.view.cursor.isChosen]
  session.checkWritable()
  session.tell('working', texts.editing)
  const before = activeCell()
  if (!session.held) await records.caughtUp(signal)
  if (activeCell().some((part, at) => (before[at] ?? part) !== part)) throw new RowsMovedError()
  const range = chosenRange(model.view)
  try {
    // Select-all takes the rows that a growing frame has yet to find.
    if (range) await act(model.view.cursor.anchor?.row === Infinity && !model.view.isComplete ? { ...range, rowEnd: Infinity } : range)
  } catch (thrown) {
    throw thrown instanceof TooLargeError ? new Error(texts.editTooLarge(MAX_COPY_CELLS)) : thrown
  }
}

/** Checks every cell first. `chosen` is the range to show as chosen afterwards. */
async function editRange(session: Session, range: CellRange, signal: AbortSignal, source: Source, chosen?: CellRange): Promise<void> {
  const { host, host: { model }, records } = session
  const texts = textsOf(host)
  const columns = rulesIn(session, range)
  const editable = columns.filter(({ mayEdit }) => mayEdit)
  const isOpen = range.rowEnd === Infinity
  if (!isOpen) checkSize(range)
  const height = isOpen ? Math.floor(MAX_COPY_CELLS / columns.length) + 1 : records.countBetween(range.rowStart, range.rowEnd)
  if (editable.length === 0) throw new Error(texts.notEditable)
  const { cursor } = model.view
  const edits: Edit[] = []
  const found = { rows: 0, allowed: 0, bad: 0, cell: '', reason: '' }
  await records.visit(range.rowStart, height, [...new Set(editable.flatMap(({ reads }) => reads))], signal, record => {
    session.withPending(record)
    columns.forEach((rules, across) => {
      const checked = rules.allows(record) ? source(rules, record, found.rows, across) : undefined
      if (!checked) return
      found.allowed++
      const edit = checked.message === undefined ? rules.editOf(record, checked.value) : undefined
      if (edit) edits.push(edit)
      if (checked.message === undefined || found.bad++ > 0) return
      Object.assign(found, { cell: texts.cellName(record.rowNumber + 1, rules.column.label), reason: checked.message })
    })
    found.rows++
  })
  if (isOpen && found.rows === height) throw new TooLargeError()
  if (!isOpen && found.rows < height) throw new Error(texts.pasteTooLong(height, columns.length))
  if (found.bad > 0) throw new Error(texts.editRefused(found.cell, found.reason, found.bad))
  if (found.allowed === 0) throw new Error(texts.notEditable)
  // Records that part would leave a range of others between them.
  const isScattered = height > 1 && movesRows(host, editable.map(({ column }) => column.name))
  if (isScattered) session.release()
  if (cursor === model.view.cursor && isScattered) model.moveCursor(cursor)
  else if (cursor === model.view.cursor && chosen && !session.held) {
    const anchor = { section: 'body', row: chosen.rowEnd - 1, position: chosen.end - 1 } as const
    model.setCursor({ section: 'body', row: chosen.rowStart, position: chosen.start, anchor, isChosen: true })
  }
  // Handing over many edits takes most of a task, so all drawing goes in others.
  const isLarge = edits.length > LARGE_ACT
  if (isLarge) await nextTask()
  throwIfAborted(signal)
  session.write(edits)
  if (isLarge) await nextTask()
  if (found.allowed > 1) session.tell('done', texts.cellsChanged(edits.length))
}

export function clear(session: Session, signal: AbortSignal): Promise<void> {
  return onChosen(session, signal, range => editRange(session, range, signal, (rules, record) => rules.fromValue(null, record)))
}

/** A block is repeated over a range that it divides, so one value fills any. */
export function paste(session: Session, pasted: Pasted, signal: AbortSignal): Promise<void> {
  return onChosen(session, signal, async chosen => {
    const { model } = session.host
    const { ordered, view: { strip } } = model
    const id = model.view.rows.find(({ row }) => row === chosen.rowStart)?.id
    const { rows, width, isExact } = await pastedGrid(pasted, signal)
    const idNow = model.view.rows.find(({ row }) => row === chosen.rowStart)?.id
    if (ordered.orderBy !== model.ordered.orderBy || (id ?? idNow) !== (idNow ?? id)) throw new RowsMovedError()
    const { records } = session
    const height = chosen.rowEnd - chosen.rowStart > MAX_COPY_CELLS ? chosen.rowEnd - chosen.rowStart : records.countBetween(chosen.rowStart, chosen.rowEnd)
    const isSingle = rows.length * width === 1
    const repeats = isSingle || height > 0 && height % rows.length === 0 && (chosen.end - chosen.start) % width === 0
    const range = repeats ? chosen : { ...chosen, rowEnd: records.endAfter(chosen.rowStart, rows.length), end: chosen.start + width }
    if (range.end > strip.columns.length) throw new Error(textsOf(session.host).pasteTooLong(rows.length, width))
    await editRange(session, range, signal, (rules, record, down, across) => {
      const row = rows[down % rows.length]
      if (across % width >= row.length) return undefined
      const cell = row[across % width]
      return isExact ? rules.fromCopy(cell, record) : rules.fromText(cell as string, record, false)
    }, repeats ? undefined : range)
  })
}

/** Repeats the values of some cells over others, which lie beside them. */
async function repeat(session: Session, from: CellRange, to: CellRange, signal: AbortSignal, chosen?: CellRange): Promise<void> {
  checkSize(from)
  const columns = session.host.model.view.strip.columns.slice(from.start, from.end)
  const rows: unknown[][] = []
  const { records } = session
  const names = columns.flatMap(({ name, index }) => index < 0 ? [] : name)
  await records.visit(from.rowStart, records.countBetween(from.rowStart, from.rowEnd), names, signal, record => {
    const { values } = session.withPending(record)
    rows.push(columns.map(({ name }) => values.get(name)))
  })
  if (rows.length === 0) return
  checkSize(to)
  const offset = records.countBetween(from.rowStart, to.rowStart)
  const wrapped = <Item>(items: Item[], at: number): Item => items[(at % items.length + items.length) % items.length]
  await editRange(session, to, signal, (rules, record, down, across) =>
    rules.fromCopy(wrapped(wrapped(rows, offset + down), to.start + across - from.start), record), chosen)
}

/** From the first row of a range, or into a single row from the one above it. */
export function fillDown(session: Session, signal: AbortSignal): Promise<void> {
  return onChosen(session, signal, async range => {
    const row = range.rowEnd - range.rowStart > 1 ? session.records.endAfter(range.rowStart, 1) - 1 : range.rowStart - 1
    if (row >= 0 && row + 1 < range.rowEnd) await repeat(session, { ...range, rowStart: row, rowEnd: row + 1 }, { ...range, rowStart: row + 1 }, signal)
  })
}

/** The cells between a range and a place: in its columns or in its rows, whichever the place is further out of. */
export function fillTarget(from: CellRange, row: number, position: number): CellRange | undefined {
  const down = Math.max(from.rowStart - row, row + 1 - from.rowEnd)
  const across = Math.max(from.start - position, position + 1 - from.end)
  if (down <= 0 && across <= 0) return undefined
  if (down >= across) return row < from.rowStart ? { ...from, rowStart: row, rowEnd: from.rowStart } : { ...from, rowStart: from.rowEnd, rowEnd: row + 1 }
  return position < from.start ? { ...from, start: position, end: from.start } : { ...from, start: from.end, end: position + 1 }
}

export function fillTo(session: Session, row: number, position: number, signal: AbortSignal): Promise<void> {
  return onChosen(session, signal, async from => {
    const to = fillTarget(from, row, position)
    if (!to) return
    await repeat(session, from, to, signal, {
      rowStart: Math.min(from.rowStart, to.rowStart),
      rowEnd: Math.max(from.rowEnd, to.rowEnd),
      start: Math.min(from.start, to.start),
      end: Math.max(from.end, to.end),
    })
  })
}

/** Undoes or redoes an act, and goes to its first cell unless the reader has gone elsewhere by then. */
export async function travel(session: Session, direction: Direction, signal: AbortSignal): Promise<void> {
  const { host, host: { model }, records } = session
  const edits = await session.writer.travel(direction, signal)
  const first = edits.at(0)
  if (!first) return
  session.tell('done', textsOf(host).cellsChanged(edits.length))
  const { view } = model

  async function show({ column, rowNumber }: Edit, id: ReturnType<typeof nameOf>): Promise<void> {
    const idAtCursor = (): unknown => drawnRow(model.view.rows, model.view.cursor)?.id
    const before = idAtCursor()
    let { row } = view.cursor
    if (before !== id) {
      session.release()
      await records.caughtUp(view.signal)
      row = await records.locate({ id, row, rowNumber }, view.signal)
    }
    const position = model.view.strip.named(column)?.position ?? view.cursor.position
    if (row >= 0 && idAtCursor() === before && !session.draft && !records.isBehind || before === id) model.goTo({ section: 'body', row, position })
  }

  // The act is done, wherever its cell may be.
  show(first, nameOf(first)).catch(() => undefined)
}
