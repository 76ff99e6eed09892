// Opens, commits and closes the editor of one cell.
import { toError } from '../../async/errors.js'
import { drawnRow, type GridView } from '../../grid/gridView.js'
import { focusCursor } from '../../react/input/focus.js'
import { sameValue } from '../../values/sameValue.js'
import { findsAnywhere } from '../followRecords/findRecords.js'
import { textsOf } from './labels.js'
import { recordAt, seenAs, type LoadedRecord, type Seen } from './records.js'
import { ColumnRules, editableSetting, type Checked } from './rules.js'
import type { Draft, Session } from './session.js'

/** Options that a list shows at once. Typing reaches the others. */
const MAX_SHOWN_OPTIONS = 200

export type Move = 'moveUp' | 'moveDown' | 'moveLeft' | 'moveRight' | 'next' | 'previous'

export function isCheckbox({ column: { type }, settings, like }: ColumnRules): boolean {
  return !settings.options && !settings.renderEditor && !settings.parse && (type ? type.kind === 'boolean' : typeof like === 'boolean')
}

/** Those that match what has been typed, the best first. */
export function shownOptions({ rules, text, isTouched, record }: Omit<Draft, 'highlight'>): unknown[] {
  const { options = [] } = rules.settings
  if (!isTouched) {
    const at = options.findIndex(option => sameValue(option, record.values.get(rules.column.name)))
    const start = at < MAX_SHOWN_OPTIONS ? 0 : at
    return options.slice(start, start + MAX_SHOWN_OPTIONS)
  }
  const wanted = text.trim().toLowerCase()
  const ranked: unknown[][] = [[], [], []]
  for (const option of options) {
    const name = rules.optionText(option).toLowerCase()
    if (name.includes(wanted)) ranked[name === wanted ? 0 : name.startsWith(wanted) ? 1 : 2].push(option)
  }
  return ranked.flat().slice(0, MAX_SHOWN_OPTIONS)
}

export function setText(session: Session, text: string): void {
  if (session.draft) session.setDraft({ ...session.draft, text, isTouched: true, highlight: text.trim() === '' ? -1 : 0, message: undefined })
}

/** A held row that a server has moved far off cannot be read again, and is taken as it is drawn. */
async function readAgain(session: Session, seen: Seen, columns: string[], signal: AbortSignal): Promise<LoadedRecord | undefined> {
  const { records, held, host: { model } } = session
  const record = await records.read(seen, columns, signal)
  const drawn = model.view.rows.find(({ id }) => id === seen.id)
  if (record || !drawn || held?.seen.id !== seen.id || findsAnywhere(model.source.frame)) return record
  const values = new Map(drawn.columns.flatMap(({ name }, slot) => drawn.cells[slot].state === 'loaded' ? [[name, drawn.cells[slot].value]] : []))
  return columns.every(column => values.has(column)) ? { ...seen, key: seen.id, values } : undefined
}

/** Acts on the cursor's cell if it is editable: at once where it is loaded, and else when it has come. */
export function withActiveCell(session: Session, signal: AbortSignal, act: (record: LoadedRecord, rules: ColumnRules) => void): Promise<void> | undefined {
  const { host, host: { model }, records } = session
  model.catchUp()
  const { cursor, rows, strip } = model.view
  const column = cursor.section === 'body' && cursor.position >= 0 ? strip.columns.at(cursor.position) : undefined
  if (!column || !editableSetting(host, column)) return undefined
  session.checkWritable()
  model.goTo(cursor)
  const rules = new ColumnRules(host, column)
  const seen = seenAs(drawnRow(rows, cursor))
  const take = (record: LoadedRecord | undefined): void => {
    if (!record) throw new Error(textsOf(host).recordGone)
    if (rules.allows(session.withPending(record))) act(record, rules)
  }
  const atHand = seen ? records.atHand(seen, rules.reads) : recordAt(records.shown, cursor.row, rules.reads)
  if (!atHand) return seen ? readAgain(session, seen, rules.reads, signal).then(take) : records.visit(cursor.row, 1, rules.reads, signal, take).then()
  take(atHand)
  return undefined
}

/** What is typed replaces the cell's value. */
export function openEditor(session: Session, signal: AbortSignal, typed?: string): Promise<void> | undefined {
  return withActiveCell(session, signal, (record, rules) => {
    const value = record.values.get(rules.column.name)
    const text = rules.settings.options && value !== null && value !== undefined ? rules.optionText(value) : rules.textOf(value)
    const draft = { record, rules, text, isTouched: false, isQuick: typed !== undefined }
    session.setDraft({ ...draft, highlight: shownOptions(draft).findIndex(option => sameValue(option, value)) })
    if (typed !== undefined) type(session, typed)
  })
}

