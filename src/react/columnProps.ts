/* eslint-disable @typescript-eslint/no-explicit-any -- where the checker cannot know a value, it is the user's to know */
// The types of the `columns` prop, which check names and values against the rows.
import type { KeyboardEvent, MouseEvent, ReactNode } from 'react'
import type { ColumnSettings } from '../grid/columns/columnSet.js'
import type { CellFacts } from '../grid/gridView.js'
import type { Aggregate } from '../table/contract.js'
import type { ColumnKind, ColumnType } from '../values/columnType.js'

/** One column's settings. */
export interface ColumnConfig extends ColumnSettings {
  /** Shown in place of the name. The header grows to fit it, and a control inside it never sorts. */
  headerComponent?: ReactNode
  /** Default: right for numbers, and start for the rest. */
  align?: 'start' | 'center' | 'end' | 'left' | 'right'
  /** For the header and every cell. */
  className?: string
  /** Draws a loaded cell. Its state belongs to its record, and lasts while the cell is drawn. */
  renderCell?: (detail: CellDetail) => ReactNode
}

export interface CellDetail extends CellFacts {
  event?: MouseEvent | KeyboardEvent
}

/** What `renderCell` gets in `columns`. `record` has the fields that the column's `from` names. */
export interface RecordCell<Value = any, Fields = any> extends CellDetail { value: Value, record: Fields }

/** What `renderEditor` gets. `typed` is the text that opened the editor, where typing did. */
export interface CellEditorProps<Value = any> { value: Value, typed?: string, commit: (value: Value | null) => void, cancel: () => void }

/** What any of `columns` may have. `Drawn` is the value as `renderCell` knows it. */
interface Settings<Value, Fields, Drawn = Value> extends Omit<ColumnConfig, 'format' | 'renderCell'> {
  /** Its name for people, in the header, the menus and announcements. */
  label?: string
  /** The text to show for a value, null included. Copy, find, sort and export use the value itself. */
  format?: (value: Value) => string
  /** By the table's `locale`. Decimals and 64-bit integers keep their digits. */
  numberFormat?: Intl.NumberFormatOptions
  /** By the table's `locale`. A date keeps its day, and a timestamp with no zone its clock. */
  dateFormat?: Intl.DateTimeFormatOptions
  /** A heading over this column and its neighbours that have the same, or a path of headings from the top. */
  group?: string | readonly string[]
  /** Lets its text take several lines: this many at most, or 8 for `true`. */
  wrap?: boolean | number
  /** Draws its values as pictures or as links. */
  display?: 'image' | 'link'
  /** `false` keeps `display: 'image'` from fetching an http address, which then stays text. */
  remoteImages?: boolean
  /** Shows in group rows, and in a row of totals that stays at the bottom. */
  aggregate?: Aggregate['op']
  /** `false` leaves the filter control out. */
  filterable?: boolean
  /** Edits go to `onEdit`, or else to the table's editable frame. A computed column is never editable. */
  editable?: boolean | ((cell: RecordCell<Value, Fields>) => boolean)
  /** The values to choose from. No other is taken, but for null. */
  options?: readonly Value[]
  /** From typed or pasted text to a value. What it throws is shown as the reason. */
  parse?: (text: string) => Value | null
  /** Gives a message for a bad value. `cell` has the value before. A cleared cell's value is null. */
  validate?: (value: Value | null, cell: RecordCell<Value, Fields>) => string | false | null | undefined
  /** Draws the editor. It may use hooks. */
  renderEditor?: (editor: CellEditorProps<Value>) => ReactNode
  /** Draws a loaded cell. Its state belongs to its record, and lasts while the cell is drawn. */
  renderCell?: (detail: RecordCell<Drawn, Fields>) => ReactNode
}

interface Named<Name, From> {
  name: Name
  /** The columns that `value` or `renderCell` reads. They are fetched with it, and given as `record`. */
  from?: readonly From[]
}

interface SourceColumn<Name, From, Fields, Value, Drawn> extends Named<Name, From>, Settings<Value, Fields, Drawn> {
  value?: undefined
  type?: undefined
}

interface ComputedColumn<Name, From, Fields> extends Required<Named<Name, From>>, Settings<any, Fields> {
  /** Works the value out from the fields that `from` names. The column sorts, filters and exports like any other. */
  value: (record: Fields) => unknown
  type?: ColumnKind | ColumnType
}

/** It has no values, so it lacks the settings for those. */
interface DrawnColumn<Name, From, Fields> extends Named<Name, From>, Omit<Settings<any, Fields>, 'format' | 'numberFormat' | 'dateFormat' | 'aggregate'> {
  renderCell: (detail: RecordCell<any, Fields>) => ReactNode
  value?: undefined
}

/** Rows of no known type have any field. */
type Known<Row> = unknown extends Row ? any : [keyof Row] extends [never] ? any : Row
type Field<Row> = keyof Known<Row> & string

/** A column of rows of this type. It shows a field, computes a value, or only draws. */
export type Column<Row = any> =
  | { [Name in Field<Row>]: SourceColumn<Name, Field<Row>, Known<Row>, Known<Row>[Name], any> }[Field<Row>]
  | Omit<SourceColumn<Field<Row>, Field<Row>, Known<Row>, any, any>, 'format'> & { format?: undefined }
  | ComputedColumn<string, Field<Row>, Known<Row>>
  | DrawnColumn<string, Field<Row>, Known<Row>>

/** `from` may also name a computed column. */
type FieldsOf<Row, From> = [From] extends [readonly (infer Name extends string)[]]
  ? { [Own in Name]: Own extends Field<Row> ? Known<Row>[Own] : any }
  : unknown extends Row ? any : object

type ColumnNamed<Row, Name, From, Fields> = string extends Name
  ? Column<Row>
  : ComputedColumn<Name, From, Fields>
    | (Name extends Field<Row> ? SourceColumn<Name, From, Fields, Known<Row>[Name], Known<Row>[Name]> : DrawnColumn<Name, From, Fields>)

/**
 * Where columns are written inline, the checker learns the name and the `from` of each, and so types its `record` exactly. The last
 * branch is never taken: it is there to learn `Froms` from.
 */
export type Columns<Row, Names extends readonly string[], Froms> =
  | Readonly<{
    [At in keyof Names]: number extends Names['length']
      ? Column<Row>
      : { name: Names[At] } & ColumnNamed<Row, Names[At], Field<Row> | NoInfer<Names[number]>, FieldsOf<Row, Froms[At & keyof Froms]>>
  }>
  | (Froms extends readonly unknown[] ? never : { [At in keyof Froms]: { from?: Froms[At] } })

/** Any of `columns`, as the table reads it. */
export interface ListedColumn extends Named<string, string>, Settings<any, any>, Partial<Pick<ComputedColumn<string, string, any>, 'value' | 'type'>> {}
