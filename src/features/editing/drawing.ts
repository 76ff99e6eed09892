// What editing changes in the drawn rows: pending values, the values of held rows, and the marks of cells.
import { reuse, sameItems } from '../../grid/compare.js'
import { isBodyCell, type CellRange } from '../../grid/cursor.js'
import { factsAt, rowsInWindow, type GridView } from '../../grid/gridView.js'
import type { GridPlugin } from '../../grid/plugin.js'
import { readRow, type CellView, type RowView } from '../../grid/rows/rowView.js'
import { isInRange } from '../../grid/selection/rangeSums.js'
import { NO_FRAME, type TableSource } from '../../grid/tableSource.js'
import type { Key, ResolvedValue } from '../../table/contract.js'
import { textsOf } from './labels.js'
import { recordAt } from './records.js'
import { editableSetting } from './rules.js'
import type { Session } from './session.js'
import { editableFrame, nameOf } from './writer.js'

const NO_WRITER = /* @__PURE__ */ new Error('A column is editable, but the edits have nowhere to go. Give the table onEdit, or an editableDataFrame as its data.')

/** The cell range, or else the active cell. */
export function chosenRange({ range, cursor }: GridView): CellRange | undefined {
  const { row, position } = cursor
  return range ?? (isBodyCell(cursor) ? { rowStart: row, rowEnd: row + 1, start: position, end: position + 1 } : undefined)
}

/** A row's cells as they are drawn from other values. */
function cellsFrom(row: RowView, valueOf: (column: string) => ResolvedValue | undefined): CellView[] {
  const frame = { ...NO_FRAME, numRows: Infinity, getCell: ({ column }: { column: string }) => valueOf(column) }
  return readRow({ frame, ids: frame, orderBy: undefined, failureAt: () => undefined, report: () => undefined }, row, row.columns, undefined).cells
}

function drawnValue({ columns, cells }: RowView, name: string): ResolvedValue | undefined {
  const cell = cells[columns.findIndex(column => column.name === name)] as CellView | undefined
  if (cell?.state === 'loaded') return { value: cell.value }
  const record = cells.find(({ record }) => record && Object.hasOwn(record, name))?.record
  return record && { value: record[name] }
}

export class Drawing implements GridPlugin {
  readonly #made = new WeakMap<RowView, { inputs: unknown[], row: RowView }>()

  constructor(private readonly session: Session, private readonly onView: (view: GridView) => void) {}

  derive(source: TableSource): TableSource {
    const { props, model } = this.session.host
    const hasWriter = props.onEdit ?? editableFrame(model.given.frame)
    // A frame with no columns often stands in until the real one has opened.
    return hasWriter || source.frame.header.length === 0 ? source : { ...source, problem: source.problem ?? NO_WRITER }
  }

  holds(): boolean {
    return this.defers()
  }

  defers(): boolean {
    return this.session.held !== undefined
  }

  cellAt(row: number, column: string, isAsDrawn: boolean): ResolvedValue | undefined {
    const { held, writer, records, host } = this.session
    const drawn = held && isAsDrawn ? host.model.view.rows.find(view => view.row === row) : undefined
    const record = !drawn && writer.acts.length > 0 ? recordAt({ ...records.shown, ...!isAsDrawn && { frame: host.model.view.records } }, row, []) : undefined
    if (!drawn) return record && writer.pending(nameOf(record), column)
    // The frame has another record at this position.
    const cell = drawnValue(drawn, column)
    if (!cell) throw new Error('The rows moved meanwhile.')
    return cell
  }

