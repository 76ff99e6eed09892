import type { ReadableFrame } from '../table/contract.js'
import type { AnyRow } from '../table/rowTypes.js'
import type { ColumnType } from '../values/columnType.js'
import { computedFrame, type ComputedDataFrame } from './computed/computedFrame.js'
import type { ComputedColumn } from './computed/formulas.js'

export type { ComputedColumn, ComputedDataFrame }

type IsUntyped<Row> = unknown extends Row ? true : [keyof Row] extends [never] ? true : false
/** The name of a column of the source, or of a computed one. */
type Input<Row, Computed> = (IsUntyped<Row> extends true ? string : keyof Row & string) | Computed & string

/** For each column, `record` has the fields that its `from` names. Those of other computed columns are not known yet, and so are untyped. */
type Inputs<Row, From> = {
  [Name in keyof From]: {
    from: From[Name] & readonly Input<Row, keyof From>[]
    value: (record: From[Name] extends readonly (infer Field extends string)[]
      ? { [Each in Field]: Each extends Exclude<keyof From, Name> ? AnyRow : Each extends keyof Row ? Row[Each] : AnyRow }
      : never) => unknown
    type?: ColumnType
  }
}

type Extended<Row, Values> = IsUntyped<Row> extends true ? AnyRow : Omit<Row, keyof Values> & Values
type Results<Values> = { [Name in keyof Values]: { value: (record: never) => Values[Name] } }

/**
 * A frame with more columns, each worked out from others of its row when it is read. They sort, filter and export like
 * any other. One that has the name of a source's column takes its place. It is sortable if the source is.
 */
export function computedDataFrame<Row, const From, Values>(
  source: ReadableFrame<Row>,
  columns: Inputs<Row, From> & Results<Values>,
): ComputedDataFrame<Extended<Row, Values>> {
  return computedFrame(source, columns as Record<string, ComputedColumn>) as ComputedDataFrame<unknown>
}
