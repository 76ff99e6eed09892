import type { Codec } from './codec.js'
import { SNAPPY_TAGS_BASE64 } from './snappyTagsBinary.js'

/** How far a stream has been read, and its output written. */
export interface Place { read: number, written: number }
/** Decodes some of the next tags, perhaps none, and moves `place` past them. It leaves at least one tag, and room for it. */
export type DecodeTags = (input: Uint8Array, output: Uint8Array, place: Place) => void

interface Exports {
  memory: WebAssembly.Memory
  decode(read: number, readEnd: number, written: number, writeEnd: number, first: number): [number, number]
}

// A page moves through two windows, so the module's memory stays small and in the processor's cache.
const INPUT_BYTES = 128 * 1024
const OUTPUT_BYTES = 256 * 1024
/** As far as a copy with a short distance reaches back. */
const HISTORY_BYTES = 64 * 1024
/** What the last tag may take past the end that is given. */
const ROOM = 80
const OUTPUT_AT = INPUT_BYTES + HISTORY_BYTES

/** Throws where WebAssembly is missing, or a content security policy forbids it. */
function loadDecodeTags(): DecodeTags {
  const binary = Uint8Array.from(atob(SNAPPY_TAGS_BASE64), character => character.charCodeAt(0))
  const tags = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as unknown as Exports
  const memory = new Uint8Array(tags.memory.buffer)
  return (input, output, place) => {
    const part = input.subarray(place.read, place.read + INPUT_BYTES)
    const history = output.subarray(Math.max(0, place.written - HISTORY_BYTES), place.written)
    const room = Math.min(OUTPUT_BYTES, output.length - place.written)
    if (part.length <= ROOM || room <= ROOM) return
    memory.set(part)
    memory.set(history, OUTPUT_AT - history.length)
    const [read, written] = tags.decode(0, part.length - ROOM, OUTPUT_AT, OUTPUT_AT + room - ROOM, OUTPUT_AT - history.length)
    output.set(memory.subarray(OUTPUT_AT, written), place.written)
    place.read += read
    place.written += written - OUTPUT_AT
  }
}

/** Below this length, a loop beats the call overhead of a bulk copy. */
const BULK_COPY_BYTES = 48
/** A call of the fast decoder that writes less has cost more than it saved, so this much is then decoded without it. */
const MIN_RUN_BYTES = 4096

/** Decodes whole tags until `until` bytes are written, and a part of one where the input or the output ends. */
function decodePlainly(input: Uint8Array, output: Uint8Array, place: Place, until: number): void {
  const inputEnd = input.length
  const outputEnd = output.length
  let { read, written } = place
  // What a cut tag leaves.
  place.read = inputEnd
  while (read < inputEnd && written < until) {
    const tag = input[read++]
    const kind = tag & 3
    let length = (tag >>> 2) + 1
    if (kind === 0) {
      if (length > 60) {
        const lengthBytes = length - 60
        if (read + lengthBytes > inputEnd) return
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
      place.written = written
      continue
    }

    const distanceBytes = kind === 3 ? 4 : kind
    if (read + distanceBytes > inputEnd) return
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
    place.written = written
  }
  place.read = read
}

/** Written here because no snappy library stops early, and a page of 100 MB is often wanted for its first kilobytes. */
function snappyCodec(decodeTags: DecodeTags | undefined): Codec {
  return {
    blockBytes: 0,
    decompress(input, output) {
      const place = { read: 0, written: 0 }
      // The stream starts with its whole length, as a varint.
      while (input[place.read++] >= 0x80);
      while (place.read < input.length && place.written < output.length) {
        const before = place.written
        decodeTags?.(input, output, place)
        decodePlainly(input, output, place, Math.min(output.length, Math.max(place.written + 1, before + MIN_RUN_BYTES)))
      }
      return place.written
    },
  }
}

export const snappyJs: Codec = snappyCodec(undefined)

/** Throws as `loadDecodeTags` does. */
export function loadSnappyWasm(): Codec {
  return snappyCodec(loadDecodeTags())
}
