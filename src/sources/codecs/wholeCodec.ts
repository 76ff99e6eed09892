import type { Codec } from './codec.js'

/** A codec of a library function that needs the whole stream. */
export function wholeCodec(decompress: (input: Uint8Array, outputLength: number) => Uint8Array): Codec {
  return {
    blockBytes: Infinity,
    decompress(input, output) {
      const whole = decompress(input, output.length)
      output.set(whole)
      return whole.length
    },
  }
}
