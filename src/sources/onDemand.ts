/** The modules that load only when a file needs them. `worker/onDemandScripts.ts` has the same ones as text. */
export interface OnDemand {
  brotli(): Promise<typeof import('./codecs/brotli.js')>
  gzip(): Promise<typeof import('./codecs/gzip.js')>
  lz4(): Promise<typeof import('./codecs/lz4.js')>
  zstdJs(): Promise<typeof import('./codecs/zstdJs.js')>
  zstdWasm(): Promise<typeof import('./codecs/zstdWasm.js')>
}

export type LoadModule = <Name extends keyof OnDemand>(name: Name) => ReturnType<OnDemand[Name]>

const modules: { [Name in keyof OnDemand]: () => ReturnType<OnDemand[Name]> } = {
  brotli: () => import('./codecs/brotli.js'),
  gzip: () => import('./codecs/gzip.js'),
  lz4: () => import('./codecs/lz4.js'),
  zstdJs: () => import('./codecs/zstdJs.js'),
  zstdWasm: () => import('./codecs/zstdWasm.js'),
}

/** For code that went through the user's bundler, or runs in Node. */
export const importModule: LoadModule = name => modules[name]()