  finish(view: GridView, previous: GridView | undefined): void {
    const { session } = this
    session.checkHold(view)
    const { writer, held, filling, host: { props } } = session
    if (held?.isCurrent || !rowsInWindow(view.rows, view).some(({ isOutdated }) => isOutdated)) writer.drop('landing')
    const range = view.cursor.isChosen && !session.draft ? chosenRange(view) : undefined
    const hasHandle = range && view.strip.columns.slice(range.start, range.end).some(column => editableSetting(session.host, column))
    view.isEditable = true
    view.rows = reuse(previous?.rows, view.rows.map(row => {
      const handle = hasHandle && row.row === range.rowEnd - 1 ? range.end - 1 : undefined
      const isFilling = filling && row.row >= filling.rowStart && row.row < filling.rowEnd
      const inputs = [writer.acts, session.updates, held?.fresh, props.columns, props.labels, handle, isFilling && filling]
      const made = this.#made.get(row)
      if (made && sameItems(made.inputs, inputs)) return made.row
      const next = this.#marked(this.#withValues(row, view), view, handle, made?.row)
      this.#made.set(row, { inputs, row: next })
      return next
    }))
    const active = view.active && factsAt(view.rows, view.cursor, true)
    view.active = active && reuse(previous?.active, { ...active, row: held?.trueRow === undefined ? active.row : session.records.positionOf(held.trueRow) })
    this.onView(view)
  }

  #nameOf({ id, rowNumber }: RowView, { frame }: GridView): Key | undefined {
    return frame.keyColumn === undefined ? rowNumber : id
  }

  #withValues(row: RowView, view: GridView): RowView {
    const { writer, held } = this.session
    const name = this.#nameOf(row, view)
    const fresh = row.isOutdated ? held?.fresh.get(row.id)?.values : undefined
    const pending = (column: string): ResolvedValue | undefined => name === undefined ? undefined : writer.pending(name, column)
    const changes = row.columns.map(({ name, from = [] }) => fresh !== undefined || writer.acts.length > 0 && [name, ...from].some(pending))
    const isOutdated = row.isOutdated && !held
    if (!changes.includes(true)) return isOutdated === row.isOutdated ? row : { ...row, isOutdated }
    const cells = cellsFrom(row, column => pending(column) ?? (fresh?.has(column) ? { value: fresh.get(column) } : drawnValue(row, column)))
    return { ...row, isOutdated, cells: row.cells.map((cell, slot) => changes[slot] && cells[slot].state !== 'loading' ? cells[slot] : cell) }
  }

  /** `before` lends its identity to whatever is as it was. */
  #marked(row: RowView, view: GridView, handle: number | undefined, before: RowView | undefined): RowView {
    const { host, writer, filling } = this.session
    const { rowNumber } = row
    const name = this.#nameOf(row, view)
    const frame = editableFrame(host.model.given.frame)
    const key = view.frame.keyColumn === undefined ? undefined : row.id
    const cells = row.cells.map((cell, slot) => {
      const column = row.columns[slot]
      const setting = editableSetting(host, column)
      const isLoaded = cell.state === 'loaded' && rowNumber !== undefined
      const isEditable = typeof setting === 'function' && isLoaded
        ? setting({ row: row.position ?? row.row, rowNumber, column: column.name, value: cell.value, record: cell.record ?? {} })
        : setting
      const act = name === undefined ? undefined : writer.lastAct(name, column.name)
      const isEdited = isLoaded && column.index >= 0 && frame?.isEdited({ rowNumber, key, column: column.name })
      const mark = act && act.state !== 'landing' ? act.state : isEdited ? 'edited' : undefined
      const texts = mark && textsOf(host)
      const description = texts && (mark === 'failed' ? texts.saveFailed(act?.message ?? '') : mark === 'saving' ? texts.cellSaving : texts.cellEdited)
      const attributes = reuse(before?.cells[slot].attributes, {
        'aria-readonly': !isEditable || undefined,
        'aria-invalid': mark === 'failed' || undefined,
        'aria-description': description,
        title: mark === 'failed' ? description : undefined,
        'data-edit': mark,
        'data-fill-handle': column.position === handle || undefined,
        'data-filling': isInRange(filling, { section: 'body', row: row.row, position: column.position }) || undefined,
      })
      return reuse(before?.cells[slot], { ...cell, attributes })
    })
    return reuse(before, { ...row, cells: reuse(before?.cells, cells) })
  }
}
