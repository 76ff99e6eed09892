import type { ColumnType } from '../../values/columnType.js'

export interface AddedColumn { name: string, type: ColumnType }

/** The edited cells of one column, by ascending position in the source. */
export interface ColumnEdits { rows: Uint32Array, values: unknown[] }

/** Which rows and columns an overlay gives its source. */
export interface OverlayShape {
  /** Ascending positions in the source. */
  removed: Uint32Array
  /** The rows that follow the source's last, once it has one. */
  insertedRows: number
  added: readonly AddedColumn[]
}

/** All that lies over a source at one moment. It is plain data and never changes, so it can go to a worker with a job. */
export interface Overlay extends OverlayShape {
  cells: ReadonlyMap<string, ColumnEdits>
  /** By column. One that is left out is null in all inserted rows. */
  inserted: ReadonlyMap<string, unknown[]>
}
