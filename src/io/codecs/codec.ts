export interface Codec {
  /**
   * Fills `output` from its start until it is full or `input` ends, and gives the number of bytes written.
   * Unless `blockBytes` is infinite, both may be just the start of the whole.
   */
  decompress(input: Uint8Array, output: Uint8Array): number
  /** Output comes in steps of up to this many bytes. Infinite where a stream can only be decompressed whole. */
  blockBytes: number
}
