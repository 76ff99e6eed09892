import type { ReaderModules } from '../formats/openAnyFormat.js'
import type { LoadModule } from '../io/codecs/loadCodec.js'

/** The modules that load only when a file needs them. `onDemandScripts.ts` has the same ones as text. */
export interface OnDemand extends ReaderModules {
  anyFormat: typeof import('../formats/openAnyFormat.js')
  parquetWriter: typeof import('../formats/parquet/write/writeParquet.js')
}

export type LoadOnDemand = LoadModule<OnDemand>

const modules: { [Name in keyof OnDemand]: () => Promise<OnDemand[Name]> } = {
  brotli: () => import('../io/codecs/brotli.js'),
  gzip: () => import('../io/codecs/gzip.js'),
  lz4: () => import('../io/codecs/lz4.js'),
  zstdJs: () => import('../io/codecs/zstdJs.js'),
  zstdWasm: () => import('../io/codecs/zstdWasm.js'),
  anyFormat: () => import('../formats/openAnyFormat.js'),
  arrow: () => import('../formats/arrow/openArrow.js'),
  csv: () => import('../formats/csv/csvReader.js'),
  gunzip: () => import('../io/gunzipStream.js'),
  json: () => import('../formats/json/jsonReader.js'),
  parquet: () => import('../formats/parquet/openParquet.js'),
  parquetWriter: () => import('../formats/parquet/write/writeParquet.js'),
  xlsx: () => import('../formats/xlsx/xlsxReader.js'),
}

/** For code that went through the user's bundler, or runs in Node. */
export const importModule: LoadOnDemand = name => modules[name]()
