import type { OnDemand } from './onDemand.js'

/** `anyFormat` is part of the worker that uses it. */
export type ScriptName = Exclude<keyof OnDemand, 'anyFormat'>

export const onDemandScripts: Record<ScriptName, () => Promise<{ default: string }>> = {
  brotli: () => import('../io/codecs/brotli.ts?script'),
  gzip: () => import('../io/codecs/gzip.ts?script'),
  lz4: () => import('../io/codecs/lz4.ts?script'),
  zstdJs: () => import('../io/codecs/zstdJs.ts?script'),
  zstdWasm: () => import('../io/codecs/zstdWasm.ts?script'),
  arrow: () => import('../formats/arrow/openArrow.ts?script'),
  csv: () => import('../formats/csv/csvReader.ts?script'),
  gunzip: () => import('../io/gunzipStream.ts?script'),
  json: () => import('../formats/json/jsonReader.ts?script'),
  parquet: () => import('../formats/parquet/openParquet.ts?script'),
  parquetWriter: () => import('../formats/parquet/write/writeParquet.ts?script'),
  xlsx: () => import('../formats/xlsx/xlsxReader.ts?script'),
}
