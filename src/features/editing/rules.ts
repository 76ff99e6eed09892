import { toError } from '../../async/errors.js'
import type { Column } from '../../grid/columns/columnStrip.js'
import type { ListedColumn, RecordCell } from '../../react/columnProps.js'
import type { ShownTable } from '../../react/feature.js'
import type { Edit } from '../../table/contract.js'
import { fitValue } from '../../values/fitValue.js'
import { exactText } from '../../values/formatValue.js'
import { Misfit } from '../../values/misfit.js'
import { own } from '../../values/own.js'
import { editorText, parseCell } from '../../values/parseCell.js'
import { sameValue } from '../../values/sameValue.js'
import { textsOf, type Texts } from './labels.js'
import type { LoadedRecord } from './records.js'

export type Checked = { value: unknown, message?: undefined } | { value?: undefined, message: string }

export function settingsOf({ props }: ShownTable, name: string): ListedColumn | undefined {
  return props.columns && own(props.columnConfiguration, name) as ListedColumn | undefined
}

/** Computed columns, and those that only draw, have nowhere to keep a value. */
export function editableSetting(table: ShownTable, { name, index }: Column): ListedColumn['editable'] {
  const settings = settingsOf(table, name)
  return index >= 0 && !settings?.value && settings?.editable
}

/** What one column takes. */
export class ColumnRules {
  readonly settings: Partial<ListedColumn>
  /** The columns that its checks look at. */
  readonly reads: string[]
  /** A value that it has on screen, which stands in for a type where it has none. */
  readonly like: unknown
  readonly #editable: ListedColumn['editable']
  readonly #locale: string | undefined
  readonly #texts: Texts

  constructor(private readonly table: ShownTable, readonly column: Column) {
    const { name } = column
    const { rows, columns } = table.model.view
    const slot = columns.findIndex(drawn => drawn.name === name)
    this.settings = settingsOf(table, name) ?? {}
    this.reads = column.index < 0 ? [] : [name, ...this.settings.from ?? []]
    this.like = slot < 0 ? undefined : rows.map(({ cells }) => cells[slot].value).find(value => value !== null && value !== undefined)
    this.#editable = editableSetting(table, column)
    this.#locale = table.props.locale
    this.#texts = textsOf(table)
  }

  get mayEdit(): boolean {
    return Boolean(this.#editable)
  }

  allows(record: LoadedRecord): boolean {
    return typeof this.#editable === 'function' ? this.#editable(this.#detail(record)) : this.mayEdit
  }

  textOf(value: unknown): string {
    return editorText(value, this.column.type, { locale: this.#locale })
  }

  optionText(option: unknown): string {
    return this.settings.format?.(option) ?? this.textOf(option)
  }

  /** What is typed is written as the editor writes. What is pasted may be written in any locale. */
  fromText(text: string, record: LoadedRecord, isTyped: boolean): Checked {
    const { options } = this.settings
    const wanted = text.trim().toLowerCase()
    const option: unknown = options?.find(option => this.optionText(option) === text)
      ?? options?.find(option => this.optionText(option).toLowerCase() === wanted)
    if (option !== undefined) return this.fromValue(option, record)
    if (options && wanted === '') return this.fromValue(null, record)
    return this.#parsed(text, record, this.#locale, isTyped)
  }

  /** A value of another cell. Where this column is of another type, its text is read. */
  fromCopy(value: unknown, record: LoadedRecord): Checked {
    const { type } = this.column
    const like = this.#likeFor(record) ?? value
    const fits = value === null || value === undefined || (type ? !(fitValue(value, type) instanceof Misfit) : typeof value === typeof like)
    return fits ? this.fromValue(value ?? null, record) : this.#parsed(exactText(value), record, undefined, true)
  }

  fromValue(given: unknown, record: LoadedRecord): Checked {
    const { settings: { options, validate }, column: { type } } = this
    const fitted = fitValue(given, type)
    if (fitted instanceof Misfit) return { message: this.#texts.badValue(fitted.problem) }
    // An app whose rows hold Dates gets one back.
    const isDate = this.#likeFor(record) instanceof Date && typeof fitted === 'string' && sameValue(fitValue(new Date(fitted), type), fitted)
    const value = isDate ? new Date(fitted) : fitted
    if (options && value !== null && !options.some(option => sameValue(fitValue(option, type), fitted))) return { message: this.#texts.notAnOption }
    try {
      const message = validate?.(value, this.#detail(record))
      return message ? { message } : { value }
    } catch (thrown) {
      return { message: toError(thrown).message }
    }
  }

  /** Nothing, where the cell has the value already. */
  editOf({ rowNumber, key, values }: LoadedRecord, value: unknown): Edit | undefined {
    const column = this.column.name
    const previous = values.get(column)
    if (sameValue(value, previous ?? null)) return undefined
    return key === undefined ? { rowNumber, column, value, previous } : { rowNumber, key, column, value, previous }
  }

  #likeFor({ values }: LoadedRecord): unknown {
    return values.get(this.column.name) ?? this.like
  }

  #parsed(text: string, record: LoadedRecord, locale: string | undefined, exact: boolean): Checked {
    const { parse } = this.settings
    try {
      if (parse) return this.fromValue(parse(text), record)
    } catch (thrown) {
      return { message: toError(thrown).message }
    }
    const { value, problem } = parseCell(text, this.column.type, { locale, exact, like: this.#likeFor(record) })
    return problem ? { message: this.#texts.badValue(problem) } : this.fromValue(value, record)
  }

  #detail({ row, rowNumber, values }: LoadedRecord): RecordCell {
    const column = this.column.name
    const record = Object.fromEntries(this.settings.from?.map(name => [name, values.get(name)]) ?? [])
    return { row: this.table.model.source.outline?.recordAt(row) ?? row, rowNumber, column, value: values.get(column), record }
  }
}
