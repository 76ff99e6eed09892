import type { Codec } from './codec.js'

/** Below this length, a loop beats the call overhead of a bulk copy. */
const BULK_COPY_BYTES = 48

/** Written here because no snappy library stops early, and a page of 100 MB is often wanted for its first kilobytes. */
function decompress(input: Uint8Array, output: Uint8Array): number {
  const inputEnd = input.length
  const outputEnd = output.length
  let read = 0
  let written = 0
  // The stream starts with its whole length, as a varint.
  while (input[read++] >= 0x80);

  while (read < inputEnd && written < outputEnd) {
    const tag = input[read++]
    const kind = tag & 3
    let length = (tag >>> 2) + 1
    if (kind === 0) {
      if (length > 60) {
        const lengthBytes = length - 60
        if (read + lengthBytes > inputEnd) break
        length = 1
        for (let byte = 0; byte < lengthBytes; byte++) length += input[read++] * 256 ** byte
      }
      length = Math.min(length, inputEnd - read, outputEnd - written)
      if (length >= BULK_COPY_BYTES) {
        output.set(input.subarray(read, read + length), written)
        read += length
        written += length
      } else {
        for (const end = written + length; written < end;) output[written++] = input[read++]
      }
      continue
    }

    const distanceBytes = kind === 3 ? 4 : kind
    if (read + distanceBytes > inputEnd) break
    let distance = input[read]
    if (kind === 1) {
      length = (tag >>> 2 & 7) + 4
      distance |= tag >>> 5 << 8
    } else {
      distance |= input[read + 1] << 8
      if (kind === 3) distance |= input[read + 2] << 16 | input[read + 3] << 24
    }
    read += distanceBytes
    if (distance <= 0 || distance > written) throw new Error('A snappy copy points outside the data.')
    // Byte by byte, since a copy may overlap its own output.
    for (const end = Math.min(written + length, outputEnd); written < end; written++) output[written] = output[written - distance]
  }
  return written
}

export const snappy: Codec = { decompress, blockBytes: 0 }
