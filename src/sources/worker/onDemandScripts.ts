import type { OnDemand } from '../onDemand.js'

/** `anyFormat` is part of the worker that uses it. */
export type ScriptName = Exclude<keyof OnDemand, 'anyFormat'>

export const onDemandScripts: Record<ScriptName, () => Promise<{ default: string }>> = {
  brotli: () => import('../codecs/brotli.ts?script'),
  gzip: () => import('../codecs/gzip.ts?script'),
  lz4: () => import('../codecs/lz4.ts?script'),
  zstdJs: () => import('../codecs/zstdJs.ts?script'),
  zstdWasm: () => import('../codecs/zstdWasm.ts?script'),
  arrow: () => import('../arrow/openArrow.ts?script'),
  csv: () => import('../text/csvReader.ts?script'),
  gunzip: () => import('../text/gunzipStream.ts?script'),
  json: () => import('../text/jsonReader.ts?script'),
  parquet: () => import('../parquet/openParquet.ts?script'),
  parquetWriter: () => import('../parquet/write/writeParquet.ts?script'),
  xlsx: () => import('../xlsx/xlsxReader.ts?script'),
}
