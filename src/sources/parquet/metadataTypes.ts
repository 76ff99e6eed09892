/** What the footers say. Plain data. */
export interface ParquetMetadata {
  /** In the order given. */
  files: ParquetFile[]
}

export interface ParquetFile {
  /** A File's name or path, or the path of a URL. */
  path?: string
  bytes: number
  createdBy?: string
}

/** How one stored column of one row group is written. */
export interface ParquetColumnChunk {
  codec: string
  encodings: string[]
  compressedBytes: number
  uncompressedBytes: number
}