/** Adds to the text, for a key that came before the field was there. A checkbox takes the first letter of a word for it. */
export function type(session: Session, typed: string): void {
  const { draft } = session
  if (!draft) return
  if (!isCheckbox(draft.rules)) setText(session, draft.isTouched || !draft.isQuick ? draft.text + typed : typed)
  else if (typed === ' ') setText(session, String(draft.text !== 'true'))
  else if (/^[ty1fn0]$/i.test(typed)) setText(session, String(/[ty1]/i.test(typed)))
}

export function closeEditor(session: Session, takesFocus = true): void {
  session.setDraft(undefined)
  if (takesFocus) focusCursor(session.host.scrollerRef.current)
}

function moveOn({ host, host: { model } }: Session, move: Move): void {
  const { cursor, strip: { columns }, numRows } = model.view
  if (move !== 'next' && move !== 'previous') {
    if (move !== 'moveUp' || cursor.row > 0) host.run(move)
    return
  }
  const step = move === 'next' ? 1 : -1
  const editable = columns.filter(column => editableSetting(host, column))
  if (columns[cursor.position + step] as unknown) {
    model.goTo({ ...cursor, position: cursor.position + step })
  } else if (cursor.row + step >= 0 && cursor.row + step < numRows) {
    host.run(step > 0 ? 'moveDown' : 'moveUp')
    model.goTo({ ...model.view.cursor, position: editable.at(step > 0 ? 0 : -1)?.position ?? 0 })
  }
}

function checkDraft(draft: Draft): Checked | undefined {
  const { rules, record, text, isTouched, highlight } = draft
  const options = shownOptions(draft)
  if (highlight >= 0 && highlight < options.length) return rules.fromValue(options[highlight], record)
  return isTouched ? rules.fromText(text, record, true) : undefined
}

interface Commit { move?: Move, takesFocus?: boolean, given?: { value: unknown } }

/** Gives whether the editor has closed. A bad value keeps it open, and changes nothing. */
export function commit(session: Session, { move, takesFocus, given }: Commit = {}): boolean {
  const { draft, records, host, host: { model } } = session
  if (!draft) return true
  const { rules } = draft
  model.catchUp()
  const drawn = seenAs(model.view.rows.find(({ id }) => id === draft.record.id))
  const atHand = records.atHand(drawn ?? draft.record, rules.reads)
  const record = atHand ? session.withPending(atHand) : draft.record
  const checked = given ? rules.fromValue(given.value, record) : checkDraft({ ...draft, record })

  function write(now: LoadedRecord | undefined): void {
    if (!now) throw new Error(textsOf(host).recordGone)
    if (!new ColumnRules(session.host, rules.column).allows(session.withPending(now))) throw new Error(textsOf(host).notEditable)
    const edit = rules.editOf(now, checked?.value)
    if (edit) session.write([edit])
  }

  let message = checked?.message
  try {
    if (checked && atHand && message === undefined) write(atHand)
  } catch (thrown) {
    ({ message } = toError(thrown))
  }
  if (message !== undefined) {
    session.setDraft({ ...draft, message })
    return false
  }
  closeEditor(session, takesFocus)
  // Only the frame can tell whether a record that is not at hand is still there.
  if (checked && !atHand) session.enqueue(signal => readAgain(session, drawn ?? draft.record, rules.reads, signal).then(write))
  if (move) moveOn(session, move)
  return true
}

const searches = new WeakSet<LoadedRecord>()

/** Keeps the cursor on the record of an open editor, and closes the editor if that has gone. */
export function followDraft(session: Session, { cursor, rows, strip, signal }: GridView): void {
  const { draft, records, host: { model } } = session
  if (!draft || searches.has(draft.record)) return
  const { record, rules: { column: { name } } } = draft
  const column = strip.named(name)
  const isEditable = column && editableSetting(session.host, column)
  if (isEditable && cursor.isChosen && cursor.position === column.position && (drawnRow(rows, cursor)?.id ?? record.id) === record.id) return
  searches.add(record)
  const search = Promise.resolve().then(() => records.caughtUp(signal)).then(() => isEditable ? records.reveal(record, signal) : -1)
  void search.catch(() => signal.aborted ? undefined : -1).then(row => {
    searches.delete(record)
    if (session.draft?.record !== record || row === undefined) return
    if (row >= 0) {
      model.goTo({ section: 'body', row, position: model.view.strip.named(name)?.position ?? 0 })
      return
    }
    const scroller = session.host.scrollerRef.current
    closeEditor(session, scroller?.parentElement?.matches(':focus-within') ?? false)
    session.tell('failed', textsOf(session.host)[isEditable ? 'recordGone' : 'notEditable'])
  })
}
