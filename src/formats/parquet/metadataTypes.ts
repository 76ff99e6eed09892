/** What the footers say. Plain data. Types, codecs and encodings have the names that the Parquet format gives them. */
export interface ParquetMetadata {
  /** In the order given. */
  files: ParquetFile[]
  /** Of all the files, in the order of their rows. */
  rowGroups: ParquetRowGroup[]
}

export interface ParquetFile {
  /** A File's name or path, or the path of a URL. */
  path?: string
  bytes: number
  numRows: number
  createdBy?: string
  /** As it is stored. `columnTypes` tells how it is read. */
  schema: ParquetField[]
  /** Each that it uses, once. */
  codecs: string[]
  keyValue: Record<string, string | null>
}

export interface ParquetField {
  name: string
  /** `REQUIRED`, `OPTIONAL` or `REPEATED`. */
  repetition: string
  /** Such as `INT64` or `FIXED_LEN_BYTE_ARRAY(16)`. A group has `children` instead. */
  physicalType?: string
  /** Such as `STRING`, `DECIMAL(38, 6)` or `TIMESTAMP(MICROS, UTC)`. Where a file has only the older converted type, it is that. */
  logicalType?: string
  fieldId?: number
  children?: ParquetField[]
}

export interface ParquetRowGroup {
  /** An index into `files`. */
  file: number
  /** The row number of its first row, in the whole table. */
  rowStart: number
  numRows: number
  compressedBytes: number
  uncompressedBytes: number
}

/** How one stored column of one row group is written. A nested column is stored as several. */
export interface ParquetColumnChunk {
  /** An index into `rowGroups`. */
  rowGroup: number
  /** The names that lead to it in its file's `schema`. */
  path: string[]
  codec: string
  encodings: string[]
  compressedBytes: number
  uncompressedBytes: number
  /** Nulls included. */
  numValues: number
  /** Each is absent where the file has none that can be trusted. Bounds are values as `getCell` gives them, and leave out NaN. */
  statistics: { nulls?: number, min?: unknown, max?: unknown }
  keyValue: Record<string, string | null>
}
