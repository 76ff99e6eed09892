export interface Codec {
  /**
   * Fills `output` from its start until it is full or `input` ends, and gives the number of bytes written.
   * Unless `blockBytes` is infinite, both may be just the start of the whole.
   */
  decompress(input: Uint8Array, output: Uint8Array): number
  /** Output comes in steps of up to this many bytes. Infinite where a stream can only be decompressed whole. */
  blockBytes: number
}

/** Small enough to stop soon after the output is full. */
const SLICE_BYTES = 32 * 1024

/** Joins a streaming decompressor to a fixed output: it is fed slices until the output is full. */
export class StreamInto {
  written = 0

  constructor(private readonly input: Uint8Array, private readonly output: Uint8Array) {}

  * slices(): Generator<Uint8Array> {
    for (let start = 0; start < this.input.length && this.written < this.output.length; start += SLICE_BYTES) {
      yield this.input.subarray(start, start + SLICE_BYTES)
    }
  }

  readonly write = (chunk: Uint8Array): void => {
    const part = chunk.subarray(0, this.output.length - this.written)
    this.output.set(part, this.written)
    this.written += part.length
  }
}
