// The package types only its index, which loads every codec and starts WebAssembly on import.
declare module 'hyparquet-compressors/src/brotli.js' {
  export { decompressBrotli } from 'hyparquet-compressors'
}
