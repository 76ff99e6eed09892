const PARQUET = /\.(parquet|parq|pq|geoparquet)$/i
const OTHER = /\.(csv|tsv|tab|psv|txt|json|jsonl|ndjson|geojson|arrow|arrows|feather|ipc|xlsx|xlsm)$/i

export const KNOWN_EXTENSIONS = '.parquet, .csv, .tsv, .txt, .json, .jsonl, .ndjson, .arrow, .feather or .xlsx, each with or without .gz'

export function isParquetFile(name: string): boolean {
  return PARQUET.test(name)
}

/** Whether the name ends as that of a table's file does. The format itself is told from the content. */
export function isSupportedFile(name: string): boolean {
  const unpacked = name.replace(/\.gz$/i, '')
  return PARQUET.test(unpacked) || OTHER.test(unpacked)
}
