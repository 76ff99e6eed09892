/** The rows of a frame that does not say what they are. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- cells hold whatever the user's data holds
export type AnyRow = any

/** The name of a column. Where the rows have no known fields, that is any string. Its `infer` keeps the checker from guessing `Row` by a name. */
export type ColumnOf<Row> = [keyof Row] extends [never] ? string : keyof Row extends infer Name ? Name & string : never
