import type { Codec } from './codec.js'
import { loadSnappyWasm, snappyJs } from './snappy.js'

/** Loads a module that only some files need. A worker that was made from text cannot import one by itself. */
export type LoadModule<Modules> = <Name extends keyof Modules>(name: Name) => Promise<Modules[Name]>

export interface CodecModules {
  brotli: typeof import('./brotli.js')
  gzip: typeof import('./gzip.js')
  lz4: typeof import('./lz4.js')
  zstdJs: typeof import('./zstdJs.js')
  zstdWasm: typeof import('./zstdWasm.js')
}

export type LoadCodecModule = LoadModule<CodecModules>

export const uncompressed: Codec = {
  blockBytes: 0,
  decompress(input, output) {
    output.set(input.subarray(0, output.length))
    return Math.min(input.length, output.length)
  },
}

export async function loadCodec(name: string, loadModule: LoadCodecModule): Promise<Codec> {
  switch (name) {
    case 'UNCOMPRESSED': return uncompressed
    case 'SNAPPY': return Promise.resolve().then(loadSnappyWasm).catch(() => snappyJs)
    case 'GZIP': return (await loadModule('gzip')).gzip
    case 'BROTLI': return (await loadModule('brotli')).brotli
    case 'LZ4': return (await loadModule('lz4')).lz4Hadoop
    case 'LZ4_RAW': return (await loadModule('lz4')).lz4Raw
    case 'ZSTD': return (await loadModule('zstdWasm')).loadZstdWasm().catch(async () => (await loadModule('zstdJs')).zstdJs)
    default: throw new Error(`The compression codec ${name} is not supported.`)
  }
}

/** Loads each codec once. One that failed to load is tried again. */
export function codecLoader(loadModule: LoadCodecModule): (name: string) => Promise<Codec> {
  const codecs = new Map<string, Promise<Codec>>()
  return name => {
    const codec = codecs.get(name) ?? loadCodec(name, loadModule)
    codecs.set(name, codec)
    codec.catch(() => codecs.delete(name))
    return codec
  }
}
