/** The modules that load only when a file needs them. `worker/onDemandScripts.ts` has the same ones as text. */
export interface OnDemand {
  brotli(): Promise<typeof import('./codecs/brotli.js')>
  gzip(): Promise<typeof import('./codecs/gzip.js')>
  lz4(): Promise<typeof import('./codecs/lz4.js')>
  zstdJs(): Promise<typeof import('./codecs/zstdJs.js')>
  zstdWasm(): Promise<typeof import('./codecs/zstdWasm.js')>
  anyFormat(): Promise<typeof import('./formats/openAnyFormat.js')>
  arrow(): Promise<typeof import('./arrow/openArrow.js')>
  csv(): Promise<typeof import('./text/csvReader.js')>
  gunzip(): Promise<typeof import('./text/gunzipStream.js')>
  json(): Promise<typeof import('./text/jsonReader.js')>
  parquet(): Promise<typeof import('./parquet/openParquet.js')>
  parquetWriter(): Promise<typeof import('./parquet/write/writeParquet.js')>
  xlsx(): Promise<typeof import('./xlsx/xlsxReader.js')>
}

export type LoadModule = <Name extends keyof OnDemand>(name: Name) => ReturnType<OnDemand[Name]>

const modules: { [Name in keyof OnDemand]: () => ReturnType<OnDemand[Name]> } = {
  brotli: () => import('./codecs/brotli.js'),
  gzip: () => import('./codecs/gzip.js'),
  lz4: () => import('./codecs/lz4.js'),
  zstdJs: () => import('./codecs/zstdJs.js'),
  zstdWasm: () => import('./codecs/zstdWasm.js'),
  anyFormat: () => import('./formats/openAnyFormat.js'),
  arrow: () => import('./arrow/openArrow.js'),
  csv: () => import('./text/csvReader.js'),
  gunzip: () => import('./text/gunzipStream.js'),
  json: () => import('./text/jsonReader.js'),
  parquet: () => import('./parquet/openParquet.js'),
  parquetWriter: () => import('./parquet/write/writeParquet.js'),
  xlsx: () => import('./xlsx/xlsxReader.js'),
}

/** For code that went through the user's bundler, or runs in Node. */
export const importModule: LoadModule = name => modules[name]()
